/** Groups a batch's rows by asset. A label is the number of a date, and a slot is the number of a series. */
import { DROPPED, UNKNOWN } from "../../src/kernel/constants";
import { get, set } from "../vector";
import { at4 } from "./heap";

/** What sixteen codes each lie above the one before, if that is 0 or 1 throughout, as in a sorted table. Otherwise −1. */
function stepOfSixteen(codes: usize): i32 {
  const step = load<i32>(codes, 4) - load<i32>(codes);
  const steps = i32x4.splat(step);
  const first = v128.xor(i32x4.sub(v128.load(codes, 4), v128.load(codes, 0)), steps);
  const second = v128.xor(i32x4.sub(v128.load(codes, 20), v128.load(codes, 16)), steps);
  const third = v128.xor(i32x4.sub(v128.load(codes, 36), v128.load(codes, 32)), steps);
  const fourth = v128.xor(i32x4.sub(v128.load(codes, 48), v128.load(codes, 44)), steps);
  return u32(step) > 1 || v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth))) ? -1 : step;
}

/** Copies what sixteen such codes stand for, from the entry of the first. Returns false if one is UNKNOWN. */
function copySixteen(entry: usize, step: i32, into: usize): bool {
  const first = step == 0 ? v128.load32_splat(entry) : v128.load(entry);
  const second = step == 0 ? first : v128.load(entry, 16);
  const third = step == 0 ? first : v128.load(entry, 32);
  const fourth = step == 0 ? first : v128.load(entry, 48);
  const least = i32x4.min_s(i32x4.min_s(first, second), i32x4.min_s(third, fourth));
  if (v128.any_true(i32x4.eq(least, i32x4.splat(UNKNOWN)))) return false;
  v128.store(into, first, 0);
  v128.store(into, second, 16);
  v128.store(into, third, 32);
  v128.store(into, fourth, 48);
  return true;
}

/** Writes what each code stands for, from row `from` on. Returns the first row whose code is UNKNOWN, or `count`. */
export function lookUp(codes: usize, map: usize, into: usize, from: i32, count: i32): i32 {
  for (let row = from; row < count; ) {
    const step = row + 16 <= count ? inline.always(stepOfSixteen(at4(codes, row))) : -1;
    if (step >= 0 && inline.always(copySixteen(at4(map, load<i32>(at4(codes, row))), step, at4(into, row)))) {
      row += 16;
      continue;
    }
    for (const end = min(row + 16, count); row < end; row++) {
      const found = load<i32>(at4(map, load<i32>(at4(codes, row))));
      if (found == UNKNOWN) return row;
      store<i32>(at4(into, row), found);
    }
  }
  return count;
}

/** The first row from `from` on whose byte is not 0, or `count`. */
export function nextFlagged(flags: usize, from: i32, count: i32): i32 {
  for (let row = from; row < count; row += 16) {
    const set = i8x16.bitmask(i8x16.ne(v128.load(flags + usize(row)), i8x16.splat(0)));
    if (set != 0) return min(row + ctz(set), count);
  }
  return count;
}

export function countUp(into: usize, count: i32, first: i32): void {
  for (let i = 0; i < count; i++) store<i32>(at4(into, i), first + i);
}

/** How many of `count` integers, from the first on, each lie `step` above the one before. It is at least 1. */
export function countingRun(integers: usize, count: i32, step: i32): i32 {
  const first = load<i32>(integers);
  const leap = i32x4.splat(4 * step);
  let expected = i32x4(first, first + step, first + 2 * step, first + 3 * step);
  let i = 0;
  for (; i + 4 <= count; i += 4, expected = i32x4.add(expected, leap)) {
    if (v128.any_true(v128.xor(v128.load(at4(integers, i)), expected))) break;
  }
  while (i < count && load<i32>(at4(integers, i)) == first + i * step) i++;
  return i;
}

/**
 * Sorts `count` rows by slot, keeping their order within each, and leaves out those that are DROPPED. `places` has
 * room for an integer for each slot. Returns how many rows are left.
 */
export function groupBySlot(
  rowSlots: usize,
  rowLabels: usize,
  values: usize,
  count: i32,
  slotCount: i32,
  places: usize,
  sortedSlots: usize,
  sortedLabels: usize,
  sortedValues: usize,
): i32 {
  memory.fill(places, 0, usize(slotCount) << 2);
  for (let row = 0; row < count; row++) {
    const slot = load<i32>(at4(rowSlots, row));
    if (slot != DROPPED) store<i32>(at4(places, slot), load<i32>(at4(places, slot)) + 1);
  }
  // Turns each slot's count into the place of its first row.
  let kept = 0;
  for (let slot = 0; slot < slotCount; slot++) {
    const end = kept + load<i32>(at4(places, slot));
    store<i32>(at4(places, slot), kept);
    for (let row = kept; row < end; row += 4) v128.store(at4(sortedSlots, row), i32x4.splat(slot));
    kept = end;
  }
  for (let row = 0; row < count; row++) {
    const slot = load<i32>(at4(rowSlots, row));
    if (slot == DROPPED) continue;
    const to = load<i32>(at4(places, slot));
    store<i32>(at4(places, slot), to + 1);
    store<i32>(at4(sortedLabels, to), load<i32>(at4(rowLabels, row)));
    set(sortedValues, to, get(values, row));
  }
  return kept;
}

/**
 * Cuts the rows into runs of one slot, whose labels go up one by one unless `labels` is 0. It writes the row at which
 * each starts, and then `count`. Returns how many runs there are, or −1 if they are more than `most`.
 */
export function findRuns(slots: usize, labels: usize, count: i32, most: i32, starts: usize): i32 {
  let runs = 0;
  for (let row = 0; row < count; runs++) {
    if (runs == most) return -1;
    const isDropped = load<i32>(at4(slots, row)) == DROPPED;
    const end = row + countingRun(at4(slots, row), count - row, 0);
    store<i32>(at4(starts, runs), row);
    if (labels == 0 || isDropped) row = end;
    else {
      row += countingRun(at4(labels, row), end - row, 1);
      for (; row < end; row += countingRun(at4(labels, row), end - row, 1)) {
        if (++runs == most) return -1;
        store<i32>(at4(starts, runs), row);
      }
    }
  }
  store<i32>(at4(starts, runs), count);
  return runs;
}

/** Narrows integers from −1 to 65,534 to 16 bits each, in place. −1 becomes 65,535. */
export function narrow(integers: usize, count: i32): void {
  const low = i32x4.splat(0xffff);
  for (let i = 0; i < count; i += 8) {
    const first = v128.and(v128.load(at4(integers, i)), low);
    const second = v128.and(v128.load(at4(integers, i), 16), low);
    v128.store(integers + (usize(i) << 1), i16x8.narrow_i32x4_u(first, second));
  }
}
