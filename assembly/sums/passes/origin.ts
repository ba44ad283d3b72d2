/** A mean sums differences from its first observation, which makes the mean of a constant exact. */
import { at } from "../../vector";
import { has, ROWS, WITH_SERIES } from "../step";

function findOrigin(
  origin: usize,
  from: usize,
  step: usize,
  series: usize,
  periods: i32,
  ofSeries: bool,
  flags: i32,
): void {
  for (let period = 0; period < periods; period++) {
    const value = load<f64>(from + usize(period) * step);
    const beside = has(flags, WITH_SERIES) ? load<f64>(at(series, period)) : 0.0;
    if (!isNaN(value) && !isNaN(beside)) {
      store<f64>(origin, ofSeries ? beside : value);
      return;
    }
  }
}

/** Looks in a block for the first observation of each asset whose count at `observations` is still 0. */
export function findOrigins(
  origin: usize,
  observations: usize,
  block: usize,
  stride: usize,
  series: usize,
  periods: i32,
  ofSeries: bool,
  flags: i32,
): void {
  const first = load<i64>(observations);
  const second = load<i64>(observations, 8);
  if (has(flags, ROWS)) {
    if (first == 0) findOrigin(origin, block, stride, series, periods, ofSeries, flags);
    if (second == 0) findOrigin(origin + 8, block + 8, stride, series, periods, ofSeries, flags);
  } else if (first + second == 0) {
    findOrigin(origin, block, 8, series, periods, ofSeries, flags);
    v128.store(origin, v128.load64_splat(origin));
  }
}
