/**
 * A record holds the running sums of a pass between blocks, two lanes wide. On asset-major data both lanes belong to
 * one asset and are joined at the end; on period-major data each lane is an asset. Each pass lays out its own.
 */
import { addCompensated, zero } from "../vector";
import { has, ROWS } from "./step";

const TWO_TO_52: f64 = 4503599627370496.0;

export function swapped(v: v128): v128 {
  return f64x2.shuffle(v, v, 1, 0);
}

function joined(v: v128, flags: i32): v128 {
  return has(flags, ROWS) ? v : f64x2.add(v, swapped(v));
}

// A sum takes 32 bytes: its total, and what rounding lost.

export function clearSum(sum: usize): void {
  v128.store(sum, zero());
  v128.store(sum, zero(), 16);
}

export function addToSum(sum: usize, term: v128): void {
  inline.always(addCompensated(sum, sum + 16, term));
}

export function sumOf(sum: usize, flags: i32): v128 {
  return joined(f64x2.add(v128.load(sum), v128.load(sum, 16)), flags);
}

// A count takes 16 bytes, and holds integers.

export function addToCount(count: usize, more: v128): void {
  v128.store(count, i64x2.add(v128.load(count), more));
}

/** There is no instruction from i64x2 to f64x2, but 2^52 + n holds n in its low bits. */
export function countOf(count: usize, flags: i32): v128 {
  const offset = f64x2.splat(TWO_TO_52);
  return joined(f64x2.sub(v128.or(v128.load(count), offset), offset), flags);
}

/** The observations in each lane of a block of `periods` that has no gap. */
export function gapless(periods: i32, flags: i32): v128 {
  const count = i64(periods);
  return has(flags, ROWS) ? i64x2.splat(count) : i64x2.replace_lane(i64x2.splat((count + 1) >> 1), 1, count >> 1);
}

export function isGapless(observations: v128, periods: i32, flags: i32): bool {
  return !v128.any_true(v128.xor(observations, gapless(periods, flags)));
}

export function keepHighest(highest: usize, value: v128): void {
  v128.store(highest, f64x2.pmax(v128.load(highest), value));
}

export function keepLowest(lowest: usize, value: v128): void {
  v128.store(lowest, f64x2.pmin(v128.load(lowest), value));
}
