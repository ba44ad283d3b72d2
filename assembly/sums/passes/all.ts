/** Every count and sum of shortfalls and gains. With TIES, the target is the mean from a Mean pass. */
import {
  ABOVE,
  BELOW,
  EXCESS,
  GAIN,
  OBSERVATIONS,
  SHORTFALL,
  SQUARES,
  TARGET,
  TOLERANCE,
} from "../../../src/generated/columns";
import { missing, negativePart, positivePart, present, square, sum4, zero } from "../../vector";
import { put, take } from "../bank";
import { addToCount, addToSum, countOf, keepHighest, sumOf } from "../record";
import {
  count4,
  excess,
  has,
  max4,
  PADDED,
  pad,
  periodsPerStep,
  ROWS,
  returnsAt,
  TIES,
  targetAt,
  WITH_SERIES,
} from "../step";

const R_TARGET: usize = 0;
const R_TOLERANCE: usize = 16;
const R_OBSERVATIONS: usize = 32;
const R_BELOW: usize = 48;
const R_ABOVE: usize = 64;
const R_SQUARES: usize = 80;
const R_SHORTFALL: usize = 112;
const R_GAIN: usize = 144;
/** The largest size of a return, kept because a missing target would hide an infinite one. */
const R_PEAK: usize = 176;

export class All {
  open(record: usize, row: usize, flags: i32): void {
    for (let field = R_OBSERVATIONS; field <= R_PEAK; field += 16) v128.store(record + field, zero());
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_TOLERANCE, take(row, TOLERANCE, flags));
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    const tolerance = v128.load(record + R_TOLERANCE);
    const none = zero();
    let observations = none;
    let below = none;
    let above = none;
    let squares = none;
    let shortfall = none;
    let gain = none;
    let peak = none;
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const r0 = returnsAt(step, stride, 0, flags);
      const r1 = returnsAt(step, stride, 1, flags);
      const r2 = returnsAt(step, stride, 2, flags);
      const r3 = returnsAt(step, stride, 3, flags);
      if (has(flags, WITH_SERIES)) peak = max4(peak, f64x2.abs(r0), f64x2.abs(r1), f64x2.abs(r2), f64x2.abs(r3));
      const d0 = excess(r0, targetAt(series, 0, target, flags), tolerance, flags);
      const d1 = excess(r1, targetAt(series, 1, target, flags), tolerance, flags);
      const d2 = excess(r2, targetAt(series, 2, target, flags), tolerance, flags);
      const d3 = excess(r3, targetAt(series, 3, target, flags), tolerance, flags);
      if (!has(flags, TIES)) observations = count4(observations, present(d0), present(d1), present(d2), present(d3));
      const s0 = negativePart(d0);
      const s1 = negativePart(d1);
      const s2 = negativePart(d2);
      const s3 = negativePart(d3);
      squares = f64x2.add(squares, sum4(square(s0), square(s1), square(s2), square(s3)));
      shortfall = f64x2.sub(shortfall, sum4(s0, s1, s2, s3));
      gain = f64x2.add(gain, sum4(positivePart(d0), positivePart(d1), positivePart(d2), positivePart(d3)));
      below = count4(below, f64x2.lt(d0, none), f64x2.lt(d1, none), f64x2.lt(d2, none), f64x2.lt(d3, none));
      above = count4(above, f64x2.gt(d0, none), f64x2.gt(d1, none), f64x2.gt(d2, none), f64x2.gt(d3, none));
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToCount(record + R_OBSERVATIONS, observations);
    addToCount(record + R_BELOW, below);
    addToCount(record + R_ABOVE, above);
    addToSum(record + R_SQUARES, squares);
    addToSum(record + R_SHORTFALL, shortfall);
    addToSum(record + R_GAIN, gain);
    keepHighest(record + R_PEAK, peak);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    const shortfall = sumOf(record + R_SHORTFALL, flags);
    // Around the mean, gains equal shortfalls by definition. Their difference would be rounding noise.
    const gain = has(flags, TIES) ? shortfall : sumOf(record + R_GAIN, flags);
    if (!has(flags, TIES)) put(row, OBSERVATIONS, countOf(record + R_OBSERVATIONS, flags), flags);
    put(row, BELOW, countOf(record + R_BELOW, flags), flags);
    put(row, ABOVE, countOf(record + R_ABOVE, flags), flags);
    put(row, SQUARES, squares, flags);
    put(row, SHORTFALL, shortfall, flags);
    put(row, GAIN, gain, flags);
    put(row, EXCESS, f64x2.sub(gain, shortfall), flags);
    return f64x2.add(f64x2.add(squares, v128.load(record + R_PEAK)), gain);
  }
}
