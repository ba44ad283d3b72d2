/**
 * Writes values to their periods in one asset's column. The column starts as plain NaN. A missing value that takes its
 * place, as a row of a long table does, is a NaN with one more bit set.
 */
import { DROPPED, KEEP_LAST, REFUSE } from "../../src/kernel/constants";
import { at, get } from "../vector";
import { at4 } from "./heap";

function vacant(): u64 {
  return reinterpret<u64>(NaN);
}

export function clear(column: usize, periods: i32): void {
  for (let t = 0; t < periods; t += 4) {
    v128.store(at(column, t), i64x2.splat(vacant()));
    v128.store(at(column, t), i64x2.splat(vacant()), 16);
  }
}

function placeBy<Label>(
  values: usize,
  valueLabels: usize,
  count: i32,
  periodOfLabel: usize,
  column: usize,
  skipsMissing: bool,
  policy: i32,
): i32 {
  let repeats = 0;
  for (let i = 0; i < count; i++) {
    const label = i32(load<Label>(valueLabels + (usize(i) << alignof<Label>())));
    const isMissing = isNaN(get(values, i));
    if (label == DROPPED || (isMissing && skipsMissing)) continue;
    const cell = at(column, load<i32>(at4(periodOfLabel, label)));
    if (load<u64>(cell) != vacant()) {
      if (policy == REFUSE) return -1 - i;
      repeats++;
      if (policy != KEEP_LAST) continue;
    }
    store<u64>(cell, isMissing ? vacant() | 1 : load<u64>(at(values, i)));
  }
  return repeats;
}

/**
 * Labels are `labelBytes` wide. Returns how many found their
 * period taken, or under the policy REFUSE, −1 − i for the first such value i.
 */
export function place(
  values: usize,
  valueLabels: usize,
  labelBytes: i32,
  count: i32,
  periodOfLabel: usize,
  column: usize,
  skipsMissing: bool,
  policy: i32,
): i32 {
  return labelBytes == 2
    ? placeBy<u16>(values, valueLabels, count, periodOfLabel, column, skipsMissing, policy)
    : placeBy<i32>(values, valueLabels, count, periodOfLabel, column, skipsMissing, policy);
}
