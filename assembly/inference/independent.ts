/** The variance of an influence series, which is all that IFiid needs. It overwrites the value after the last return. */
import {
  addCompensated,
  at,
  get,
  laneCount,
  laneMax,
  laneSum,
  mulAdd,
  positivePart,
  present,
  set,
  TIE_SHARE,
  withoutTies,
  zero,
} from "../vector";

// The entries of `moments`.
const FREQUENCY = 0;
const POTENTIAL = 1;
const VARIANCE = 2;
const EXCESS = 3;
const OBSERVATIONS = 4;
/** Scratch space for five compensated sums of two lanes. */
const SUMS = 6;

/** Sums are plain over this many periods, and compensated across such runs. */
const RUN = 256;

function addRun(moments: usize, index: i32, run: v128): void {
  const sum = at(moments, SUMS + 4 * index);
  inline.always(addCompensated(sum, sum + 16, run));
}

/** Returns one compensated sum, and resets it to 0. */
function takeSum(moments: usize, index: i32): f64 {
  const sum = at(moments, SUMS + 4 * index);
  const total = laneSum(f64x2.add(v128.load(sum), v128.load(sum, 16)));
  v128.store(sum, zero());
  v128.store(sum, zero(), 16);
  return total;
}

/** Writes the mean of returns without gaps, and the tolerance for ties with it, to `moments`. A gap gives NaN. */
export function centreOf(returns: usize, periods: i32, moments: usize): void {
  const origin = v128.load64_splat(returns);
  set(returns, periods, get(returns, 0));
  let peak = zero();
  for (let from = 0; from < periods; from += RUN) {
    let sum = zero();
    for (let offset = at(0, from), end = at(0, min(from + RUN, periods)); offset < end; offset += 16) {
      sum = f64x2.add(sum, f64x2.sub(v128.load(returns + offset), origin));
      peak = f64x2.pmax(peak, f64x2.abs(v128.load(returns + offset)));
    }
    inline.always(addRun(moments, 0, sum));
  }
  set(moments, 0, get(returns, 0) + takeSum(moments, 0) / periods);
  set(moments, 1, TIE_SHARE * laneMax(peak));
}

/**
 * Writes each return less its target and `centre` to `excess`, with 0 within the `tolerance` and for a gap. Writes
 * the means of s⁰, s, s² and e, and the count of observations, to `moments`, whose further entries must be 0.
 */
export function excessMoments(
  returns: usize,
  targets: usize,
  periods: i32,
  centre: f64,
  tolerance: f64,
  excess: usize,
  moments: usize,
): void {
  set(returns, periods, NaN);
  const centres = f64x2.splat(centre);
  const tolerances = f64x2.splat(tolerance);
  let below = zero();
  let observations = zero();
  for (let from = 0; from < periods; from += RUN) {
    let shortfalls = zero();
    let squares = zero();
    let sum = zero();
    for (let offset = at(0, from), end = at(0, min(from + RUN, periods)); offset < end; offset += 16) {
      const d = f64x2.sub(f64x2.sub(v128.load(returns + offset), v128.load(targets + offset)), centres);
      const e = withoutTies(d, tolerances);
      const isBelow = f64x2.lt(e, zero());
      const s = v128.and(e, isBelow);
      v128.store(excess + offset, e);
      below = i64x2.sub(below, isBelow);
      shortfalls = f64x2.sub(shortfalls, s);
      squares = mulAdd(s, s, squares);
      sum = f64x2.add(sum, e);
      observations = i64x2.sub(observations, present(d));
    }
    inline.always(addRun(moments, POTENTIAL, shortfalls));
    inline.always(addRun(moments, VARIANCE, squares));
    inline.always(addRun(moments, EXCESS, sum));
  }
  set(excess, periods, NaN);
  const n = laneCount(observations);
  set(moments, FREQUENCY, laneCount(below) / n);
  for (let i = POTENTIAL; i < OBSERVATIONS; i++) set(moments, i, takeSum(moments, i) / n);
  set(moments, OBSERVATIONS, n);
}

/** The variance of `a·s² + b·s + c·e`, after `excessMoments`. */
export function influenceVariance(excess: usize, periods: i32, a: f64, b: f64, c: f64, moments: usize): f64 {
  const mean = f64x2.splat(a * get(moments, VARIANCE) + b * get(moments, POTENTIAL) + c * get(moments, EXCESS));
  const ofSquares = f64x2.splat(a);
  const ofShortfall = f64x2.splat(b);
  const ofExcess = f64x2.splat(c);
  for (let from = 0; from < periods; from += RUN) {
    let sum = zero();
    let squares = zero();
    for (let offset = at(0, from), end = at(0, min(from + RUN, periods)); offset < end; offset += 16) {
      const e = v128.load(excess + offset);
      const s = positivePart(f64x2.sub(zero(), e));
      const z = v128.and(
        f64x2.sub(mulAdd(mulAdd(ofSquares, s, ofShortfall), s, f64x2.mul(ofExcess, e)), mean),
        present(e),
      );
      sum = f64x2.add(sum, z);
      squares = mulAdd(z, z, squares);
    }
    inline.always(addRun(moments, 0, sum));
    inline.always(addRun(moments, 1, squares));
  }
  // What is left of the mean is rounding. Taking it out makes the variance of a constant exactly 0.
  const n = get(moments, OBSERVATIONS);
  const rest = takeSum(moments, 0) / n;
  return max(takeSum(moments, 1) / n - rest * rest, 0);
}
