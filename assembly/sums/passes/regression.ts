/** The centred squares and cross products of an asset and the series, over the periods that both have. */
import { CROSS, SERIES_MEAN, SERIES_SQUARES, SQUARES, TARGET } from "../../../src/generated/columns";
import { missing, orZero, square, sum4, wherePresent, zero } from "../../vector";
import { put, take } from "../bank";
import { addToSum, clearSum, sumOf } from "../record";
import { has, PADDED, pad, periodsPerStep, ROWS, returnsAt, seriesAt } from "../step";

const R_MEAN: usize = 0;
const R_SERIES_MEAN: usize = 16;
const R_SQUARES: usize = 32;
const R_SERIES_SQUARES: usize = 64;
const R_CROSS: usize = 96;

export class Regression {
  open(record: usize, row: usize, flags: i32): void {
    v128.store(record + R_MEAN, take(row, TARGET, flags));
    v128.store(record + R_SERIES_MEAN, take(row, SERIES_MEAN, flags));
    clearSum(record + R_SQUARES);
    clearSum(record + R_SERIES_SQUARES);
    clearSum(record + R_CROSS);
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    const mean = v128.load(record + R_MEAN);
    const seriesMean = v128.load(record + R_SERIES_MEAN);
    let squares = zero();
    let seriesSquares = zero();
    let cross = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const d0 = f64x2.sub(wherePresent(returnsAt(step, stride, 0, flags), seriesAt(series, 0, flags)), mean);
      const d1 = f64x2.sub(wherePresent(returnsAt(step, stride, 1, flags), seriesAt(series, 1, flags)), mean);
      const d2 = f64x2.sub(wherePresent(returnsAt(step, stride, 2, flags), seriesAt(series, 2, flags)), mean);
      const d3 = f64x2.sub(wherePresent(returnsAt(step, stride, 3, flags), seriesAt(series, 3, flags)), mean);
      const e0 = orZero(d0);
      const e1 = orZero(d1);
      const e2 = orZero(d2);
      const e3 = orZero(d3);
      const u0 = orZero(wherePresent(f64x2.sub(seriesAt(series, 0, flags), seriesMean), d0));
      const u1 = orZero(wherePresent(f64x2.sub(seriesAt(series, 1, flags), seriesMean), d1));
      const u2 = orZero(wherePresent(f64x2.sub(seriesAt(series, 2, flags), seriesMean), d2));
      const u3 = orZero(wherePresent(f64x2.sub(seriesAt(series, 3, flags), seriesMean), d3));
      squares = f64x2.add(squares, sum4(square(e0), square(e1), square(e2), square(e3)));
      seriesSquares = f64x2.add(seriesSquares, sum4(square(u0), square(u1), square(u2), square(u3)));
      cross = f64x2.add(cross, sum4(f64x2.mul(e0, u0), f64x2.mul(e1, u1), f64x2.mul(e2, u2), f64x2.mul(e3, u3)));
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_SQUARES, squares);
    addToSum(record + R_SERIES_SQUARES, seriesSquares);
    addToSum(record + R_CROSS, cross);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const squares = sumOf(record + R_SQUARES, flags);
    put(row, SQUARES, squares, flags);
    put(row, SERIES_SQUARES, sumOf(record + R_SERIES_SQUARES, flags), flags);
    put(row, CROSS, sumOf(record + R_CROSS, flags), flags);
    return squares;
  }
}
