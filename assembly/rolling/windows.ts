/**
 * Window sums in O(1) a step that never subtract, and so cannot drift.
 *
 * Periods fall into blocks as long as the window. A window is a suffix of the previous block plus a prefix of the
 * current one. The ring holds the previous block's suffix sums; each is replaced by a term of the current block once
 * it has been used, and a full ring is turned into suffix sums in place.
 *
 * A track holds this state between calls, and starts as zeros. A `window` of 0 expands from the start.
 */
import { PAIR_COUNTS, PAIR_SQUARES, TRACK_HEADER } from "../../src/kernel/layout";
import { power } from "../power";
import {
  at,
  get,
  lane0,
  lane1,
  negativePart,
  pair,
  positivePart,
  present,
  roundingError,
  set,
  square,
  zero,
} from "../vector";

const PREFIX: usize = 0;
const LOST: usize = 16;
const POSITION: usize = 32;

function slot(track: usize, position: i32): usize {
  return at(track, TRACK_HEADER + 2 * position);
}

/** Sums are plain over this many terms, and compensated from one such run to the next. */
const PLAIN_RUN = 128;

/** Writes the two terms of each period side by side. Returns the largest magnitude that it met. */
function writeTerms(kind: i32, returns: usize, targets: usize, count: i32, terms: usize): f64 {
  const one = f64x2.splat(1);
  let peak = zero();
  set(returns, count, NaN);
  for (let t = 0; t < count; t += 2) {
    const value = v128.load(at(returns, t));
    const excess = f64x2.sub(value, v128.load(at(targets, t)));
    peak = f64x2.pmax(peak, f64x2.abs(value));
    let first = positivePart(f64x2.neg(excess));
    let second = positivePart(excess);
    if (kind == PAIR_SQUARES) {
      second = square(negativePart(excess));
      first = v128.and(present(excess), one);
    } else if (kind == PAIR_COUNTS) {
      first = v128.and(f64x2.gt(first, zero()), one);
      second = v128.and(f64x2.gt(second, zero()), one);
    }
    v128.store(at(terms, 2 * t), f64x2.shuffle(first, second, 0, 2));
    v128.store(at(terms, 2 * t), f64x2.shuffle(first, second, 1, 3), 16);
  }
  return max(lane0(peak), lane1(peak));
}

function toSuffixSums(track: usize, window: i32): void {
  let total = zero();
  let lost = zero();
  for (let end = window; end > 1; end -= PLAIN_RUN) {
    const base = f64x2.add(total, lost);
    const stop = slot(track, max(end - PLAIN_RUN, 1));
    let run = zero();
    for (let next = slot(track, end - 1); next >= stop; next -= 16) {
      run = f64x2.add(run, v128.load(next));
      v128.store(next, f64x2.add(base, run));
    }
    const after = f64x2.add(total, run);
    lost = f64x2.add(lost, roundingError(total, run, after));
    total = after;
  }
}

/**
 * Writes two window sums for each of `count` further periods. Returns the largest magnitude among the returns.
 * `terms` is scratch space for 2 × count doubles.
 */
export function rollPair(
  kind: i32,
  returns: usize,
  targets: usize,
  count: i32,
  window: i32,
  track: usize,
  firsts: usize,
  seconds: usize,
  terms: usize,
): f64 {
  const peak =
    kind == PAIR_SQUARES
      ? inline.always(writeTerms(PAIR_SQUARES, returns, targets, count, terms))
      : writeTerms(kind, returns, targets, count, terms);
  const ringStep: usize = window == 0 ? 0 : 16;
  let prefix = v128.load(track + PREFIX);
  let lost = v128.load(track + LOST);
  let position = load<i32>(track + POSITION);
  for (let done = 0; done < count; ) {
    const steps = min(min(count - done, PLAIN_RUN), window == 0 ? PLAIN_RUN : window - position);
    const base = f64x2.add(prefix, lost);
    let ring = slot(track, position);
    let run = zero();
    for (let offset = at(0, done), end = at(offset, steps); offset < end; offset += 8) {
      const term = v128.load(terms + 2 * offset);
      run = f64x2.add(run, term);
      const sums = f64x2.add(f64x2.add(base, v128.load(ring, 16)), run);
      v128.store(ring, term);
      v128.store64_lane(firsts + offset, sums, 0);
      v128.store64_lane(seconds + offset, sums, 1);
      ring += ringStep;
    }
    done += steps;
    if (window > 0) position += steps;
    if (window > 0 && position == window) {
      inline.always(toSuffixSums(track, window));
      position = 0;
      prefix = zero();
      lost = zero();
    } else {
      const after = f64x2.add(prefix, run);
      lost = f64x2.add(lost, roundingError(prefix, run, after));
      prefix = after;
    }
  }
  v128.store(track + PREFIX, prefix);
  v128.store(track + LOST, lost);
  store<i32>(track + POSITION, position);
  return peak;
}

/**
 * The formula of the deviations, `scale·√(squares / divisor)`, two windows at a time, with NaN below `least`
 * observations. Here it runs once per return, and in JavaScript it would take longer than the sums.
 */
export function deviations(
  squares: usize,
  divisors: usize,
  observations: usize,
  count: i32,
  least: f64,
  scale: f64,
  out: usize,
): void {
  for (let t = 0; t < count; t += 2) {
    const enough = f64x2.ge(v128.load(at(observations, t)), f64x2.splat(least));
    let result = f64x2.splat(NaN);
    if (v128.any_true(enough)) {
      // An empty subset has squares of 0, so dividing by 1 gives the 0 that it stands for.
      const divisor = f64x2.pmax(v128.load(at(divisors, t)), f64x2.splat(1));
      const deviation = f64x2.mul(f64x2.sqrt(f64x2.div(v128.load(at(squares, t)), divisor)), f64x2.splat(scale));
      result = v128.bitselect(deviation, result, enough);
    }
    v128.store(at(out, t), result);
  }
}

/** Joins two pairs of (largest shortfall, Σ (shortfall / largest)^order). */
function join(a: v128, b: v128, order: f64): v128 {
  const larger = lane0(a) < lane0(b) ? b : a;
  const smaller = lane0(a) < lane0(b) ? a : b;
  if (lane0(smaller) == 0) return larger;
  const shrink = lane0(power(f64x2.splat(lane0(smaller) / lane0(larger)), order));
  return pair(lane0(larger), lane1(larger) + lane1(smaller) * shrink);
}

/** Like `rollPair`, for powers of any order. Each window is scaled by its own largest shortfall. */
export function rollPowers(
  order: f64,
  returns: usize,
  targets: usize,
  count: i32,
  window: i32,
  track: usize,
  deepest: usize,
  powers: usize,
): void {
  let prefix = v128.load(track + PREFIX);
  let position = load<i32>(track + POSITION);
  for (let t = 0; t < count; t++) {
    const shortfall = get(targets, t) - get(returns, t);
    const term = shortfall > 0 ? pair(shortfall, 1) : zero();
    prefix = join(prefix, term, order);
    const sums = join(prefix, v128.load(slot(track, position), 16), order);
    v128.store64_lane(at(deepest, t), sums, 0);
    v128.store64_lane(at(powers, t), sums, 1);
    if (window == 0) continue;
    v128.store(slot(track, position), term);
    if (++position == window) {
      for (let next = slot(track, window - 1); next > slot(track, 0); next -= 16) {
        v128.store(next, join(v128.load(next), v128.load(next, 16), order));
      }
      position = 0;
      prefix = zero();
    }
  }
  v128.store(track + PREFIX, prefix);
  store<i32>(track + POSITION, position);
}
