/**
 * The product of two blocks of shortfalls, one slice of periods at a time.
 *
 * About half of all shortfalls are 0. So an asset on the left is a list of the others, and each entry multiplies one row
 * of a strip of sixteen assets on the right. Lanes hold different assets, never different periods: each entry of the
 * matrix is then summed in period order, whatever block it is in.
 */
import { LIST_DOUBLES, SLICE, STRIP, STRIP_DOUBLES } from "../../src/kernel/constants";
import { at, mulAdd, negativePart, present, set, zero } from "../vector";
import { excessOf } from "./exposure";

// A list holds a mask with one bit for each period that its asset has, its length, the offset of each entry's row in a
// strip, and the entries. A strip holds its rows, and then a mask for each asset.
const LENGTH: usize = 16;
const OFFSETS: usize = 32;
const ENTRIES: usize = OFFSETS + 2 * SLICE + 16;
const MASKS: usize = 8 * STRIP * SLICE;
const ROW_BYTES = 8 * STRIP;

/** Replaces a slice of one asset's returns with min(excess, 0), and writes its mask. */
function toShortfalls(returns: usize, series: usize, periods: i32, target: f64, tolerance: f64, mask: usize): void {
  set(returns, periods, NaN);
  for (let start = 0; start < SLICE; start += 64) {
    let word: u64 = 0;
    for (let t = start, end = min(start + 64, periods); t < end; t += 2) {
      const excess = inline.always(
        excessOf(
          v128.load(at(returns, t)),
          v128.load(at(series, t)),
          f64x2.splat(target),
          f64x2.splat(tolerance),
          true,
        ),
      );
      v128.store(at(returns, t), negativePart(excess));
      word |= u64(i64x2.bitmask(present(excess))) << u64(t);
    }
    store<u64>(mask + usize(start >> 3), word);
  }
}

/** Packs a slice of one asset for the left side, for the right side, or for both. An address of 0 leaves a side out. */
export function pack(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  lists: usize,
  strips: usize,
  asset: i32,
): void {
  const list = at(lists, asset * LIST_DOUBLES);
  const strip = at(strips, (asset / STRIP) * STRIP_DOUBLES);
  const stripMask = strip + MASKS + 16 * usize(asset % STRIP);
  inline.always(toShortfalls(returns, series, periods, target, tolerance, lists != 0 ? list : stripMask));
  if (strips != 0) {
    if (lists != 0) v128.store(stripMask, v128.load(list));
    for (let t = 0; t < periods; t++) store<u64>(at(strip, t * STRIP + (asset % STRIP)), load<u64>(at(returns, t)));
  }
  if (lists == 0) return;
  let length: usize = 0;
  for (let t = 0; t < periods; t++) {
    const bits = load<u64>(at(returns, t));
    store<u16>(list + 2 * length, u16(t * ROW_BYTES), OFFSETS);
    store<u64>(list + 8 * length, bits, ENTRIES);
    length += usize(bits != 0);
  }
  store<u32>(list, u32(length), LENGTH);
}

function addPair(sums: usize, offset: usize, value: v128): void {
  v128.store(sums + offset, f64x2.add(v128.load(sums + offset), value));
}

/** Sixteen sums in eight registers: ten loads feed sixteen products, so arithmetic is the limit. */
function multiplyList(list: usize, strip: usize, sums: usize): void {
  let s0 = zero();
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  let entry = list;
  for (let offset = list, end = list + 2 * load<u32>(list, LENGTH); offset < end; offset += 2) {
    const row = strip + load<u16>(offset, OFFSETS);
    const value = v128.load64_splat(entry, ENTRIES);
    s0 = mulAdd(value, v128.load(row), s0);
    s1 = mulAdd(value, v128.load(row, 16), s1);
    s2 = mulAdd(value, v128.load(row, 32), s2);
    s3 = mulAdd(value, v128.load(row, 48), s3);
    s4 = mulAdd(value, v128.load(row, 64), s4);
    s5 = mulAdd(value, v128.load(row, 80), s5);
    s6 = mulAdd(value, v128.load(row, 96), s6);
    s7 = mulAdd(value, v128.load(row, 112), s7);
    entry += 8;
  }
  addPair(sums, 0, s0);
  addPair(sums, 16, s1);
  addPair(sums, 32, s2);
  addPair(sums, 48, s3);
  addPair(sums, 64, s4);
  addPair(sums, 80, s5);
  addPair(sums, 96, s6);
  addPair(sums, 112, s7);
}

/** The periods that two assets share are the bits that their masks share. `common` has those of the whole strip. */
function countShared(list: usize, strip: usize, common: v128, counts: usize): void {
  const low = load<u64>(list);
  const high = load<u64>(list, 8);
  if (!v128.any_true(v128.andnot(v128.load(list), common))) {
    const all = i32x4.splat(i32(popcnt(low) + popcnt(high)));
    for (let offset: usize = 0; offset < 4 * STRIP; offset += 16)
      v128.store(counts + offset, i32x4.add(v128.load(counts + offset), all));
    return;
  }
  for (let mask = strip + MASKS, count = counts; count < counts + 4 * STRIP; count += 4) {
    store<u32>(count, load<u32>(count) + u32(popcnt(low & load<u64>(mask)) + popcnt(high & load<u64>(mask, 8))));
    mask += 16;
  }
}

/**
 * Adds one slice to `sums` (doubles) and `counts` (32-bit), which lie strip after strip, and within a strip, row after
 * row. A block times itself needs only its upper `triangle`.
 */
export function multiply(
  lists: usize,
  rows: i32,
  strips: usize,
  across: i32,
  triangle: bool,
  sums: usize,
  counts: usize,
): void {
  for (let j = 0; j < across; j++) {
    const strip = at(strips, j * STRIP_DOUBLES);
    let common = v128.load(strip + MASKS);
    for (let asset = 1; asset < STRIP; asset++) common = v128.and(common, v128.load(strip + MASKS + 16 * usize(asset)));
    for (let i = 0, end = triangle ? min(rows, STRIP * (j + 1)) : rows; i < end; i++) {
      const first = STRIP * (j * rows + i);
      inline.always(multiplyList(at(lists, i * LIST_DOUBLES), strip, at(sums, first)));
      inline.always(countShared(at(lists, i * LIST_DOUBLES), strip, common, counts + (usize(first) << 2)));
    }
  }
}

/** Turns sums into scaled means over `ddof` fewer periods. A pair without a common period gets NaN. */
export function divide(sums: usize, counts: usize, entries: i32, ddof: f64, scale: f64): void {
  for (let i = 0; i < entries; i += 2) {
    const count = f64x2.convert_low_i32x4_s(v128.load64_zero(counts + (usize(i) << 2)));
    const sum = v128.load(at(sums, i));
    const divisor = f64x2.sub(count, f64x2.splat(ddof));
    const mean = v128.and(v128.or(f64x2.div(sum, divisor), f64x2.le(divisor, zero())), f64x2.ne(sum, zero()));
    v128.store(at(sums, i), f64x2.mul(v128.or(mean, f64x2.eq(count, zero())), f64x2.splat(scale)));
  }
}
