/** One period into an accumulator's sums, two assets at a time. */
import { addCompensated, at, laneMax, positivePart, present, set, square, zero } from "../vector";

/** The largest magnitude among the returns. */
export function peakOf(returns: usize, assets: i32): f64 {
  set(returns, assets, 0);
  let peak = zero();
  for (let i = 0; i < assets; i += 2) peak = f64x2.pmax(peak, f64x2.abs(v128.load(at(returns, i))));
  return laneMax(peak);
}

function count(counts: usize, mask: v128, one: v128): void {
  v128.store(counts, f64x2.add(v128.load(counts), v128.and(mask, one)));
}

/** `sums` holds the nine columns of src/accumulator/format.ts in their order, `stride` bytes apart. */
export function addPeriod(returns: usize, targets: usize, assets: i32, sums: usize, stride: usize): void {
  const one = f64x2.splat(1);
  for (let i = 0; i < assets; i += 2) {
    const excess = f64x2.sub(v128.load(at(returns, i)), v128.load(at(targets, i)));
    const shortfall = positivePart(f64x2.sub(zero(), excess));
    const first = at(sums, i);
    count(first, present(excess), one);
    count(first + stride, f64x2.lt(excess, zero()), one);
    count(first + 2 * stride, f64x2.gt(excess, zero()), one);
    inline.always(addCompensated(first + 3 * stride, first + 6 * stride, shortfall));
    inline.always(addCompensated(first + 4 * stride, first + 7 * stride, square(shortfall)));
    inline.always(addCompensated(first + 5 * stride, first + 8 * stride, positivePart(excess)));
  }
}
