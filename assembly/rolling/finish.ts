/**
 * From window sums to a measure. Every measure is a lower moment or its root, or an upper mean over that root. The
 * formulas run once for each return here, so they are those of src/measures/formulas.ts again, on two assets at a time.
 */
import { power } from "../power";
import { at, lane0, lane1, pair, zero } from "../vector";

/** An empty sum gives 0, whatever its count. Any other needs a count above 0. */
function average(total: v128, count: v128): v128 {
  return v128.and(v128.or(f64x2.div(total, count), f64x2.le(count, zero())), f64x2.ne(total, zero()));
}

/** Unlike `power`, it overflows and underflows as it should. */
function exactPower(x: v128, order: f64): v128 {
  return pair(lane0(x) ** order, lane1(x) ** order);
}

/** The moment, or its root, where that takes a power. With `deepest`, the sums were scaled by that. */
function withPowers(order: f64, takesRoot: bool, mean: v128, deepest: usize, offset: usize): v128 {
  if (deepest == 0) return takesRoot ? power(mean, 1 / order) : mean;
  const unit = v128.load(deepest + offset);
  return takesRoot ? f64x2.mul(unit, exactPower(mean, 1 / order)) : f64x2.mul(mean, exactPower(unit, order));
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
  const end = at(0, 2 * count);
  const lost = f64x2.splat(ddof);
  const hasPowers = deepest != 0 || (takesRoot && order != 1 && order != 2);
  // A call in the main loop would push its values out of the registers, so powers go first.
  for (let offset: usize = 0; hasPowers && offset < end; offset += 16) {
    const mean = average(v128.load(lower + offset), v128.load(lowerCounts + offset));
    v128.store(lower + offset, withPowers(order, takesRoot, mean, deepest, offset));
  }
  const isSquareRoot = takesRoot && order == 2;
  const scales = f64x2.splat(scale);
  const spans = f64x2.splat(span);
  const leasts = f64x2.splat(least);
  const one = f64x2.splat(1);
  let periods = f64x2.splat(before);
  for (let offset: usize = 0; offset < end; offset += 16) {
    let value = v128.load(lower + offset);
    if (!hasPowers) value = average(value, f64x2.sub(v128.load(lowerCounts + offset), lost));
    if (isSquareRoot) value = f64x2.sqrt(value);
    // An upper count of 0 comes with a sum of 0, which then gives 0 over any other count.
    if (upper != 0)
      value = f64x2.div(v128.load(upper + offset), f64x2.mul(value, f64x2.pmax(one, v128.load(upperCounts + offset))));
    periods = f64x2.add(periods, one);
    const isShort = f64x2.lt(v128.load(observations + offset), f64x2.pmax(leasts, f64x2.pmin(spans, periods)));
    // A mask of set bits is itself a NaN.
    value = v128.or(f64x2.mul(value, scales), isShort);
    v128.store64_lane(resultsA + (offset >> 1), value, 0);
    v128.store64_lane(resultsB + (offset >> 1), value, 1);
  }
}
