import { at } from "../vector";

/**
 * Scales `count` values of two assets that lie side by side, and parts them. A window needs `least` observations, and
 * where `span` is not 0, one for each of its periods: `before` came before this run. Any other gives NaN.
 */
export function finish(
  values: usize,
  observations: usize,
  count: i32,
  scale: f64,
  least: f64,
  span: f64,
  before: f64,
  resultsA: usize,
  resultsB: usize,
): void {
  const scales = f64x2.splat(scale);
  const spans = f64x2.splat(span);
  const leasts = f64x2.splat(least);
  const one = f64x2.splat(1);
  let periods = f64x2.splat(before);
  for (let offset: usize = 0, end = at(0, 2 * count); offset < end; offset += 16) {
    periods = f64x2.add(periods, one);
    const isShort = f64x2.lt(v128.load(observations + offset), f64x2.pmax(leasts, f64x2.pmin(spans, periods)));
    // A mask of set bits is itself a NaN.
    const value = v128.or(f64x2.mul(v128.load(values + offset), scales), isShort);
    v128.store64_lane(resultsA + (offset >> 1), value, 0);
    v128.store64_lane(resultsB + (offset >> 1), value, 1);
  }
}
