/** Takes an asset's observations out from among its gaps, and puts results back between them. */
import { get, set } from "../vector";

/** Writes each return less its target, without the missing ones, and then NaN. Returns the largest magnitude of a return. */
export function closeGaps(returns: usize, targets: usize, count: i32, into: usize): f64 {
  let kept = 0;
  let peak: f64 = 0;
  for (let t = 0; t < count; t++) {
    const value = get(returns, t);
    const excess = value - get(targets, t);
    if (abs(value) > peak) peak = abs(value);
    set(into, kept, excess);
    kept += i32(!isNaN(excess));
  }
  for (; kept < count; kept++) set(into, kept, NaN);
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
