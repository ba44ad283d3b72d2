/** Steps on a column of values, row by row. */
import { at, get, laneSum, orZero, present, set, zero } from "../vector";

/** Writes the value at each of `count` rows, and `filler` for the row −1. */
export function takeRows(values: usize, rows: usize, count: i32, filler: f64, into: usize): void {
  for (let i = 0; i < count; i++) {
    const row = i32(get(rows, i));
    set(into, i, row < 0 ? filler : get(values, row));
  }
}

/**
 * Replaces each of some ascending dates with the row of the latest of `dates` at or before it, counted from `firstRow`.
 * It is −1 if there is none, or with `isExact`, if that is another date.
 */
export function findRows(dates: usize, dateCount: i32, firstRow: i32, wanted: usize, count: i32, isExact: bool): void {
  for (let i = 0, next = 0; i < count; i++) {
    const date = get(wanted, i);
    while (next < dateCount && get(dates, next) <= date) next++;
    const isFound = next > 0 && (!isExact || get(dates, next - 1) == date);
    set(wanted, i, isFound ? f64(firstRow + next - 1) : -1);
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

/** The mean of the values that are not NaN. It overwrites the place after the last. */
export function meanOfPresent(values: usize, count: i32): f64 {
  set(values, count, NaN);
  let sums = zero();
  let counts = zero();
  for (let t = 0; t < count; t += 2) {
    const two = v128.load(at(values, t));
    sums = f64x2.add(sums, orZero(two));
    counts = f64x2.add(counts, v128.and(f64x2.splat(1), present(two)));
  }
  return laneSum(sums) / laneSum(counts);
}

/** Of the runs of `least` consecutive rows, how many span fewer than `window` periods. */
export function countCloseRuns(rows: usize, count: i32, least: i32, window: f64): i32 {
  let close = 0;
  for (let i = least - 1; i < count; i++) close += i32(get(rows, i) - get(rows, i - least + 1) < window);
  return close;
}
