/** The squared gains. An All pass has checked the returns. */
import { GAIN_SQUARES, TARGET, TOLERANCE } from "../../src/generated/columns";
import { put, take } from "../sums/bank";
import { addToSum, clearSum, sumOf } from "../sums/record";
import { excess, has, PADDED, pad, periodsPerStep, ROWS, returnsAt, targetAt } from "../sums/step";
import { missing, positivePart, square, zero } from "../vector";

const R_TARGET: usize = 0;
const R_TOLERANCE: usize = 16;
const R_SQUARES: usize = 32;

export class GainSquares {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_TARGET, take(row, TARGET, flags));
    v128.store(record + R_TOLERANCE, take(row, TOLERANCE, flags));
    clearSum(record + R_SQUARES);
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const target = v128.load(record + R_TARGET);
    const tolerance = v128.load(record + R_TOLERANCE);
    let squares = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      for (let k: usize = 0; k < 4; k++) {
        const d = excess(returnsAt(step, stride, k, flags), targetAt(series, k, target, flags), tolerance, flags);
        squares = f64x2.add(squares, square(positivePart(d)));
      }
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_SQUARES, squares);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    put(row, GAIN_SQUARES, squares, flags);
    return squares;
  }
}
