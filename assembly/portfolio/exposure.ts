/** One asset's part in a portfolio. Arrays may be read and written up to eight values past their end. */
import {
  absent,
  at,
  lane0,
  laneMax,
  laneSum,
  negativePart,
  orZero,
  roundingError,
  set,
  sum4,
  withoutTies,
  zero,
} from "../vector";

/** Two returns minus their targets: NaN where either is missing, and with `ties`, 0 within the tolerance. */
export function excessOf(returns: v128, series: v128, target: v128, tolerance: v128, ties: bool): v128 {
  const d = f64x2.sub(f64x2.sub(returns, series), target);
  return ties ? v128.or(withoutTies(d, tolerance), absent(d)) : d;
}

function addPair(
  offset: usize,
  returns: usize,
  series: usize,
  target: v128,
  tolerance: v128,
  ties: bool,
  weight: v128,
  portfolio: usize,
): v128 {
  const values = v128.load(returns + offset);
  const excess = inline.always(excessOf(values, v128.load(series + offset), target, tolerance, ties));
  v128.store(portfolio + offset, f64x2.add(v128.load(portfolio + offset), f64x2.mul(excess, weight)));
  return f64x2.abs(values);
}

function addAs(
  returns: usize,
  series: usize,
  periods: i32,
  target: v128,
  tolerance: v128,
  ties: bool,
  weight: v128,
  portfolio: usize,
): f64 {
  let even = zero();
  let odd = zero();
  for (let offset: usize = 0, end = at(0, periods); offset < end; offset += 32) {
    even = f64x2.pmax(
      even,
      inline.always(addPair(offset, returns, series, target, tolerance, ties, weight, portfolio)),
    );
    odd = f64x2.pmax(
      odd,
      inline.always(addPair(offset + 16, returns, series, target, tolerance, ties, weight, portfolio)),
    );
  }
  const peak = f64x2.pmax(even, odd);
  return laneMax(peak);
}

/**
 * Adds the weighted excess to `portfolio`. A missing value leaves NaN there for good, which drops that period.
 * Returns the largest magnitude among the returns.
 */
export function addWeighted(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  weight: f64,
  portfolio: usize,
): f64 {
  memory.fill(at(returns, periods), 0, 32);
  const targets = f64x2.splat(target);
  const weights = f64x2.splat(weight);
  return tolerance > 0
    ? inline.always(addAs(returns, series, periods, targets, f64x2.splat(tolerance), true, weights, portfolio))
    : inline.always(addAs(returns, series, periods, targets, zero(), false, weights, portfolio));
}

/** Replaces each of the portfolio's excess returns with min(excess, 0), and a missing one with 0. Returns the count of the others. */
export function toShortfalls(portfolio: usize, periods: i32): i32 {
  let observations = 0;
  for (let t = 0; t < periods; t++) {
    const excess = v128.load64_splat(at(portfolio, t));
    observations += i32(!isNaN(lane0(excess)));
    set(portfolio, t, lane0(negativePart(excess)));
  }
  memory.fill(at(portfolio, periods), 0, 64);
  return observations;
}

function productAt(
  offset: usize,
  returns: usize,
  series: usize,
  target: v128,
  tolerance: v128,
  ties: bool,
  shortfalls: usize,
): v128 {
  const excess = inline.always(
    excessOf(v128.load(returns + offset), v128.load(series + offset), target, tolerance, ties),
  );
  return orZero(f64x2.mul(v128.load(shortfalls + offset), excess));
}

function productAs(
  returns: usize,
  series: usize,
  periods: i32,
  target: v128,
  tolerance: v128,
  ties: bool,
  shortfalls: usize,
): f64 {
  let sum = zero();
  let lost = zero();
  for (let from = 0; from < periods; from += 128) {
    let run = zero();
    for (let offset = at(0, from), end = at(0, min(from + 128, periods)); offset < end; offset += 64) {
      const a = inline.always(productAt(offset, returns, series, target, tolerance, ties, shortfalls));
      const b = inline.always(productAt(offset + 16, returns, series, target, tolerance, ties, shortfalls));
      const c = inline.always(productAt(offset + 32, returns, series, target, tolerance, ties, shortfalls));
      const d = inline.always(productAt(offset + 48, returns, series, target, tolerance, ties, shortfalls));
      run = f64x2.add(run, sum4(a, b, c, d));
    }
    const next = f64x2.add(sum, run);
    lost = f64x2.add(lost, roundingError(sum, run, next));
    sum = next;
  }
  return laneSum(f64x2.add(sum, lost));
}

/** Σ shortfall·excess over the periods that have both. Sums are plain over short runs, and compensated across them. */
export function shortfallProduct(
  returns: usize,
  series: usize,
  periods: i32,
  target: f64,
  tolerance: f64,
  shortfalls: usize,
): f64 {
  return tolerance > 0
    ? inline.always(productAs(returns, series, periods, f64x2.splat(target), f64x2.splat(tolerance), true, shortfalls))
    : inline.always(productAs(returns, series, periods, f64x2.splat(target), zero(), false, shortfalls));
}
