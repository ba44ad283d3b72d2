/** Takes an asset's observations out from among its gaps, and puts results back between them. */
import { get, set } from "../vector";

/**
 * Takes the targets off the returns, and moves to the front those that have a target and a value `beside` them. Those
 * values go to `keptBeside`, and NaN fills the rest of both. Returns the largest magnitude of a return.
 */
export function closeGaps(returns: usize, targets: usize, beside: usize, count: i32, keptBeside: usize): f64 {
  let kept = 0;
  let peak: f64 = 0;
  for (let t = 0; t < count; t++) {
    const value = get(returns, t);
    const excess = value - get(targets, t);
    if (abs(value) > peak) peak = abs(value);
    set(returns, kept, excess);
    set(keptBeside, kept, get(beside, t));
    kept += i32(!isNaN(excess + get(beside, t)));
  }
  for (; kept < count; kept++) {
    set(returns, kept, NaN);
    set(keptBeside, kept, NaN);
  }
  return peak;
}

/** Replaces each return that has a target with the next of `results`, and the others with NaN. */
export function reopenGaps(returns: usize, targets: usize, count: i32, results: usize): void {
  for (let t = 0, next = 0; t < count; t++) {
    const isGap = isNaN(get(returns, t) - get(targets, t));
    set(returns, t, select<f64>(NaN, get(results, next), isGap));
    next += i32(!isGap);
  }
}

/** Gives each period within an asset's life its latest price. */
export function carryForward(prices: usize, count: i32): void {
  while (count > 0 && isNaN(get(prices, count - 1))) count--;
  for (let t = 1; t < count; t++) if (isNaN(get(prices, t))) set(prices, t, get(prices, t - 1));
}

/** Writes the latest price at each of `count` ascending rows. */
export function takeLatest(prices: usize, rows: usize, count: i32, into: usize): void {
  let latest: f64 = NaN;
  for (let i = 0, t = 0; i < count; i++) {
    for (const row = i32(get(rows, i)); t <= row; t++) if (!isNaN(get(prices, t))) latest = get(prices, t);
    set(into, i, latest);
  }
}
