/**
 * The product of two blocks of shortfalls, one slice of periods at a time.
 *
 * Shortfalls are packed in strips of four assets, period after period, so the inner loop reads two runs of memory.
 * Lanes hold different assets, never different periods: each entry is then summed in period order, whatever block it is in.
 */
import { SLICE, STRIP_DOUBLES } from "../../src/kernel/constants";
import { at, mulAdd, negativePart, present, zero } from "../vector";
import { excessAt } from "./exposure";

/** Strips of the right-hand block that stay in the L2 cache while the left-hand strips pass through L1. */
const STRIPS_IN_CACHE = 16;
const MASK_BYTES: usize = SLICE / 8;

function strip(packed: usize, index: i32): usize {
  return at(packed, index * STRIP_DOUBLES);
}

/** After a strip's shortfalls come its four masks, with one bit for each period that the asset has. */
function mask(stripAt: usize, asset: i32): usize {
  return at(stripAt, 4 * SLICE) + usize(asset) * MASK_BYTES;
}

/** Packs a slice of one asset. It overwrites the value after the last return. */
export function pack(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  packed: usize,
  asset: i32,
): void {
  const into = at(strip(packed, asset >> 2), asset & 3);
  const bits = mask(strip(packed, asset >> 2), asset & 3);
  store<f64>(at(returns, periods), NaN);
  for (let start = 0; start < SLICE; start += 64) {
    let word: u64 = 0;
    const end = min(start + 64, periods);
    for (let t = start; t < end; t += 2) {
      const excess = inline.always(excessAt(returns, series, t, target, tolerance));
      v128.store64_lane(at(into, 4 * t), negativePart(excess), 0);
      v128.store64_lane(at(into, 4 * t + 4), negativePart(excess), 1);
      word |= u64(i64x2.bitmask(present(excess))) << u64(t);
    }
    store<u64>(bits + usize(start >> 3), word);
  }
}

function addRow(row: usize, low: v128, high: v128): void {
  v128.store(row, f64x2.add(v128.load(row), low));
  v128.store(row, f64x2.add(v128.load(row, 16), high), 16);
}

/** A 4 × 4 tile in eight registers: six loads feed sixteen products, so arithmetic is the only limit. */
function multiplyTile(left: usize, right: usize, periods: i32, sums: usize, width: i32): void {
  let low0 = zero();
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  const end = at(left, 4 * periods);
  let a = left;
  let b = right;
  do {
    const low = v128.load(b);
    const high = v128.load(b, 16);
    let value = v128.load64_splat(a);
    low0 = mulAdd(value, low, low0);
    high0 = mulAdd(value, high, high0);
    value = v128.load64_splat(a, 8);
    low1 = mulAdd(value, low, low1);
    high1 = mulAdd(value, high, high1);
    value = v128.load64_splat(a, 16);
    low2 = mulAdd(value, low, low2);
    high2 = mulAdd(value, high, high2);
    value = v128.load64_splat(a, 24);
    low3 = mulAdd(value, low, low3);
    high3 = mulAdd(value, high, high3);
    a += 32;
    b += 32;
  } while (a < end);
  addRow(sums, low0, high0);
  addRow(at(sums, width), low1, high1);
  addRow(at(sums, 2 * width), low2, high2);
  addRow(at(sums, 3 * width), low3, high3);
}

/** The periods that two assets share are the bits that their masks share: four words stand for a whole slice. */
function countTile(left: usize, right: usize, counts: usize, width: i32): void {
  for (let i = 0; i < 4; i++) {
    const a = mask(left, i);
    const a0 = load<u64>(a);
    const a1 = load<u64>(a, 8);
    const a2 = load<u64>(a, 16);
    const a3 = load<u64>(a, 24);
    for (let j = 0; j < 4; j++) {
      const b = mask(right, j);
      const shared =
        popcnt(a0 & load<u64>(b)) +
        popcnt(a1 & load<u64>(b, 8)) +
        popcnt(a2 & load<u64>(b, 16)) +
        popcnt(a3 & load<u64>(b, 24));
      const count = counts + (usize(i * width + j) << 2);
      store<u32>(count, load<u32>(count) + u32(shared));
    }
  }
}

/** Adds one slice to `sums` (doubles) and `counts` (32-bit). A block times itself fills only the upper triangle. */
export function multiply(
  left: usize,
  leftStrips: i32,
  right: usize,
  rightStrips: i32,
  periods: i32,
  sums: usize,
  counts: usize,
): void {
  const width = 4 * rightStrips;
  for (let from = 0; from < rightStrips; from += STRIPS_IN_CACHE) {
    const to = min(from + STRIPS_IN_CACHE, rightStrips);
    for (let i = 0; i < leftStrips; i++) {
      for (let j = left == right ? max(from, i) : from; j < to; j++) {
        const corner = 4 * (i * width + j);
        multiplyTile(strip(left, i), strip(right, j), periods, at(sums, corner), width);
        countTile(strip(left, i), strip(right, j), counts + (usize(corner) << 2), width);
      }
    }
  }
}

/** Turns sums into scaled means. A pair without a common period gets 0 / 0. */
export function divide(sums: usize, counts: usize, entries: i32, scale: f64): void {
  for (let i = 0; i < entries; i += 2) {
    const count = f64x2.convert_low_i32x4_s(v128.load64_zero(counts + (usize(i) << 2)));
    v128.store(at(sums, i), f64x2.mul(f64x2.div(v128.load(at(sums, i)), count), f64x2.splat(scale)));
  }
}
