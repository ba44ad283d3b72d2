/** Observations, extremes and the mean, which becomes the target of later passes. A series drops the periods it lacks. */
import { HIGHEST, LOWEST, OBSERVATIONS, TARGET, TOLERANCE } from "../../../src/generated/columns";
import { allFinite, missing, orZero, positivePart, present, sum4, TIE_SHARE, wherePresent, zero } from "../../vector";
import { put } from "../bank";
import { addToCount, addToSum, clearSum, countOf, gapless, isGapless, keepHighest, sumOf, swapped } from "../record";
import { count4, has, max4, min4, PADDED, pad, periodsPerStep, ROWS, returnsAt, seriesAt, WITH_SERIES } from "../step";
import { findOrigins } from "./origin";

const R_ORIGIN: usize = 0;
const R_OBSERVATIONS: usize = 16;
const R_SUM: usize = 32;
const R_LOWEST: usize = 64;
const R_HIGHEST: usize = 80;
/** The largest size of a return, kept because a dropped period would hide an infinite one. */
const R_PEAK: usize = 96;

export class Mean {
  open(record: usize, _row: usize, _flags: i32): void {
    v128.store(record + R_ORIGIN, zero());
    v128.store(record + R_OBSERVATIONS, zero());
    clearSum(record + R_SUM);
    v128.store(record + R_LOWEST, f64x2.splat(Infinity));
    v128.store(record + R_HIGHEST, f64x2.splat(-Infinity));
    v128.store(record + R_PEAK, zero());
  }

  addIfClean(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    if (has(flags, WITH_SERIES)) return false;
    inline.always(findOrigins(record + R_ORIGIN, record + R_OBSERVATIONS, step, stride, series, periods, false, flags));
    const origin = v128.load(record + R_ORIGIN);
    let sum = zero();
    let lowest = v128.load(record + R_LOWEST);
    let highest = v128.load(record + R_HIGHEST);
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, origin, flags));
        stride = PADDED;
      }
      const r0 = returnsAt(step, stride, 0, flags);
      const r1 = returnsAt(step, stride, 1, flags);
      const r2 = returnsAt(step, stride, 2, flags);
      const r3 = returnsAt(step, stride, 3, flags);
      sum = f64x2.add(
        sum,
        sum4(f64x2.sub(r0, origin), f64x2.sub(r1, origin), f64x2.sub(r2, origin), f64x2.sub(r3, origin)),
      );
      lowest = f64x2.pmin(lowest, f64x2.pmin(f64x2.pmin(r0, r1), f64x2.pmin(r2, r3)));
      highest = f64x2.pmax(highest, f64x2.pmax(f64x2.pmax(r0, r1), f64x2.pmax(r2, r3)));
      step += has(flags, ROWS) ? 4 * stride : 64;
    }
    if (!allFinite(sum)) return false;
    addToSum(record + R_SUM, sum);
    addToCount(record + R_OBSERVATIONS, gapless(periods, flags));
    v128.store(record + R_LOWEST, lowest);
    v128.store(record + R_HIGHEST, highest);
    return true;
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    inline.always(findOrigins(record + R_ORIGIN, record + R_OBSERVATIONS, step, stride, series, periods, false, flags));
    const origin = v128.load(record + R_ORIGIN);
    let sum = zero();
    let observations = zero();
    let lowest = v128.load(record + R_LOWEST);
    let highest = v128.load(record + R_HIGHEST);
    let peak = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      let r0 = returnsAt(step, stride, 0, flags);
      let r1 = returnsAt(step, stride, 1, flags);
      let r2 = returnsAt(step, stride, 2, flags);
      let r3 = returnsAt(step, stride, 3, flags);
      if (has(flags, WITH_SERIES)) {
        peak = max4(peak, f64x2.abs(r0), f64x2.abs(r1), f64x2.abs(r2), f64x2.abs(r3));
        r0 = wherePresent(r0, seriesAt(series, 0, flags));
        r1 = wherePresent(r1, seriesAt(series, 1, flags));
        r2 = wherePresent(r2, seriesAt(series, 2, flags));
        r3 = wherePresent(r3, seriesAt(series, 3, flags));
      }
      const d0 = f64x2.sub(r0, origin);
      const d1 = f64x2.sub(r1, origin);
      const d2 = f64x2.sub(r2, origin);
      const d3 = f64x2.sub(r3, origin);
      observations = count4(observations, present(d0), present(d1), present(d2), present(d3));
      sum = f64x2.add(sum, sum4(orZero(d0), orZero(d1), orZero(d2), orZero(d3)));
      lowest = min4(lowest, r0, r1, r2, r3);
      highest = max4(highest, r0, r1, r2, r3);
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_SUM, sum);
    addToCount(record + R_OBSERVATIONS, observations);
    v128.store(record + R_LOWEST, lowest);
    v128.store(record + R_HIGHEST, highest);
    keepHighest(record + R_PEAK, peak);
    return isGapless(observations, periods, flags);
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const sum = sumOf(record + R_SUM, flags);
    const observations = countOf(record + R_OBSERVATIONS, flags);
    const low = v128.load(record + R_LOWEST);
    const high = v128.load(record + R_HIGHEST);
    const lowest = has(flags, ROWS) ? low : f64x2.pmin(low, swapped(low));
    const highest = has(flags, ROWS) ? high : f64x2.pmax(high, swapped(high));
    const magnitude = positivePart(f64x2.pmax(f64x2.neg(lowest), highest));
    put(row, TARGET, f64x2.add(v128.load(record + R_ORIGIN), f64x2.div(sum, observations)), flags);
    put(row, TOLERANCE, f64x2.mul(magnitude, f64x2.splat(TIE_SHARE)), flags);
    put(row, OBSERVATIONS, observations, flags);
    put(row, LOWEST, lowest, flags);
    put(row, HIGHEST, highest, flags);
    return f64x2.add(f64x2.add(sum, v128.load(record + R_PEAK)), magnitude);
  }
}
