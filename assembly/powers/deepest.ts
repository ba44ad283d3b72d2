/** The largest shortfall. */
import { DEEPEST, TARGET, TOLERANCE } from "../../src/generated/columns";
import { put, take } from "../sums/bank";
import { keepLowest, swapped } from "../sums/record";
import { excess, has, min4, PADDED, pad, periodsPerStep, ROWS, returnsAt, targetAt } from "../sums/step";
import { missing, positivePart, zero } from "../vector";

const R_TARGET: usize = 0;
const R_TOLERANCE: usize = 16;
const R_LOWEST: usize = 32;

export class Deepest {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_TOLERANCE, take(row, TOLERANCE, flags));
    v128.store(record + R_LOWEST, zero());
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    const tolerance = v128.load(record + R_TOLERANCE);
    let lowest = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const d0 = excess(returnsAt(step, stride, 0, flags), targetAt(series, 0, target, flags), tolerance, flags);
      const d1 = excess(returnsAt(step, stride, 1, flags), targetAt(series, 1, target, flags), tolerance, flags);
      const d2 = excess(returnsAt(step, stride, 2, flags), targetAt(series, 2, target, flags), tolerance, flags);
      const d3 = excess(returnsAt(step, stride, 3, flags), targetAt(series, 3, target, flags), tolerance, flags);
      lowest = min4(lowest, d0, d1, d2, d3);
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    keepLowest(record + R_LOWEST, lowest);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const low = v128.load(record + R_LOWEST);
    put(row, DEEPEST, positivePart(f64x2.neg(has(flags, ROWS) ? low : f64x2.pmin(low, swapped(low)))), flags);
    return zero();
  }
}
