/** The count and the squares of the shortfalls below the mean, which a Mean pass has left in the bank. */
import { BELOW, SQUARES, TARGET, TOLERANCE } from "../../../src/generated/columns";
import { missing, square, sum4, zero } from "../../vector";
import { put, take } from "../bank";
import { addToCount, addToSum, clearSum, countOf, sumOf } from "../record";
import { count4, has, PADDED, pad, periodsPerStep, ROWS, returnsAt } from "../step";

const R_TARGET: usize = 0;
/** Minus the tolerance: a difference above this is no shortfall. */
const R_EDGE: usize = 16;
const R_BELOW: usize = 32;
const R_SQUARES: usize = 48;

export class SquaresBelowMean {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_EDGE, f64x2.neg(take(row, TOLERANCE, flags)));
    v128.store(record + R_BELOW, zero());
    clearSum(record + R_SQUARES);
  }

  add(record: usize, step: usize, stride: usize, _series: usize, periods: i32, flags: i32): bool {
    const mean = v128.load(record + R_TARGET);
    const edge = v128.load(record + R_EDGE);
    let squares = zero();
    let below = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const d0 = f64x2.sub(returnsAt(step, stride, 0, flags), mean);
      const d1 = f64x2.sub(returnsAt(step, stride, 1, flags), mean);
      const d2 = f64x2.sub(returnsAt(step, stride, 2, flags), mean);
      const d3 = f64x2.sub(returnsAt(step, stride, 3, flags), mean);
      // One comparison finds the shortfalls, drops ties and missing values, and counts.
      const m0 = f64x2.lt(d0, edge);
      const m1 = f64x2.lt(d1, edge);
      const m2 = f64x2.lt(d2, edge);
      const m3 = f64x2.lt(d3, edge);
      below = count4(below, m0, m1, m2, m3);
      squares = f64x2.add(
        squares,
        sum4(square(v128.and(d0, m0)), square(v128.and(d1, m1)), square(v128.and(d2, m2)), square(v128.and(d3, m3))),
      );
      step += has(flags, ROWS) ? 4 * stride : 64;
    }
    addToSum(record + R_SQUARES, squares);
    addToCount(record + R_BELOW, below);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    put(row, SQUARES, squares, flags);
    put(row, BELOW, countOf(record + R_BELOW, flags), flags);
    return squares;
  }
}
