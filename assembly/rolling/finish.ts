/**
 * From window sums to a measure. Every measure is a lower moment or its root, or an upper mean over that root. The
 * formulas run once for each return here, so they are those of src/measures/formulas.ts again, on two assets at a time.
 */
import { power } from "../power";
import { at, lane0, lane1, missing, pair, zero } from "../vector";

/** An empty sum gives 0, whatever its count. Any other needs a count above 0. */
function average(total: v128, count: v128): v128 {
  return v128.and(v128.or(f64x2.div(total, count), f64x2.le(count, zero())), f64x2.ne(total, zero()));
}

/** Unlike `power`, it overflows and underflows as it should. */
function exactPower(x: v128, order: f64): v128 {
  return pair(lane0(x) ** order, lane1(x) ** order);
}

/** Turns the sums at `lower` into their moment, or its root. With `deepest`, they were scaled by that. */
function toLower(
  order: f64,
  takesRoot: bool,
  ddof: f64,
  lower: usize,
  counts: usize,
  deepest: usize,
  end: usize,
): void {
  for (let offset: usize = 0; offset < end; offset += 16) {
    let value = average(v128.load(lower + offset), f64x2.sub(v128.load(counts + offset), f64x2.splat(ddof)));
    if (takesRoot && order == 2) value = f64x2.sqrt(value);
    v128.store(lower + offset, value);
  }
  const hasOtherRoot = takesRoot && order != 2 && order != 1;
  for (let offset: usize = 0; (deepest != 0 || hasOtherRoot) && offset < end; offset += 16) {
    const value = v128.load(lower + offset);
    if (deepest == 0) v128.store(lower + offset, inline.always(power(value, 1 / order)));
    else if (takesRoot)
      v128.store(lower + offset, f64x2.mul(v128.load(deepest + offset), exactPower(value, 1 / order)));
    else v128.store(lower + offset, f64x2.mul(value, exactPower(v128.load(deepest + offset), order)));
  }
}

/**
 * Writes `count` results for each asset. An address of 0 stands for a sum that the measure does not have. A window
 * needs `least` observations, and where `span` is not 0, one for each of its periods: `before` came before this run.
 */
export function finish(
  order: f64,
  takesRoot: bool,
  ddof: f64,
  scale: f64,
  lower: usize,
  lowerCounts: usize,
  deepest: usize,
  upper: usize,
  upperCounts: usize,
  observations: usize,
  least: f64,
  span: f64,
  before: f64,
  count: i32,
  resultsA: usize,
  resultsB: usize,
): void {
  toLower(order, takesRoot, ddof, lower, lowerCounts, deepest, at(0, 2 * count));
  const none = missing();
  for (let t = 0; t < count; t++) {
    let value = v128.load(at(lower, 2 * t));
    if (upper != 0) value = f64x2.div(average(v128.load(at(upper, 2 * t)), v128.load(at(upperCounts, 2 * t))), value);
    const needed = span == 0 ? least : max(least, min(span, before + f64(t + 1)));
    const isEnough = f64x2.ge(v128.load(at(observations, 2 * t)), f64x2.splat(needed));
    value = v128.bitselect(f64x2.mul(value, f64x2.splat(scale)), none, isEnough);
    v128.store64_lane(at(resultsA, t), value, 0);
    v128.store64_lane(at(resultsB, t), value, 1);
  }
}
