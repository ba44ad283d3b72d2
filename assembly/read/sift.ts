/** Checks a column of cells, and turns the codes for a missing value into NaN. Rows that are DROPPED do not count. */
import {
  CELL_EMPTY,
  CELL_NUMBER,
  CELL_OTHER,
  SAW_NUMBER,
  SAW_OTHER,
  SAW_PERCENT,
  SAW_PLAIN,
} from "../../src/kernel/constants";
import { at, get, set, zero } from "../vector";
import { at4 } from "./heap";

function isCode(value: f64, codes: usize, codeCount: i32): bool {
  for (let i = 0; i < codeCount; i++) if (value == get(codes, i)) return true;
  return false;
}

/** For numbers that were text, each with its kind. Returns SAW_ flags; SAW_OTHER means cells that are left to read. */
export function siftSpelled(values: usize, kinds: usize, rows: usize, count: i32, codes: usize, codeCount: i32): i32 {
  let seen = 0;
  for (let i = 0; i < count; i++) {
    // Skips sixteen plain numbers at a time, since they cannot change the flags any more.
    if (codeCount == 0 && seen & SAW_PLAIN) {
      while (i + 16 < count && i8x16.all_true(i8x16.eq(v128.load(kinds + usize(i)), i8x16.splat(i8(CELL_NUMBER)))))
        i += 16;
    }
    const kind = i32(load<u8>(kinds + usize(i)));
    const value = get(values, i);
    if (load<i32>(at4(rows, i)) < 0) set(values, i, NaN);
    else if (kind == CELL_OTHER) seen |= SAW_OTHER;
    else if (kind == CELL_EMPTY || inline.always(isCode(value, codes, codeCount))) set(values, i, NaN);
    else if (kind != CELL_NUMBER) seen |= SAW_NUMBER | SAW_PERCENT;
    else seen |= SAW_NUMBER | (value == 0 ? 0 : SAW_PLAIN);
  }
  return seen;
}

/** For stored numbers, which it also divides by `divisor`. Returns SAW_ flags; SAW_OTHER means an infinity. */
export function siftTyped(values: usize, rows: usize, count: i32, codes: usize, codeCount: i32, divisor: f64): i32 {
  if (codeCount == 0 && divisor == 1) {
    // With no codes and no divisor, only the largest magnitude is needed. It stays below 0 if all are NaN.
    let even = f64x2.splat(-1);
    let odd = even;
    v128.store(at(values, count), f64x2.splat(NaN));
    v128.store(at(values, count), f64x2.splat(NaN), 16);
    for (let i = 0; i < count; i += 4) {
      even = f64x2.pmax(even, f64x2.abs(v128.load(at(values, i))));
      odd = f64x2.pmax(odd, f64x2.abs(v128.load(at(values, i), 16)));
    }
    const largest = f64x2.pmax(even, odd);
    if (!v128.any_true(f64x2.eq(largest, f64x2.splat(Infinity)))) {
      return v128.any_true(f64x2.ge(largest, zero())) ? SAW_NUMBER : 0;
    }
  }
  let seen = 0;
  for (let i = 0; i < count; i++) {
    const value = get(values, i);
    if (isNaN(value) || load<i32>(at4(rows, i)) < 0) continue;
    const isMissing = inline.always(isCode(value, codes, codeCount));
    set(values, i, isMissing ? NaN : value / divisor);
    const asNumber = SAW_NUMBER | (value == 0 ? 0 : SAW_PLAIN);
    if (!isMissing) seen |= isFinite(value) ? asNumber : SAW_OTHER;
  }
  return seen;
}

export function firstPresent(values: usize, count: i32): i32 {
  let i = 0;
  while (i < count && isNaN(get(values, i))) i++;
  return i;
}

export function pastLastPresent(values: usize, count: i32): i32 {
  let end = count;
  while (end > 0 && isNaN(get(values, end - 1))) end--;
  return end;
}
