/**
 * Writes values to their periods in one asset's column. The column starts as plain NaN. A missing value that takes its
 * place, as a row of a long table does, is a NaN with one more bit set. A byte of `marks` is set for each stretch of the
 * column that is written to, so that a short history can be found again without a look at every period.
 */
import { ADD_UP, DROPPED, KEEP_LAST, REFUSE, STRETCH } from "../../src/kernel/constants";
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
  marks: usize,
  skipsMissing: bool,
  policy: i32,
): i32 {
  let repeats = 0;
  for (let i = 0; i < count; i++) {
    const label = i32(load<Label>(valueLabels + (usize(i) << alignof<Label>())));
    const isMissing = isNaN(get(values, i));
    if (label == DROPPED || (isMissing && skipsMissing)) continue;
    const period = load<u32>(at4(periodOfLabel, label));
    const cell = at(column, period);
    store<u8>(marks + period / STRETCH, 1);
    if (policy == ADD_UP) {
      if (!isMissing) store<f64>(cell, get(values, i) + (isNaN(load<f64>(cell)) ? 0 : load<f64>(cell)));
      continue;
    }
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
  marks: usize,
  skipsMissing: bool,
  policy: i32,
): i32 {
  return labelBytes == 2
    ? placeBy<u16>(values, valueLabels, count, periodOfLabel, column, marks, skipsMissing, policy)
    : placeBy<i32>(values, valueLabels, count, periodOfLabel, column, marks, skipsMissing, policy);
}

/** Moves the values out of the marked stretches, with their periods, and leaves the column clear. Returns their count. */
export function takePlaced(column: usize, marks: usize, stretches: i32, values: usize, periods: usize): i32 {
  let count = 0;
  for (let stretch = 0; stretch < stretches; stretch++) {
    if (load<u64>(marks + stretch) == 0) stretch += 7;
    else if (load<u8>(marks + stretch)) {
      for (let t = stretch * STRETCH, end = t + STRETCH; t < end; t++) {
        const value = get(column, t);
        store<f64>(at(values, count), value);
        store<i32>(at4(periods, count), t);
        count += i32(!isNaN(value));
      }
      clear(at(column, stretch * STRETCH), STRETCH);
      store<u8>(marks + stretch, 0);
    }
  }
  return count;
}
