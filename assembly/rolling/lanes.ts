/** Steps on the samples of two assets, which lie side by side. */
import { log } from "../power";
import { at, get, set, wherePresent } from "../vector";

/** Gives each lane the benchmark, and leaves to both only the periods that both have. */
export function pairUp(sample: usize, benchmark: usize, count: i32, beside: usize): void {
  for (let t = 0; t < count; t++) {
    const other = v128.load64_splat(at(benchmark, t));
    const values = wherePresent(v128.load(at(sample, 2 * t)), other);
    v128.store(at(sample, 2 * t), values);
    v128.store(at(beside, 2 * t), wherePresent(other, values));
  }
}

/** Moves each lane's observations to the front, and writes their periods to `rows`. NaN fills the rest of both. */
export function closeLanes(sample: usize, beside: usize, count: i32, rows: usize): void {
  for (let lane = 0; lane < 2; lane++) {
    let kept = lane;
    for (let t = 0; t < count; t++) {
      const value = get(sample, 2 * t + lane);
      set(beside, kept, get(beside, 2 * t + lane));
      set(sample, kept, value);
      set(rows, kept, f64(t));
      kept += 2 * i32(!isNaN(value));
    }
    for (; kept < 2 * count; kept += 2) {
      set(sample, kept, NaN);
      set(rows, kept, NaN);
    }
  }
}

/** Moves one asset's results back to their periods, which lie in its lane of `rows`, with NaN between them. */
export function reopenLane(results: usize, rows: usize, count: i32): void {
  let next = count - 1;
  while (next >= 0 && isNaN(get(rows, 2 * next))) next--;
  for (let t = count - 1; t >= 0; t--)
    set(results, t, next >= 0 && get(rows, 2 * next) == f64(t) ? get(results, next--) : NaN);
}

/** It stands for the logarithm of 0. Sums of it stay finite, so compensation works on them, and no gain makes up for it. */
const RUIN: f64 = -1e290;

/** Turns simple returns into logarithmic ones, in place. */
export function toLogarithms(sample: usize, count: i32): void {
  const one = f64x2.splat(1);
  for (let next = sample; next < at(sample, 2 * count); next += 16) {
    const returns = v128.load(next);
    const factors = f64x2.add(one, returns);
    // What rounding 1 + r lost would be most of a tiny return.
    const lost = f64x2.div(f64x2.sub(returns, f64x2.sub(factors, one)), factors);
    const logs = v128.bitselect(
      f64x2.add(inline.always(log(factors)), lost),
      f64x2.splat(RUIN),
      f64x2.gt(returns, f64x2.neg(one)),
    );
    v128.store(next, wherePresent(logs, returns));
  }
}
