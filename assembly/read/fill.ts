/** From rows with codes to the columns of a panel. A label stands for a date, and a slot for an asset. */
import { DROPPED, KEEP_LAST, REFUSE, UNKNOWN } from "../../src/kernel/constants";
import { at, get, set } from "../vector";
import { at4 } from "./heap";

let irregular: usize = 0;
let dateCodes: usize = 0;
let labelOfCode: usize = 0;
let labels: usize = 0;
let nameCodes: usize = 0;
let slotOfCode: usize = 0;
let slots: usize = 0;

/** Describes a batch for `lookUpRows`. The flags of irregular rows, the dates and the names may each be 0 for none. */
export function setMaps(
  irregularAt: usize,
  dateCodesAt: usize,
  labelMap: usize,
  labelsAt: usize,
  nameCodesAt: usize,
  slotMap: usize,
  slotsAt: usize,
): void {
  irregular = irregularAt;
  dateCodes = dateCodesAt;
  labelOfCode = labelMap;
  labels = labelsAt;
  nameCodes = nameCodesAt;
  slotOfCode = slotMap;
  slots = slotsAt;
}

/** Writes each row's label and slot, up to the first row that is irregular or has an UNKNOWN code. Returns that row. */
export function lookUpRows(from: i32, count: i32): i32 {
  let row = from;
  for (; row < count; row++) {
    if (irregular != 0 && load<u8>(irregular + usize(row)) != 0) break;
    const label = dateCodes == 0 ? 0 : load<i32>(at4(labelOfCode, load<i32>(at4(dateCodes, row))));
    const slot = nameCodes == 0 ? 0 : load<i32>(at4(slotOfCode, load<i32>(at4(nameCodes, row))));
    if (label == UNKNOWN || slot == UNKNOWN) break;
    store<i32>(at4(labels, row), label);
    store<i32>(at4(slots, row), slot);
  }
  return row;
}

export function countUp(into: usize, count: i32, first: i32): void {
  for (let i = 0; i < count; i++) store<i32>(at4(into, i), first + i);
}

/**
 * Sorts `count` rows by slot, keeping their order within each, and leaves out those that are DROPPED. `starts` and
 * `sizes` get the first row and the count of rows of each slot. Returns false, and moves nothing, if the rows of each
 * slot lie together already.
 */
export function groupBySlot(
  rowSlots: usize,
  rowLabels: usize,
  values: usize,
  count: i32,
  slotCount: i32,
  starts: usize,
  sizes: usize,
  sortedLabels: usize,
  sortedValues: usize,
): bool {
  memory.fill(sizes, 0, usize(slotCount) << 2);
  let isScattered = false;
  for (let row = 0; row < count; ) {
    const slot = load<i32>(at4(rowSlots, row));
    const start = row++;
    while (row < count && load<i32>(at4(rowSlots, row)) == slot) row++;
    if (slot == DROPPED) {
      isScattered = true;
      continue;
    }
    const size = load<i32>(at4(sizes, slot));
    if (size > 0) isScattered = true;
    store<i32>(at4(starts, slot), start);
    store<i32>(at4(sizes, slot), size + row - start);
  }
  if (!isScattered) return false;

  // Each slot fills from its end, which leaves its start in `starts`.
  for (let slot = 0, end = 0; slot < slotCount; slot++) {
    end += load<i32>(at4(sizes, slot));
    store<i32>(at4(starts, slot), end);
  }
  for (let row = count - 1; row >= 0; row--) {
    const slot = load<i32>(at4(rowSlots, row));
    if (slot == DROPPED) continue;
    const to = load<i32>(at4(starts, slot)) - 1;
    store<i32>(at4(starts, slot), to);
    store<i32>(at4(sortedLabels, to), load<i32>(at4(rowLabels, row)));
    set(sortedValues, to, get(values, row));
  }
  return true;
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
  // The column starts as plain NaN. A missing value that takes its place is a NaN with one more bit set.
  const vacant = reinterpret<u64>(NaN);
  let repeats = 0;
  for (let i = 0; i < count; i++) {
    const label = i32(load<Label>(valueLabels + (usize(i) << alignof<Label>())));
    const isMissing = isNaN(get(values, i));
    if (label == DROPPED || (isMissing && skipsMissing)) continue;
    const cell = at(column, load<i32>(at4(periodOfLabel, label)));
    if (load<u64>(cell) != vacant) {
      if (policy == REFUSE) return -1 - i;
      repeats++;
      if (policy != KEEP_LAST) continue;
    }
    store<u64>(cell, isMissing ? vacant | 1 : load<u64>(at(values, i)));
  }
  return repeats;
}

/**
 * Writes values to their periods in one asset's column. Labels are `labelBytes` wide. Returns how many found their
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
