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
  square,
  zero,
} from "../vector";

const PREFIX: usize = 0;
const LOST: usize = 16;
const POSITION: usize = 32;

function slot(track: usize, position: i32): usize {
  return at(track, TRACK_HEADER + 2 * position);
}

function termsOf(kind: i32, excess: v128): v128 {
  const one = f64x2.splat(1);
  if (kind == PAIR_SQUARES) return f64x2.shuffle(v128.and(present(excess), one), square(negativePart(excess)), 0, 2);
  const sizes = positivePart(f64x2.shuffle(f64x2.neg(excess), excess, 0, 2));
  return kind == PAIR_COUNTS ? v128.and(f64x2.gt(sizes, zero()), one) : sizes;
}

function toSuffixSums(track: usize, window: i32): void {
  let sum = zero();
  let lost = zero();
  for (let next = slot(track, window - 1); next > slot(track, 0); next -= 16) {
    const term = v128.load(next);
    const after = f64x2.add(sum, term);
    lost = f64x2.add(lost, roundingError(sum, term, after));
    sum = after;
    v128.store(next, f64x2.add(sum, lost));
  }
}

/** Writes two window sums for each of `count` further periods. Returns the largest magnitude that it met. */
export function rollPair(
  kind: i32,
  returns: usize,
  targets: usize,
  count: i32,
  window: i32,
  track: usize,
  firsts: usize,
  seconds: usize,
): f64 {
  let prefix = v128.load(track + PREFIX);
  let lost = v128.load(track + LOST);
  let position = load<i32>(track + POSITION);
  let peak = zero();
  for (let t = 0; t < count; t++) {
    const value = v128.load64_splat(at(returns, t));
    const excess = f64x2.sub(value, v128.load64_splat(at(targets, t)));
    peak = f64x2.pmax(peak, f64x2.abs(f64x2.shuffle(value, excess, 0, 2)));
    const terms = inline.always(termsOf(kind, excess));
    const after = f64x2.add(prefix, terms);
    lost = f64x2.add(lost, roundingError(prefix, terms, after));
    prefix = after;
    const sums = f64x2.add(f64x2.add(prefix, lost), v128.load(slot(track, position), 16));
    v128.store64_lane(at(firsts, t), sums, 0);
    v128.store64_lane(at(seconds, t), sums, 1);
    if (window == 0) continue;
    v128.store(slot(track, position), terms);
    if (++position == window) {
      inline.always(toSuffixSums(track, window));
      position = 0;
      prefix = zero();
      lost = zero();
    }
  }
  v128.store(track + PREFIX, prefix);
  v128.store(track + LOST, lost);
  store<i32>(track + POSITION, position);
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
