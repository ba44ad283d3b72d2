/** The mean of the series over the periods in which the asset has a return. */
import { SERIES_MEAN } from "../../../src/generated/columns";
import { missing, orZero, present, sum4, wherePresent, zero } from "../../vector";
import { put } from "../bank";
import { addToCount, addToSum, clearSum, countOf, sumOf } from "../record";
import { count4, has, PADDED, pad, periodsPerStep, ROWS, returnsAt, seriesAt } from "../step";
import { findOrigins } from "./origin";

const R_ORIGIN: usize = 0;
const R_OBSERVATIONS: usize = 16;
const R_SUM: usize = 32;

export class SeriesMean {
  open(record: usize, _row: usize, _flags: i32): void {
    v128.store(record + R_ORIGIN, zero());
    v128.store(record + R_OBSERVATIONS, zero());
    clearSum(record + R_SUM);
  }

  add(record: usize, step: usize, stride: usize, series: usize, periods: i32, flags: i32): bool {
    inline.always(findOrigins(record + R_ORIGIN, record + R_OBSERVATIONS, step, stride, series, periods, true, flags));
    const origin = v128.load(record + R_ORIGIN);
    let sum = zero();
    let observations = zero();
    for (let left = periods; left > 0; left -= periodsPerStep(flags)) {
      if (left < periodsPerStep(flags)) {
        step = inline.always(pad(step, stride, left, missing(), flags));
        stride = PADDED;
      }
      const d0 = f64x2.sub(wherePresent(seriesAt(series, 0, flags), returnsAt(step, stride, 0, flags)), origin);
      const d1 = f64x2.sub(wherePresent(seriesAt(series, 1, flags), returnsAt(step, stride, 1, flags)), origin);
      const d2 = f64x2.sub(wherePresent(seriesAt(series, 2, flags), returnsAt(step, stride, 2, flags)), origin);
      const d3 = f64x2.sub(wherePresent(seriesAt(series, 3, flags), returnsAt(step, stride, 3, flags)), origin);
      observations = count4(observations, present(d0), present(d1), present(d2), present(d3));
      sum = f64x2.add(sum, sum4(orZero(d0), orZero(d1), orZero(d2), orZero(d3)));
      step += has(flags, ROWS) ? 4 * stride : 64;
      series += periodsPerStep(flags) * 8;
    }
    addToSum(record + R_SUM, sum);
    addToCount(record + R_OBSERVATIONS, observations);
    return true;
  }

  close(record: usize, row: usize, flags: i32): v128 {
    const sum = sumOf(record + R_SUM, flags);
    const shift = f64x2.div(sum, countOf(record + R_OBSERVATIONS, flags));
    put(row, SERIES_MEAN, f64x2.add(v128.load(record + R_ORIGIN), shift), flags);
    return sum;
  }
}
