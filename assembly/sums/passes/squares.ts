/** Observations and squared shortfalls: all that a full downside deviation needs. */
import { OBSERVATIONS, SQUARES, TARGET } from "../../../src/generated/columns";
import { allFinite, missing, negativePart, present, square, sum4, zero } from "../../vector";
import { put, take } from "../bank";
import { addToCount, addToSum, clearSum, countOf, gapless, isGapless, keepHighest, sumOf } from "../record";
import { count4, has, max4, PADDED, pad, periodsPerStep, ROWS, returnsAt, targetAt, WITH_SERIES } from "../step";

const R_TARGET: usize = 0;
const R_OBSERVATIONS: usize = 16;
const R_SQUARES: usize = 32;
/** The largest return seen, kept because an infinite one need not show in the sums. */
const R_PEAK: usize = 64;

/** The squared shortfall, but not finite where `d` is not: 0·∞ and 0·NaN are NaN. */
function squareOrAlarm(d: v128): v128 {
  return f64x2.mul(negativePart(d), d);
}

/** The value whose peak reveals an infinite return. Against a fixed target, −∞ already shows in the squares. */
function watched(r: v128, flags: i32): v128 {
  return has(flags, WITH_SERIES) ? f64x2.abs(r) : r;
}

export class Squares {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_OBSERVATIONS, zero());
    clearSum(record + R_SQUARES);
    v128.store(record + R_PEAK, zero());
  }

  addIfClean(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    let squares = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, target, flags));
        stride = PADDED;
      }
      const d0 = f64x2.sub(returnsAt(step, stride, 0, flags), targetAt(series, 0, target, flags));
      const d1 = f64x2.sub(returnsAt(step, stride, 1, flags), targetAt(series, 1, target, flags));
      const d2 = f64x2.sub(returnsAt(step, stride, 2, flags), targetAt(series, 2, target, flags));
      const d3 = f64x2.sub(returnsAt(step, stride, 3, flags), targetAt(series, 3, target, flags));
      squares = f64x2.add(squares, sum4(squareOrAlarm(d0), squareOrAlarm(d1), squareOrAlarm(d2), squareOrAlarm(d3)));
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    if (!allFinite(squares)) return false;
    addToSum(record + R_SQUARES, squares);
    addToCount(record + R_OBSERVATIONS, gapless(periods, flags));
    return true;
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    let squares = zero();
    let observations = zero();
    let peak = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const r0 = returnsAt(step, stride, 0, flags);
      const r1 = returnsAt(step, stride, 1, flags);
      const r2 = returnsAt(step, stride, 2, flags);
      const r3 = returnsAt(step, stride, 3, flags);
      peak = max4(peak, watched(r0, flags), watched(r1, flags), watched(r2, flags), watched(r3, flags));
      const d0 = f64x2.sub(r0, targetAt(series, 0, target, flags));
      const d1 = f64x2.sub(r1, targetAt(series, 1, target, flags));
      const d2 = f64x2.sub(r2, targetAt(series, 2, target, flags));
      const d3 = f64x2.sub(r3, targetAt(series, 3, target, flags));
      observations = count4(observations, present(d0), present(d1), present(d2), present(d3));
      squares = f64x2.add(
        squares,
        sum4(square(negativePart(d0)), square(negativePart(d1)), square(negativePart(d2)), square(negativePart(d3))),
      );
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_SQUARES, squares);
    addToCount(record + R_OBSERVATIONS, observations);
    keepHighest(record + R_PEAK, peak);
    return isGapless(observations, periods, flags);
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    put(row, SQUARES, squares, flags);
    put(row, OBSERVATIONS, countOf(record + R_OBSERVATIONS, flags), flags);
    return f64x2.add(squares, v128.load(record + R_PEAK));
  }
}
