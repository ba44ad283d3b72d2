/** Passes over one asset's series that lead up to its influence series. */
import { get, set, TIE_SHARE } from "../vector";

/** Keeps the periods that have both a return and a target, in place for the returns. Returns their count. */
export function closeGaps(returns: usize, targets: usize, keptTargets: usize, periods: i32): i32 {
  let n = 0;
  for (let t = 0; t < periods; t++) {
    const value = get(returns, t);
    const target = get(targets, t);
    set(returns, n, value);
    set(keptTargets, n, target);
    n += i32(!isNaN(value + target));
  }
  return n;
}

/** Sums differences from the first value, with compensation, so the mean of a constant is exact. */
export function meanOf(values: usize, n: i32): f64 {
  const origin = get(values, 0);
  let sum = 0.0;
  let lost = 0.0;
  for (let t = 1; t < n; t++) {
    const term = get(values, t) - origin - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
  }
  return origin + sum / f64(n);
}

/** Returns minus their targets, or minus their mean, where a difference within rounding is a tie. */
export function toExcess(returns: usize, targets: usize, aroundMean: bool, n: i32, excess: usize): void {
  const mean = aroundMean ? meanOf(returns, n) : 0.0;
  let tolerance = 0.0;
  for (let t = 0; aroundMean && t < n; t++) tolerance = max(tolerance, TIE_SHARE * abs(get(returns, t)));
  for (let t = 0; t < n; t++) {
    const difference = get(returns, t) - (aroundMean ? mean : get(targets, t));
    set(excess, t, abs(difference) > tolerance ? difference : 0.0);
  }
}

/** Writes the means of s⁰, s¹ and s² over all periods to `moments`. */
export function shortfallMoments(excess: usize, n: i32, moments: usize): void {
  let below = 0;
  let shortfalls = 0.0;
  let squares = 0.0;
  for (let t = 0; t < n; t++) {
    const shortfall = max(-get(excess, t), 0.0);
    below += i32(shortfall > 0);
    shortfalls += shortfall;
    squares += shortfall * shortfall;
  }
  set(moments, 0, f64(below) / f64(n));
  set(moments, 1, shortfalls / f64(n));
  set(moments, 2, squares / f64(n));
}

/** Writes `a·s² + b·s + c·e`, less its mean, to `z`. Returns the mean of z². */
export function influence(excess: usize, n: i32, a: f64, b: f64, c: f64, z: usize): f64 {
  for (let t = 0; t < n; t++) {
    const e = get(excess, t);
    const shortfall = max(-e, 0.0);
    set(z, t, (a * shortfall + b) * shortfall + c * e);
  }
  const mean = meanOf(z, n);
  let squares = 0.0;
  for (let t = 0; t < n; t++) {
    const centred = get(z, t) - mean;
    set(z, t, centred);
    squares += centred * centred;
  }
  return squares / f64(n);
}

/** The sample autocorrelation at lag 1; 0 for a constant. */
export function autocorrelation(values: usize, n: i32): f64 {
  const mean = meanOf(values, n);
  let previous = 0.0;
  let products = 0.0;
  let squares = 0.0;
  for (let t = 0; t < n; t++) {
    const centred = get(values, t) - mean;
    products += centred * previous;
    squares += centred * centred;
    previous = centred;
  }
  return squares > 0 ? products / squares : 0.0;
}

/** Writes the n − 1 residuals of an AR(1) model with coefficient `rho`. */
export function prewhiten(z: usize, n: i32, rho: f64, residuals: usize): void {
  for (let t = 1; t < n; t++) set(residuals, t - 1, get(z, t) - rho * get(z, t - 1));
}
