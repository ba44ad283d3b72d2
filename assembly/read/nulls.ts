/** Puts nulls and dictionary entries into a column. Among numbers a null is NaN, and among codes it is NULL_CODE. */
import { NULL_CODE } from "../../src/kernel/constants";
import { get, set } from "../vector";
import { lookUp } from "./fill";
import { at4 } from "./heap";

function slotOf<T>(base: usize, index: i32): usize {
  return base + (usize(index) << alignof<T>());
}

/** `levels` holds 1 for each value that is there, and 0 for each null. */
export function countPresent(levels: usize, count: i32): i32 {
  let sums = i32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) sums = i32x4.add(sums, v128.load(at4(levels, i)));
  let total =
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3);
  for (; i < count; i++) total += load<i32>(at4(levels, i));
  return total;
}

/** Parquet stores only the `present` values. This moves them to their rows, from the last to the first. */
function spread<T>(column: usize, present: i32, levels: usize, count: i32, nothing: T): void {
  for (let row = count - 1, value = present - 1; row > value; row--) {
    const level = load<i32>(at4(levels, row));
    store<T>(slotOf<T>(column, row), select<T>(load<T>(slotOf<T>(column, value)), nothing, level));
    value -= level;
  }
}

/** Arrow keeps a place for each null, and clears its bit in `validity`. It may write up to seven places too many. */
function mask<T>(column: usize, validity: usize, count: i32, nothing: T): void {
  for (let first = 0; first < count; first += 8) {
    for (let nulls = ~i32(load<u8>(validity + usize(first >> 3))) & 255; nulls != 0; nulls &= nulls - 1) {
      store<T>(slotOf<T>(column, first + ctz(nulls)), nothing);
    }
  }
}

/** Whether each index is NULL_CODE or lies within a table of `size` entries. */
function areWithin(indices: usize, count: i32, size: u32): bool {
  let largest = i32x4.splat(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) largest = i32x4.max_u(largest, i32x4.add(v128.load(at4(indices, i)), i32x4.splat(1)));
  for (; i < count; i++) largest = i32x4.max_u(largest, i32x4.splat(load<i32>(at4(indices, i)) + 1));
  return !v128.any_true(i32x4.gt_u(largest, i32x4.splat(size)));
}

export function spreadNumbers(column: usize, present: i32, levels: usize, count: i32): void {
  spread<i64>(column, present, levels, count, reinterpret<i64>(NaN));
}

export function spreadCodes(column: usize, present: i32, levels: usize, count: i32): void {
  spread<i32>(column, present, levels, count, NULL_CODE);
}

export function maskNumbers(column: usize, validity: usize, count: i32): void {
  mask<f64>(column, validity, count, NaN);
}

export function maskCodes(column: usize, validity: usize, count: i32): void {
  mask<i32>(column, validity, count, NULL_CODE);
}

/** Looks indices up in a table of `size` entries, where NULL_CODE gives a null. Returns false for any other outside it. */
export function gatherNumbers(indices: usize, count: i32, table: usize, size: u32, into: usize): bool {
  if (!areWithin(indices, count, size)) return false;
  set(table, NULL_CODE, NaN);
  for (let i = 0; i < count; i++) set(into, i, get(table, load<i32>(at4(indices, i))));
  return true;
}

export function gatherCodes(indices: usize, count: i32, table: usize, size: u32, into: usize): bool {
  store<i32>(at4(table, NULL_CODE), NULL_CODE);
  return areWithin(indices, count, size) && lookUp(indices, table, into, 0, count) == count;
}
