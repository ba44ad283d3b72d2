/**
 * The means and co-moments of every window in O(1) a step. As in track.ts, a window is a suffix of one block and a prefix
 * of the next, so nothing is ever subtracted, and an outlier that has left leaves no trace. Each part grows by Welford's
 * update, measured from its own first value, and Chan's formula joins the two.
 */
import { at, mulAdd, present, square, zero } from "../vector";

/** A part's origin is its first observation: `value` if the part is still empty, and else `origin`. */
function originOf(origin: v128, value: v128, isThere: v128, n: v128): v128 {
  return v128.bitselect(value, origin, v128.and(isThere, f64x2.eq(n, zero())));
}

/** The distance of a value from a part's mean, or 0 if it is missing. */
function stepOf(value: v128, origin: v128, mean: v128, isThere: v128): v128 {
  return v128.and(f64x2.sub(f64x2.sub(value, origin), mean), isThere);
}

/** 1 / n, or 1 for none. */
function shareOf(n: v128): v128 {
  const one = f64x2.splat(1);
  return f64x2.div(one, f64x2.pmax(n, one));
}

// The arguments of the call under way.
let ys: usize = 0;
let xs: usize = 0;
let counts: usize = 0;
let meansY: usize = 0;
let meansX: usize = 0;
let squares: usize = 0;
let products: usize = 0;
let noise: f64 = 0;

/** The origins of the suffixes of the latest block. */
let suffixY = f64x2.splat(0);
let suffixX = f64x2.splat(0);

/**
 * Backwards over the block before the one from `start` to `end`, it leaves each suffix where the window that it starts
 * will end. Forwards over the block itself, it joins each prefix to that. `back` is the bytes of a window.
 */
function sweep(start: usize, end: usize, back: usize, isForward: bool): void {
  const one = f64x2.splat(1);
  let n = zero();
  let originY = n;
  let originX = n;
  let meanY = n;
  let meanX = n;
  let xx = n;
  let xy = n;
  for (let step: usize = 0, steps = isForward ? end - start : back; step < steps; step += 16) {
    const offset = isForward ? start + step : start + back - 16 - step;
    if (!isForward && offset < end) {
      v128.store(counts + offset, n);
      v128.store(meansY + offset, meanY);
      v128.store(meansX + offset, meanX);
      v128.store(squares + offset, xx);
      v128.store(products + offset, xy);
    }
    if (!isForward && start == 0) continue;

    const from = isForward ? offset : offset - back;
    const y = v128.load(ys + from);
    const x = v128.load(xs + from);
    const isThere = present(y);
    originY = originOf(originY, y, isThere, n);
    originX = originOf(originX, x, isThere, n);
    const before = n;
    n = f64x2.add(n, v128.and(one, isThere));
    const share = shareOf(n);
    const stepY = stepOf(y, originY, meanY, isThere);
    const stepX = stepOf(x, originX, meanX, isThere);
    const weighted = f64x2.mul(stepX, f64x2.mul(before, share));
    meanY = mulAdd(stepY, share, meanY);
    meanX = mulAdd(stepX, share, meanX);
    xx = mulAdd(weighted, stepX, xx);
    xy = mulAdd(weighted, stepY, xy);
    if (!isForward) continue;

    const earlier = v128.load(counts + offset);
    const all = f64x2.add(earlier, n);
    const ownShare = f64x2.div(n, f64x2.pmax(all, one));
    const isEmpty = f64x2.eq(earlier, zero());
    const baseY = v128.bitselect(originY, suffixY, isEmpty);
    const baseX = v128.bitselect(originX, suffixX, isEmpty);
    const gapY = f64x2.add(f64x2.sub(originY, baseY), f64x2.sub(meanY, v128.load(meansY + offset)));
    const gapX = f64x2.add(f64x2.sub(originX, baseX), f64x2.sub(meanX, v128.load(meansX + offset)));
    const between = f64x2.mul(gapX, f64x2.mul(earlier, ownShare));
    const centreX = f64x2.add(baseX, mulAdd(gapX, ownShare, v128.load(meansX + offset)));
    let spread = mulAdd(between, gapX, f64x2.add(xx, v128.load(squares + offset)));
    if (noise > 0) {
      const rounding = mulAdd(f64x2.abs(centreX), f64x2.splat(f64.EPSILON), f64x2.splat(noise));
      spread = v128.and(spread, f64x2.gt(spread, f64x2.mul(all, square(rounding))));
    }
    v128.store(counts + offset, all);
    v128.store(meansY + offset, f64x2.add(baseY, mulAdd(gapY, ownShare, v128.load(meansY + offset))));
    v128.store(meansX + offset, centreX);
    v128.store(squares + offset, spread);
    v128.store(products + offset, mulAdd(between, gapY, f64x2.add(xy, v128.load(products + offset))));
  }
  suffixY = originY;
  suffixX = originX;
}

/**
 * For the sample y and its partner x, which may be the same: the count, both means, Σ(x − x̄)² and Σ(x − x̄)(y − ȳ).
 * Where a series has come off the sample, `rounding` is that series' own, and a spread within rounding counts as 0.
 */
export function rollMoments(
  sample: usize,
  partner: usize,
  count: i32,
  window: i32,
  rounding: f64,
  countsAt: usize,
  meansYAt: usize,
  meansXAt: usize,
  squaresAt: usize,
  productsAt: usize,
): void {
  ys = sample;
  xs = partner;
  noise = rounding;
  counts = countsAt;
  meansY = meansYAt;
  meansX = meansXAt;
  squares = squaresAt;
  products = productsAt;
  const back = at(0, 2 * window);
  for (let start: usize = 0, last = at(0, 2 * count); start < last; start += back) {
    inline.always(sweep(start, min(start + back, last), back, false));
    inline.always(sweep(start, min(start + back, last), back, true));
  }
}
