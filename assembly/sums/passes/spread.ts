/** The squared distances from the mean, on both sides of it. */
import { SQUARES, TARGET } from "../../../src/generated/columns";
import { missing, orZero, square, sum4, zero } from "../../vector";
import { put, take } from "../bank";
import { addToSum, clearSum, sumOf } from "../record";
import { has, PADDED, pad, periodsPerStep, ROWS, returnsAt } from "../step";

const R_MEAN: usize = 0;
const R_SQUARES: usize = 16;

export class Spread {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_MEAN, take(row, TARGET, flags));
    clearSum(record + R_SQUARES);
  }

  add(record: usize, step: usize, stride: usize, _series: usize, periods: i32, flags: i32): bool {
    const mean = v128.load(record + R_MEAN);
    let squares = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const e0 = orZero(f64x2.sub(returnsAt(step, stride, 0, flags), mean));
      const e1 = orZero(f64x2.sub(returnsAt(step, stride, 1, flags), mean));
      const e2 = orZero(f64x2.sub(returnsAt(step, stride, 2, flags), mean));
      const e3 = orZero(f64x2.sub(returnsAt(step, stride, 3, flags), mean));
      squares = f64x2.add(squares, sum4(square(e0), square(e1), square(e2), square(e3)));
      step += has(flags, ROWS) ? 4 * stride : 64;
    }
    addToSum(record + R_SQUARES, squares);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    put(row, SQUARES, squares, flags);
    return squares;
  }
}
