/** Powers of each shortfall over the largest. They lie in (0, 1], so no order makes the sum underflow. */
import { DEEPEST, POWER, TARGET, TOLERANCE } from "../../src/generated/columns";
import { power } from "../power";
import { put, take } from "../sums/bank";
import { addToSum, clearSum, sumOf } from "../sums/record";
import { excess, has, PADDED, pad, periodsPerStep, ROWS, returnsAt, targetAt } from "../sums/step";
import { missing, negativePart, sum4, zero } from "../vector";

const R_TARGET: usize = 0;
const R_TOLERANCE: usize = 16;
const R_DEEPEST: usize = 32;
const R_POWER: usize = 48;

export let order: f64 = 1;

/** Sets the exponent of later passes. */
export function setOrder(value: f64): void {
  order = value;
}

export class Powers {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_TOLERANCE, take(row, TOLERANCE, flags));
    v128.store(record + R_DEEPEST, take(row, DEEPEST, flags));
    clearSum(record + R_POWER);
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    const tolerance = v128.load(record + R_TOLERANCE);
    const lowest = f64x2.neg(v128.load(record + R_DEEPEST));
    let sum = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const d0 = excess(returnsAt(step, stride, 0, flags), targetAt(series, 0, target, flags), tolerance, flags);
      const d1 = excess(returnsAt(step, stride, 1, flags), targetAt(series, 1, target, flags), tolerance, flags);
      const d2 = excess(returnsAt(step, stride, 2, flags), targetAt(series, 2, target, flags), tolerance, flags);
      const d3 = excess(returnsAt(step, stride, 3, flags), targetAt(series, 3, target, flags), tolerance, flags);
      const p0 = power(f64x2.div(negativePart(d0), lowest), order);
      const p1 = power(f64x2.div(negativePart(d1), lowest), order);
      const p2 = power(f64x2.div(negativePart(d2), lowest), order);
      const p3 = power(f64x2.div(negativePart(d3), lowest), order);
      sum = f64x2.add(sum, sum4(p0, p1, p2, p3));
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_POWER, sum);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const sum = sumOf(record + R_POWER, flags);
    put(row, POWER, sum, flags);
    return sum;
  }
}
