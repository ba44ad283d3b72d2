/**
 * Window sums in O(1) a step that never subtract, and so cannot drift.
 *
 * Periods fall into blocks as long as the window. A window is a suffix of the previous block plus a prefix of the
 * current one. The ring holds the previous block's suffix sums; each is replaced by a term of the current block once
 * it has been used, and a full ring is turned into suffix sums in place.
 *
 * A track holds this state between calls, and starts as zeros. A `window` of 0 expands from the start.
 */
import { PAIR_COUNTS, PAIR_SQUARES, TRACK_HEADER } from "../../src/kernel/constants";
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

/** How many of the `left` periods go into the next plain run. A run ends with its block. */
function stepsAhead(track: usize, left: i32, window: i32): i32 {
  return min(min(left, PLAIN_RUN), window == 0 ? PLAIN_RUN : window - load<i32>(track + POSITION));
}

function prefixOf(track: usize): v128 {
  return f64x2.add(v128.load(track + PREFIX), v128.load(track + LOST));
}

/** Adds a run to the prefix, or starts the next block if this one is full. */
function endRun(track: usize, run: v128, steps: i32, window: i32): void {
  const position = window == 0 ? 0 : load<i32>(track + POSITION) + steps;
  const full = window > 0 && position == window;
  if (full) inline.always(toSuffixSums(track, window));
  const before = v128.load(track + PREFIX);
  const after = f64x2.add(before, run);
  v128.store(track + PREFIX, full ? zero() : after);
  v128.store(track + LOST, full ? zero() : f64x2.add(v128.load(track + LOST), roundingError(before, run, after)));
  store<i32>(track + POSITION, full ? 0 : position);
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
  for (let done = 0; done < count; ) {
    const steps = stepsAhead(track, count - done, window);
    const base = prefixOf(track);
    let ring = slot(track, load<i32>(track + POSITION));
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
    inline.always(endRun(track, run, steps, window));
  }
  return peak;
}

/**
 * The full downside deviation, which is the usual request, in one loop with an asset in each lane. It overwrites both
 * runs of returns with their results, NaN below `least` observations, and returns the largest magnitude among them.
 * It needs two tracks. The second ring holds 1 for each observation; whole numbers subtract exactly.
 */
export function rollDeviations(
  returnsA: usize,
  returnsB: usize,
  targetA: f64,
  targetB: f64,
  series: usize,
  count: i32,
  window: i32,
  least: f64,
  scale: f64,
  track: usize,
  countTrack: usize,
): f64 {
  const targets = pair(targetA, targetB);
  const toCounts = countTrack - track;
  let observations = v128.load(countTrack + PREFIX);
  let peak = zero();
  for (let done = 0; done < count; ) {
    const steps = stepsAhead(track, count - done, window);
    const base = prefixOf(track);
    let ring = slot(track, load<i32>(track + POSITION));
    let run = zero();
    for (let offset = at(0, done), end = at(offset, steps); offset < end; offset += 8) {
      const values = v128.load64_lane(returnsB + offset, v128.load64_zero(returnsA + offset), 1);
      const excess = f64x2.sub(f64x2.sub(values, targets), v128.load64_splat(series + offset));
      const term = square(negativePart(excess));
      const arrived = v128.and(present(excess), f64x2.splat(1));
      peak = f64x2.pmax(peak, f64x2.abs(values));
      run = f64x2.add(run, term);
      observations = f64x2.add(observations, f64x2.sub(arrived, v128.load(ring + toCounts)));
      const squares = f64x2.add(f64x2.add(base, v128.load(ring, 16)), run);
      if (window > 0) {
        v128.store(ring, term);
        v128.store(ring + toCounts, arrived);
        ring += 16;
      }
      const enough = f64x2.ge(observations, f64x2.splat(least));
      let result = f64x2.splat(NaN);
      if (v128.any_true(enough)) {
        result = v128.bitselect(
          f64x2.mul(f64x2.sqrt(f64x2.div(squares, observations)), f64x2.splat(scale)),
          result,
          enough,
        );
      }
      v128.store64_lane(returnsA + offset, result, 0);
      v128.store64_lane(returnsB + offset, result, 1);
    }
    done += steps;
    inline.always(endRun(track, run, steps, window));
  }
  v128.store(countTrack + PREFIX, observations);
  return max(lane0(peak), lane1(peak));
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
