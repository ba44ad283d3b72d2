/** One asset's part in a portfolio. Arrays may be read one value past their end. */
import { absent, at, laneSum, negativePart, orZero, roundingError, withoutTies, zero } from "../vector";

/** Two returns minus their targets: 0 for a tie, NaN where either is missing. */
export function excessAt(returns: usize, series: usize, t: i32, target: f64, tolerance: f64): v128 {
  const d = f64x2.sub(f64x2.sub(v128.load(at(returns, t)), v128.load(at(series, t))), f64x2.splat(target));
  return v128.or(withoutTies(d, f64x2.splat(tolerance)), absent(d));
}

/** Adds the weighted excess to `portfolio`. A missing value leaves NaN there for good, which drops that period. */
export function addWeighted(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  weight: f64,
  portfolio: usize,
): void {
  for (let t = 0; t < periods; t += 2) {
    const part = f64x2.mul(inline.always(excessAt(returns, series, t, target, tolerance)), f64x2.splat(weight));
    v128.store(at(portfolio, t), f64x2.add(v128.load(at(portfolio, t)), part));
  }
}

/** Σ min(portfolio, 0)·excess over the periods that have both, with compensation. */
export function shortfallProduct(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  portfolio: usize,
): f64 {
  store<f64>(at(portfolio, periods), 0);
  let sum = zero();
  let lost = zero();
  for (let t = 0; t < periods; t += 2) {
    const excess = inline.always(excessAt(returns, series, t, target, tolerance));
    const term = orZero(f64x2.mul(negativePart(v128.load(at(portfolio, t))), excess));
    const next = f64x2.add(sum, term);
    lost = f64x2.add(lost, roundingError(sum, term, next));
    sum = next;
  }
  return laneSum(f64x2.add(sum, lost));
}
