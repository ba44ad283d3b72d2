/**
 * All that a measure of order 3 or 4 needs against a target, in one pass. The powers are summed as they are, so it
 * fails where they could overflow or underflow. The passes Deepest and Powers then take over.
 */
import { BELOW, DEEPEST, EXCESS, OBSERVATIONS, POWER, TARGET } from "../../src/generated/columns";
import { put, take } from "../sums/bank";
import { addToCount, addToSum, countOf, keepLowest, sumOf, swapped } from "../sums/record";
import { has, PADDED, pad, periodsPerStep, ROWS, returnsAt, targetAt } from "../sums/step";
import { missing, negativePart, orZero, present, square, zero } from "../vector";
import { order } from "./powers";

const R_TARGET: usize = 0;
const R_OBSERVATIONS: usize = 16;
const R_BELOW: usize = 32;
const R_LOWEST: usize = 48;
const R_EXCESS: usize = 64;
const R_POWER: usize = 96;

export class WholePowers {
  open(record: usize, row: usize, flags: i32): void {
    for (let field = R_OBSERVATIONS; field < R_POWER + 32; field += 16) v128.store(record + field, zero());
    v128.store(record + R_TARGET, take(row, TARGET, flags));
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    const isCube = order == 3;
    let observations = zero();
    let below = zero();
    let lowest = zero();
    let excess = zero();
    let power = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      for (let k: usize = 0; k < 4; k += 2) {
        const r0 = returnsAt(step, stride, k, flags);
        const r1 = returnsAt(step, stride, k + 1, flags);
        const d0 = f64x2.sub(r0, targetAt(series, k, target, flags));
        const d1 = f64x2.sub(r1, targetAt(series, k + 1, target, flags));
        const s0 = negativePart(d0);
        const s1 = negativePart(d1);
        observations = i64x2.sub(observations, i64x2.add(present(d0), present(d1)));
        below = i64x2.sub(below, i64x2.add(f64x2.lt(d0, zero()), f64x2.lt(d1, zero())));
        lowest = f64x2.pmin(lowest, f64x2.pmin(s0, s1));
        excess = f64x2.add(excess, f64x2.add(orZero(d0), orZero(d1)));
        if (isCube) power = f64x2.sub(power, f64x2.add(f64x2.mul(square(s0), s0), f64x2.mul(square(s1), s1)));
        else power = f64x2.add(power, f64x2.add(square(square(s0)), square(square(s1))));
      }
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToCount(record + R_OBSERVATIONS, observations);
    addToCount(record + R_BELOW, below);
    keepLowest(record + R_LOWEST, lowest);
    addToSum(record + R_EXCESS, excess);
    addToSum(record + R_POWER, power);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const low = v128.load(record + R_LOWEST);
    const deepest = f64x2.abs(has(flags, ROWS) ? low : f64x2.pmin(low, swapped(low)));
    const excess = sumOf(record + R_EXCESS, flags);
    const unit = f64x2.mul(square(deepest), order == 3 ? deepest : square(deepest));
    const hasShortfall = f64x2.gt(deepest, zero());
    const power = v128.and(f64x2.div(sumOf(record + R_POWER, flags), unit), hasShortfall);
    put(row, OBSERVATIONS, countOf(record + R_OBSERVATIONS, flags), flags);
    put(row, BELOW, countOf(record + R_BELOW, flags), flags);
    put(row, DEEPEST, deepest, flags);
    put(row, POWER, power, flags);
    put(row, EXCESS, excess, flags);
    return v128.or(f64x2.add(power, excess), v128.and(hasShortfall, f64x2.lt(deepest, f64x2.splat(1e-60))));
  }
}
