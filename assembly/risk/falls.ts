/** Every period's drawdown, and the episodes that they form. */
import { FALL_SQUARES } from "../../src/kernel/bank";
import { exp } from "../power";
import { countOf, setStatistic, twoAt, valuesOf } from "../sample";
import { at, get, laneSum, mulAdd, set, wherePresent, zero } from "../vector";

/** A gain that leaves the value this close to its peak has reached it. A price that returns to its high is no nearer. */
const RECOVERED: f64 = 1e-12;
/** 2^−500. A value below it is scaled up, so that it can still recover. */
const TINY: f64 = 3.054936363499605e-151;

function simpleFalls(returns: usize, count: i32, into: usize): void {
  let overPeak: f64 = 1;
  let scalings = 0;
  for (let t = 0; t < count; t++) {
    const value = get(returns, t);
    if (isNaN(value)) {
      set(into, t, NaN);
      continue;
    }
    overPeak *= 1 + value;
    if (overPeak < TINY || scalings > 0) {
      overPeak = max(overPeak, 0);
      for (; overPeak > 0 && overPeak < TINY; scalings++) overPeak /= TINY;
      for (; overPeak > 1 && scalings > 0; scalings--) overPeak *= TINY;
    }
    if (overPeak > 1 - RECOVERED && value > 0 && scalings == 0) overPeak = 1;
    set(into, t, scalings > 0 ? -1 : overPeak - 1);
  }
}

function logFalls(returns: usize, count: i32, into: usize): void {
  let overPeak: f64 = 0;
  for (let t = 0; t < count; t++) {
    const value = get(returns, t);
    if (!isNaN(value)) overPeak += value;
    if (overPeak > -RECOVERED && value > 0) overPeak = 0;
    set(into, t, isNaN(value) ? NaN : overPeak);
  }
  for (let next = into; next < at(into, count); next += 16) {
    const logs = v128.load(next);
    v128.store(next, wherePresent(f64x2.sub(exp(logs), f64x2.splat(1)), logs));
  }
}

/** Writes the value over its peak, less 1, or NaN for a missing return. Returns the largest magnitude of a return. */
export function falls(returns: usize, count: i32, log: bool, into: usize): f64 {
  let peak = zero();
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16)
    peak = f64x2.pmax(peak, f64x2.abs(twoAt(returns, offset, end, zero())));
  if (laneSum(peak) == Infinity) return Infinity;
  if (log) logFalls(returns, count, into);
  else simpleFalls(returns, count, into);
  return laneSum(peak);
}

/** The sum of the squares of each sample's drawdowns. `work` has room for one sample. */
export function ulcers(first: usize, assets: i32, log: bool, work: usize): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    falls(valuesOf(row), countOf(row), log, work);
    let squares = zero();
    for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; offset += 16) {
      const fall = twoAt(work, offset, end, zero());
      squares = mulAdd(fall, fall, squares);
    }
    setStatistic(row, FALL_SQUARES, laneSum(squares));
  }
  return true;
}

/**
 * For each run of drawdowns below 0, writes its first period, its lowest, and the first back at the peak, or else NaN.
 * Returns how many there are: at most half the periods, rounded up.
 */
export function episodes(drawdowns: usize, count: i32, starts: usize, troughs: usize, recoveries: usize): i32 {
  let found = 0;
  let lowest: f64 = 0;
  for (let t = 0; t < count; t++) {
    const fall = get(drawdowns, t);
    if (fall < lowest) {
      if (lowest == 0) {
        set(starts, found, f64(t));
        set(recoveries, found++, NaN);
      }
      set(troughs, found - 1, f64(t));
      lowest = fall;
    } else if (fall == 0 && lowest < 0) {
      set(recoveries, found - 1, f64(t));
      lowest = 0;
    }
  }
  return found;
}
