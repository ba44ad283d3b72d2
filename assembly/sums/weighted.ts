/**
 * Weighted sums over one asset's returns, two periods at a time. The loops take no gaps: a missing or infinite return
 * makes their result not finite, and the caller then closes the gaps. After an odd count comes a weight of 0.
 */
import { power } from "../power";
import { at, get, lane0, lane1, laneSum, mulAdd, set, zero } from "../vector";

/** Sums are plain over this many bytes of returns, so the error grows with the count of runs and not of periods. */
const RUN: usize = 4096;

function addTo(sums: usize, index: i32, run: v128): void {
  set(sums, index, get(sums, index) + laneSum(run));
}

/** The first period that has a return, or `count`. */
export function firstPresent(returns: usize, count: i32): i32 {
  let t = 0;
  while (t < count && isNaN(get(returns, t))) t++;
  return t;
}

/** Writes each return less its target, and its weight, for the periods that have both. Returns their count, or −1 for an infinite return. */
export function closeGaps(returns: usize, targets: usize, weights: usize, count: i32, excess: usize, kept: usize): i32 {
  let n = 0;
  for (let t = 0; t < count; t++) {
    if (abs(get(returns, t)) == Infinity) return -1;
    const value = get(returns, t) - get(targets, t);
    set(excess, n, value);
    set(kept, n, get(weights, t));
    n += i32(!isNaN(value));
  }
  return n;
}

/** Adds Σw and Σw·(r − origin) to `sums`, and returns the largest magnitude among the returns. */
export function addMean(returns: usize, weights: usize, count: i32, origin: f64, sums: usize): f64 {
  const origins = f64x2.splat(origin);
  let peak = zero();
  for (let offset: usize = 0, end = at(0, count); offset < end; ) {
    let total = zero();
    let sum = zero();
    for (const stop = min(offset + RUN, end); offset < stop; offset += 16) {
      const value = v128.load(returns + offset);
      const weight = v128.load(weights + offset);
      peak = f64x2.pmax(peak, f64x2.abs(value));
      total = f64x2.add(total, weight);
      sum = mulAdd(weight, f64x2.sub(value, origins), sum);
    }
    addTo(sums, 0, total);
    addTo(sums, 1, sum);
  }
  return max(lane0(peak), lane1(peak));
}

/** Adds Σw, and over the shortfalls Σw, Σw·s and Σw·s². With a `sign` of −1 they are those of the gains. */
export function addSide(
  returns: usize,
  weights: usize,
  count: i32,
  target: f64,
  tolerance: f64,
  sign: f64,
  sums: usize,
): void {
  const targets = f64x2.splat(target);
  const tolerances = f64x2.splat(tolerance);
  for (let offset: usize = 0, end = at(0, count); offset < end; ) {
    let total = zero();
    let side = zero();
    let sizes = zero();
    let squares = zero();
    for (const stop = min(offset + RUN, end); offset < stop; offset += 16) {
      const value = v128.load(returns + offset);
      const depth = sign > 0 ? f64x2.sub(targets, value) : f64x2.sub(value, targets);
      const weight = v128.load(weights + offset);
      const own = v128.and(weight, f64x2.gt(depth, tolerances));
      // 0·NaN and 0·∞ are NaN, so a bad return shows even where it is no shortfall.
      const size = f64x2.mul(own, depth);
      total = f64x2.add(total, weight);
      side = f64x2.add(side, own);
      sizes = f64x2.add(sizes, size);
      squares = mulAdd(size, depth, squares);
    }
    addTo(sums, 0, total);
    addTo(sums, 1, side);
    addTo(sums, 2, sizes);
    addTo(sums, 3, squares);
  }
}

/**
 * Adds Σw − Σw² / Σw times Σw, which is twice the sum over all pairs of weights, for all periods and for the shortfalls.
 * In that form nothing cancels where one weight dwarfs the others.
 */
export function addPairs(returns: usize, weights: usize, count: i32, target: f64, tolerance: f64, sums: usize): void {
  let total = zero();
  let pairs = zero();
  for (let t = 0; t < count; t++) {
    const both = f64x2.replace_lane(
      v128.load64_splat(at(weights, t)),
      1,
      get(weights, t) * f64(target - get(returns, t) > tolerance),
    );
    pairs = mulAdd(both, total, pairs);
    total = f64x2.add(total, both);
  }
  v128.store(sums, f64x2.add(pairs, pairs));
}

/** Writes the largest shortfall that has a weight, and Σw·(s / largest)^order. */
export function sumPowers(
  returns: usize,
  weights: usize,
  count: i32,
  target: f64,
  tolerance: f64,
  order: f64,
  sums: usize,
): void {
  let deepest: f64 = 0;
  for (let t = 0; t < count; t++)
    if (get(weights, t) > 0 && target - get(returns, t) > deepest) deepest = target - get(returns, t);
  let sum = zero();
  for (let t = 0; deepest > tolerance && t < count; t += 2) {
    const depth = f64x2.sub(f64x2.splat(target), v128.load(at(returns, t)));
    const share = f64x2.pmin(
      f64x2.splat(1),
      f64x2.div(v128.and(depth, f64x2.gt(depth, f64x2.splat(tolerance))), f64x2.splat(deepest)),
    );
    sum = mulAdd(v128.load(at(weights, t)), power(share, order), sum);
  }
  set(sums, 0, deepest);
  set(sums, 1, laneSum(sum));
}
