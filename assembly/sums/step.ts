/**
 * What the loops of all passes share. A loop takes four vectors a step. A vector holds two periods of one asset, or
 * with ROWS one period of two assets.
 */
import { withoutTies } from "../vector";

// How a pass runs. Where speed matters these flags are constants, and the optimiser drops the branches not taken.
export const PLAIN = 0;
/** The tile is period-major. */
export const ROWS = 1;
/** A series with one value per period takes part. */
export const WITH_SERIES = 2;
/** A return within the tolerance of its target counts as equal to it. */
export const TIES = 4;

export function has(flags: i32, flag: i32): bool {
  return (flags & flag) != 0;
}

export function periodsPerStep(flags: i32): i32 {
  return has(flags, ROWS) ? 4 : 8;
}

/** Vector `k` of a step of returns. Rows lie `stride` bytes apart. */
export function returnsAt(step: usize, stride: usize, k: usize, flags: i32): v128 {
  return v128.load(step + k * (has(flags, ROWS) ? stride : 16));
}

/** The values of a series that belong to vector `k` of a step. */
export function seriesAt(step: usize, k: usize, flags: i32): v128 {
  return has(flags, ROWS) ? v128.load64_splat(step + k * 8) : v128.load(step + k * 16);
}

/** The target of vector `k`: the series if there is one, and else `fixed`. */
export function targetAt(step: usize, k: usize, fixed: v128, flags: i32): v128 {
  return has(flags, WITH_SERIES) ? inline.always(seriesAt(step, k, flags)) : fixed;
}

/** A return less its target, and 0 for a tie. */
export function excess(r: v128, target: v128, tolerance: v128, flags: i32): v128 {
  const d = f64x2.sub(r, target);
  return has(flags, TIES) ? withoutTies(d, tolerance) : d;
}

/** Eight masks of set bits, eight of clear ones, and room for one step. In memory, masks cost a loop no registers. */
let scratch: usize = 0;

export function setStepScratch(address: usize): void {
  scratch = address;
  memory.fill(address, 0xff, 64);
  memory.fill(address + 64, 0, 64);
}

/** The stride of a padded step. */
export const PADDED: usize = 16;

/** Copies a last step that has only `left` periods, and puts `filler` in its other lanes. It reads a whole step. */
export function pad(step: usize, stride: usize, left: i32, filler: v128, flags: i32): usize {
  const keep = scratch + usize(8 - left) * 8;
  const copy = scratch + 128;
  v128.store(copy, v128.bitselect(returnsAt(step, stride, 0, flags), filler, seriesAt(keep, 0, flags)), 0);
  v128.store(copy, v128.bitselect(returnsAt(step, stride, 1, flags), filler, seriesAt(keep, 1, flags)), 16);
  v128.store(copy, v128.bitselect(returnsAt(step, stride, 2, flags), filler, seriesAt(keep, 2, flags)), 32);
  v128.store(copy, v128.bitselect(returnsAt(step, stride, 3, flags), filler, seriesAt(keep, 3, flags)), 48);
  return copy;
}

/** A true comparison is −1 as an integer, so subtracting masks counts them. */
export function count4(count: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return i64x2.sub(count, i64x2.add(i64x2.add(a, b), i64x2.add(c, d)));
}

// `pmin` and `pmax` skip a NaN in their second operand, so a chain that starts from a number skips them all. The chain
// joins the running value last, so that steps do not wait for each other.

export function min4(lowest: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.pmin(lowest, f64x2.pmin(f64x2.pmin(f64x2.pmin(f64x2.pmin(f64x2.splat(Infinity), a), b), c), d));
}

export function max4(highest: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.pmax(highest, f64x2.pmax(f64x2.pmax(f64x2.pmax(f64x2.pmax(f64x2.splat(-Infinity), a), b), c), d));
}

export function flagsOf(withSeries: bool, ties: bool): i32 {
  return (withSeries ? WITH_SERIES : PLAIN) | (ties ? TIES : PLAIN);
}
