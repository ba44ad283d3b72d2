/** Steps on a column of values, row by row. */
import { absent, at, get, set, zero } from "../vector";

/** Writes the value at each of `count` rows, and `filler` for the row −1. */
export function takeRows(values: usize, rows: usize, count: i32, filler: f64, into: usize): void {
  for (let i = 0; i < count; i++) {
    const row = i32(get(rows, i));
    set(into, i, row < 0 ? filler : get(values, row));
  }
}

/** Takes a series off the values, in place. */
export function subtract(values: usize, series: usize, count: i32): void {
  for (let t = 0; t < count; t += 2)
    v128.store(at(values, t), f64x2.sub(v128.load(at(values, t)), v128.load(at(series, t))));
}

/** Turns logarithmic returns into simple ones, in place. */
export function toSimple(returns: usize, count: i32): void {
  for (let t = 0; t < count; t++) set(returns, t, Math.expm1(get(returns, t)));
}

/** Turns simple returns into logarithmic ones, in place. A loss of everything or more becomes −∞. */
export function toLogarithmic(returns: usize, count: i32): void {
  for (let t = 0; t < count; t++) set(returns, t, Math.log1p(max(get(returns, t), -1)));
}

/** Whether any value is NaN. It overwrites the place after the last. */
export function hasMissing(values: usize, count: i32): bool {
  set(values, count, 0);
  let found = zero();
  for (let t = 0; t < count; t += 2) found = v128.or(found, absent(v128.load(at(values, t))));
  return v128.any_true(found);
}
