/**
 * The hot loop: one block of returns, four vectors a step. It is a template. Callers inline it with constant
 * arguments, and the optimiser keeps only the lines of that pass.
 */

import { power } from "../power";
import {
  absent,
  nanUnlessFinite,
  negativePart,
  orZero,
  positivePart,
  square,
  sum4,
  wherePresent,
  withoutTies,
  zero,
} from "../vector";
import { PASS_ALL, PASS_DEEPEST, PASS_MEAN, PASS_POWER, PASS_SERIES_MEAN, PASS_SPREAD, PASS_SQUARES } from "./kinds";
import {
  addCompensated,
  addCount,
  R_ABOVE,
  R_BELOW,
  R_FIRST,
  R_HIGHEST,
  R_LOWEST,
  R_MISSING,
  R_OTHER,
  R_PEAK,
  R_SECOND,
  R_TARGET,
  R_THIRD,
  R_TOLERANCE,
} from "./record";

let order: f64 = 1;

/** Eight masks of set bits, then eight of clear ones. In memory they cost the loop no registers. */
let masks: usize = 0;

export function writeMasks(address: usize): void {
  masks = address;
  memory.fill(address, 0xff, 64);
  memory.fill(address + 64, 0, 64);
}

/** Sets the exponent of later power passes. */
export function setOrder(value: f64): void {
  order = value;
}

/** A true comparison is −1 as an integer, so subtracting masks counts them. */
function count4(count: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return i64x2.sub(count, i64x2.add(i64x2.add(a, b), i64x2.add(c, d)));
}

// `pmin` and `pmax` skip a NaN in their second operand, so a chain that starts from a number skips them all.
function min4(start: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.pmin(f64x2.pmin(f64x2.pmin(f64x2.pmin(start, a), b), c), d);
}

function max4(start: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.pmax(f64x2.pmax(f64x2.pmax(f64x2.pmax(start, a), b), c), d);
}

/** The squared shortfall, but not finite where `d` is not: 0·∞ and 0·NaN are NaN. */
function squareOrAlarm(d: v128): v128 {
  return f64x2.mul(negativePart(d), d);
}

function loadPeriods(from: usize, vector: usize, rows: bool): v128 {
  return rows ? v128.load64_splat(from + vector * 8) : v128.load(from + vector * 16);
}

/**
 * Adds `periods` periods to `record`. Vectors lie `step` bytes apart and hold two periods of one asset, or with `rows`
 * one period of two assets. The last step may read up to three vectors past the end, and ignores them.
 *
 * With `hopeful` the loop assumes finite values and skips the work for missing and infinite ones. Either would make
 * its sum non-finite; it then leaves the record alone and returns false, and the caller runs the full loop, which adds
 * in the same order. The full loop returns whether the block had no missing value.
 */
export function sumBlock(
  kind: i32,
  withSeries: bool,
  ties: bool,
  rows: bool,
  hopeful: bool,
  data: usize,
  step: usize,
  series: usize,
  periods: i32,
  record: usize,
): bool {
  const isMean = kind == PASS_MEAN || kind == PASS_SERIES_MEAN;
  const seriesIsTarget = withSeries && !isMean && kind != PASS_SPREAD;
  const counts = !hopeful && !ties && (isMean || kind == PASS_SQUARES || kind == PASS_ALL);
  const watches = counts && (withSeries || kind == PASS_SQUARES);
  const periodsPerStep = rows ? 4 : 8;

  const target = v128.load(record + R_TARGET);
  const tolerance = ties ? v128.load(record + R_TOLERANCE) : zero();
  const other = kind == PASS_SPREAD || kind == PASS_POWER ? v128.load(record + R_OTHER) : zero();
  let first = zero();
  let second = zero();
  let third = zero();
  let missing = zero();
  let below = zero();
  let above = zero();
  let peak = zero();
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);

  let next = data;
  let nextSeries = series;
  for (let left = periods; left > 0; left -= periodsPerStep) {
    let r0 = v128.load(next);
    let r1 = rows ? v128.load(next + step) : v128.load(next, 16);
    let r2 = rows ? v128.load(next + 2 * step) : v128.load(next, 32);
    let r3 = rows ? v128.load(next + 3 * step) : v128.load(next, 48);
    let t0 = withSeries ? loadPeriods(nextSeries, 0, rows) : target;
    let t1 = withSeries ? loadPeriods(nextSeries, 1, rows) : target;
    let t2 = withSeries ? loadPeriods(nextSeries, 2, rows) : target;
    let t3 = withSeries ? loadPeriods(nextSeries, 3, rows) : target;
    next += 4 * step;
    nextSeries += periodsPerStep * 8;

    if (left < periodsPerStep) {
      // Lanes past the end get a return equal to its target, which adds nothing to any sum.
      const keep = masks + usize(8 - left) * 8;
      r0 = v128.bitselect(r0, target, loadPeriods(keep, 0, rows));
      r1 = v128.bitselect(r1, target, loadPeriods(keep, 1, rows));
      r2 = v128.bitselect(r2, target, loadPeriods(keep, 2, rows));
      r3 = v128.bitselect(r3, target, loadPeriods(keep, 3, rows));
      if (withSeries) {
        const filler = kind == PASS_SPREAD ? other : target;
        t0 = v128.bitselect(t0, filler, loadPeriods(keep, 0, rows));
        t1 = v128.bitselect(t1, filler, loadPeriods(keep, 1, rows));
        t2 = v128.bitselect(t2, filler, loadPeriods(keep, 2, rows));
        t3 = v128.bitselect(t3, filler, loadPeriods(keep, 3, rows));
      }
    }

    if (watches && withSeries) {
      peak = f64x2.pmax(peak, max4(zero(), f64x2.abs(r0), f64x2.abs(r1), f64x2.abs(r2), f64x2.abs(r3)));
    } else if (watches) {
      // −∞ shows in the squares, so only +∞ needs watching.
      peak = f64x2.pmax(peak, max4(zero(), r0, r1, r2, r3));
    }

    if (kind == PASS_SERIES_MEAN) {
      r0 = wherePresent(t0, r0);
      r1 = wherePresent(t1, r1);
      r2 = wherePresent(t2, r2);
      r3 = wherePresent(t3, r3);
    } else if (withSeries && !seriesIsTarget) {
      r0 = wherePresent(r0, t0);
      r1 = wherePresent(r1, t1);
      r2 = wherePresent(r2, t2);
      r3 = wherePresent(r3, t3);
    }

    let d0 = f64x2.sub(r0, seriesIsTarget ? t0 : target);
    let d1 = f64x2.sub(r1, seriesIsTarget ? t1 : target);
    let d2 = f64x2.sub(r2, seriesIsTarget ? t2 : target);
    let d3 = f64x2.sub(r3, seriesIsTarget ? t3 : target);
    if (counts) missing = count4(missing, absent(d0), absent(d1), absent(d2), absent(d3));
    if (ties && kind != PASS_SQUARES) {
      d0 = withoutTies(d0, tolerance);
      d1 = withoutTies(d1, tolerance);
      d2 = withoutTies(d2, tolerance);
      d3 = withoutTies(d3, tolerance);
    }

    if (kind == PASS_SQUARES && hopeful) {
      first = f64x2.add(first, sum4(squareOrAlarm(d0), squareOrAlarm(d1), squareOrAlarm(d2), squareOrAlarm(d3)));
    } else if (kind == PASS_SQUARES && ties) {
      // One comparison finds the shortfalls, drops ties and missing values, and counts.
      const edge = f64x2.neg(tolerance);
      const m0 = f64x2.lt(d0, edge);
      const m1 = f64x2.lt(d1, edge);
      const m2 = f64x2.lt(d2, edge);
      const m3 = f64x2.lt(d3, edge);
      below = count4(below, m0, m1, m2, m3);
      first = f64x2.add(
        first,
        sum4(square(v128.and(d0, m0)), square(v128.and(d1, m1)), square(v128.and(d2, m2)), square(v128.and(d3, m3))),
      );
    } else if (kind == PASS_SQUARES || kind == PASS_ALL) {
      const s0 = negativePart(d0);
      const s1 = negativePart(d1);
      const s2 = negativePart(d2);
      const s3 = negativePart(d3);
      first = f64x2.add(first, sum4(square(s0), square(s1), square(s2), square(s3)));
      if (kind == PASS_ALL) {
        const none = zero();
        second = f64x2.sub(second, sum4(s0, s1, s2, s3));
        third = f64x2.add(third, sum4(positivePart(d0), positivePart(d1), positivePart(d2), positivePart(d3)));
        below = count4(below, f64x2.lt(d0, none), f64x2.lt(d1, none), f64x2.lt(d2, none), f64x2.lt(d3, none));
        above = count4(above, f64x2.gt(d0, none), f64x2.gt(d1, none), f64x2.gt(d2, none), f64x2.gt(d3, none));
      }
    } else if (isMean && hopeful) {
      first = f64x2.add(first, sum4(d0, d1, d2, d3));
      lowest = f64x2.pmin(lowest, f64x2.pmin(f64x2.pmin(r0, r1), f64x2.pmin(r2, r3)));
      highest = f64x2.pmax(highest, f64x2.pmax(f64x2.pmax(r0, r1), f64x2.pmax(r2, r3)));
    } else if (isMean) {
      first = f64x2.add(first, sum4(orZero(d0), orZero(d1), orZero(d2), orZero(d3)));
      lowest = f64x2.pmin(lowest, min4(f64x2.splat(Infinity), r0, r1, r2, r3));
      highest = f64x2.pmax(highest, max4(f64x2.splat(-Infinity), r0, r1, r2, r3));
    } else if (kind == PASS_SPREAD) {
      const e0 = orZero(d0);
      const e1 = orZero(d1);
      const e2 = orZero(d2);
      const e3 = orZero(d3);
      first = f64x2.add(first, sum4(square(e0), square(e1), square(e2), square(e3)));
      if (withSeries) {
        const u0 = orZero(wherePresent(f64x2.sub(t0, other), d0));
        const u1 = orZero(wherePresent(f64x2.sub(t1, other), d1));
        const u2 = orZero(wherePresent(f64x2.sub(t2, other), d2));
        const u3 = orZero(wherePresent(f64x2.sub(t3, other), d3));
        second = f64x2.add(second, sum4(square(u0), square(u1), square(u2), square(u3)));
        third = f64x2.add(third, sum4(f64x2.mul(e0, u0), f64x2.mul(e1, u1), f64x2.mul(e2, u2), f64x2.mul(e3, u3)));
      }
    } else if (kind == PASS_DEEPEST) {
      lowest = f64x2.pmin(lowest, min4(zero(), d0, d1, d2, d3));
    } else if (kind == PASS_POWER) {
      const deepest = f64x2.neg(other);
      const p0 = power(f64x2.div(negativePart(d0), deepest), order);
      const p1 = power(f64x2.div(negativePart(d1), deepest), order);
      const p2 = power(f64x2.div(negativePart(d2), deepest), order);
      const p3 = power(f64x2.div(negativePart(d3), deepest), order);
      first = f64x2.add(first, sum4(p0, p1, p2, p3));
    }
  }

  if (hopeful && v128.any_true(absent(nanUnlessFinite(first)))) return false;
  addCompensated(record + R_FIRST, first);
  if (kind == PASS_ALL || (kind == PASS_SPREAD && withSeries)) {
    addCompensated(record + R_SECOND, second);
    addCompensated(record + R_THIRD, third);
  }
  if (counts) addCount(record + R_MISSING, missing);
  if (kind == PASS_ALL || ties) addCount(record + R_BELOW, below);
  if (kind == PASS_ALL) addCount(record + R_ABOVE, above);
  if (watches) v128.store(record + R_PEAK, f64x2.pmax(v128.load(record + R_PEAK), peak));
  if (isMean || kind == PASS_DEEPEST) {
    v128.store(record + R_LOWEST, f64x2.pmin(v128.load(record + R_LOWEST), lowest));
    v128.store(record + R_HIGHEST, f64x2.pmax(v128.load(record + R_HIGHEST), highest));
  }
  return !v128.any_true(missing);
}
