import { factorOf, times, unit } from "../compounding";
import { exp } from "../power";
import { twoAt } from "../sample";
import { at, get, lane0, laneSum, orZero, set, wherePresent, zero } from "../vector";

/** A value within this share of its peak has recovered. It allows for the rounding of compounded returns. */
const AT_PEAK: f64 = 1e-12;
/** 2^−500. A value below it is scaled up, so that it can still recover. */
const TINY: f64 = 3.054936363499605e-151;

/** Writes the value over its peak. Each step waits for the one before it, so it has no branch. Returns the lowest. */
function overPeaks(returns: usize, count: i32, into: usize, log: bool): f64 {
  const one = unit(log);
  let overPeak = one;
  let lowest = one;
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 8) {
    overPeak = f64x2.pmin(one, times(overPeak, factorOf(orZero(v128.load64_splat(returns + offset)), log), log));
    lowest = f64x2.pmin(lowest, overPeak);
    v128.store64_lane(into + offset, overPeak, 0);
  }
  return lane0(lowest);
}

/** The same for a value that is ruined, or falls further than a double can follow. */
function deepOverPeaks(returns: usize, count: i32, into: usize): void {
  let overPeak: f64 = 1;
  let scalings = 0;
  for (let t = 0; t < count; t++) {
    if (!isNaN(get(returns, t))) overPeak *= max(1 + get(returns, t), 0);
    for (; overPeak > 0 && overPeak < TINY; scalings++) overPeak /= TINY;
    for (; overPeak > 1 && scalings > 0; scalings--) overPeak *= TINY;
    overPeak = min(overPeak, 1);
    set(into, t, scalings > 0 ? 0 : overPeak);
  }
}

/** Writes the value over its peak, less 1, or NaN for a missing return. Returns a bound on the size of the returns. */
export function falls(returns: usize, count: i32, log: bool, into: usize): f64 {
  const end = at(0, count);
  let peak = zero();
  for (let offset: usize = 0; offset < end; offset += 16)
    peak = f64x2.pmax(peak, f64x2.abs(twoAt(returns, offset, end, zero())));
  if (laneSum(peak) == Infinity) return Infinity;

  if (log) {
    inline.always(overPeaks(returns, count, into, true));
    for (let next = into; next < into + end; next += 16) v128.store(next, inline.always(exp(v128.load(next))));
  } else if (inline.always(overPeaks(returns, count, into, false)) < TINY) deepOverPeaks(returns, count, into);

  const one = f64x2.splat(1);
  const limit = f64x2.splat(-AT_PEAK);
  for (let offset: usize = 0; offset < end; offset += 16) {
    const fall = f64x2.sub(v128.load(into + offset), one);
    v128.store(into + offset, wherePresent(v128.and(fall, f64x2.lt(fall, limit)), v128.load(returns + offset)));
  }
  return laneSum(peak);
}

/**
 * For each run of drawdowns below 0, `starts` gets its first period and the last one before that, or NaN. `troughs` gets
 * its lowest period and its count of periods, and `recoveries` the first period back at the peak, or NaN. Returns how
 * many runs there are: at most half the periods, rounded up.
 */
export function episodes(drawdowns: usize, count: i32, starts: usize, troughs: usize, recoveries: usize): i32 {
  let latest = -1;
  let lowest: f64 = 0;
  let peak: f64 = NaN;
  let length: f64 = 0;
  for (let t = 0; t < count; t++) {
    const fall = get(drawdowns, t);
    if (fall == 0) {
      if (lowest < 0) set(recoveries, latest, f64(t));
      lowest = 0;
      peak = f64(t);
    } else if (fall < 0) {
      if (lowest == 0) {
        latest++;
        length = 0;
        set(starts, 2 * latest, f64(t));
        set(starts, 2 * latest + 1, peak);
        set(recoveries, latest, NaN);
      }
      if (fall < lowest) set(troughs, 2 * latest, f64(t));
      if (fall < lowest) lowest = fall;
      set(troughs, 2 * latest + 1, ++length);
    }
  }
  return latest + 1;
}
