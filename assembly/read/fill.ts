/** Groups a batch's rows by asset. A label is the number of a date, and a slot is the number of a series. */
import { DROPPED, UNKNOWN } from "../../src/kernel/constants";
import { get, set } from "../vector";
import { at4 } from "./heap";

/** Writes what each code stands for, from row `from` on. Returns the first row whose code is UNKNOWN, or `count`. */
export function lookUp(codes: usize, map: usize, into: usize, from: i32, count: i32): i32 {
  let row = from;
  for (; row + 4 <= count; row += 4) {
    const four = at4(codes, row);
    let found = v128.load32_zero(at4(map, load<i32>(four)));
    found = v128.load32_lane(at4(map, load<i32>(four, 4)), found, 1);
    found = v128.load32_lane(at4(map, load<i32>(four, 8)), found, 2);
    found = v128.load32_lane(at4(map, load<i32>(four, 12)), found, 3);
    if (v128.any_true(i32x4.eq(found, i32x4.splat(UNKNOWN)))) break;
    v128.store(at4(into, row), found);
  }
  for (; row < count; row++) {
    const found = load<i32>(at4(map, load<i32>(at4(codes, row))));
    if (found == UNKNOWN) break;
    store<i32>(at4(into, row), found);
  }
  return row;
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

/** Whether `count` labels go up one by one. */
export function countsUp(labels: usize, count: i32): bool {
  const first = load<i32>(labels);
  let expected = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  let i = 0;
  for (; i + 4 <= count; i += 4, expected = i32x4.add(expected, i32x4.splat(4))) {
    if (v128.any_true(v128.xor(v128.load(at4(labels, i)), expected))) return false;
  }
  for (; i < count; i++) if (load<i32>(at4(labels, i)) != first + i) return false;
  return first >= 0;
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
    const isRun = load<i32>(at4(rowSlots, row)) == slot;
    while (isRun && row + 4 <= count && i32x4.all_true(i32x4.eq(v128.load(at4(rowSlots, row)), i32x4.splat(slot))))
      row += 4;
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
