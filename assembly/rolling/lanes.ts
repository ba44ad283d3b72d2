/** Steps on the samples of two assets, which lie side by side. */
import { log } from "../power";
import { at, wherePresent } from "../vector";

/** Gives each lane its benchmark, and leaves to both only the periods that both have. */
export function pairUp(sample: usize, benchmarkA: usize, benchmarkB: usize, count: i32, beside: usize): void {
  for (let t = 0; t < count; t++) {
    const other = v128.load64_lane(at(benchmarkB, t), v128.load64_zero(at(benchmarkA, t)), 1);
    const values = wherePresent(v128.load(at(sample, 2 * t)), other);
    v128.store(at(sample, 2 * t), values);
    v128.store(at(beside, 2 * t), wherePresent(other, values));
  }
}

/** A finite stand-in for the logarithm of 0. Compensated sums still work with it, and no gain can offset it. */
const RUIN: f64 = -1e290;

/** Turns simple returns into logarithmic ones, in place. */
export function toLogarithms(sample: usize, count: i32): void {
  const one = f64x2.splat(1);
  for (let next = sample; next < at(sample, 2 * count); next += 16) {
    const returns = v128.load(next);
    const factors = f64x2.add(one, returns);
    // Adds back what rounding lost in 1 + r, which is most of a tiny return.
    const lost = f64x2.div(f64x2.sub(returns, f64x2.sub(factors, one)), factors);
    const logs = v128.bitselect(
      f64x2.add(inline.always(log(factors)), lost),
      f64x2.splat(RUIN),
      f64x2.gt(returns, f64x2.neg(one)),
    );
    v128.store(next, wherePresent(logs, returns));
  }
}
