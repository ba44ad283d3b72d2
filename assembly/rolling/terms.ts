/** The window sums behind any measure, one term at a time. Arrays hold two assets side by side. */
import {
  TERM_ABOVE,
  TERM_BELOW,
  TERM_EXCESS,
  TERM_GAIN,
  TERM_GAIN_SQUARES,
  TERM_OBSERVATIONS,
  TERM_POWER,
  TERM_SHORTFALL,
  TERM_SQUARES,
} from "../../src/kernel/constants";
import { power } from "../power";
import { at, laneMax, negativePart, orZero, pair, positivePart, present, square, zero } from "../vector";
import { endRun, POSITION, PREFIX, prefixOf, slot, stepsAhead } from "./track";

/** Puts the returns of two assets, less their targets, side by side. Returns the largest magnitude among the returns. */
export function toExcess(
  returnsA: usize,
  returnsB: usize,
  targetA: f64,
  targetB: f64,
  series: usize,
  count: i32,
  excess: usize,
): f64 {
  const targets = pair(targetA, targetB);
  let peak = zero();
  for (let offset: usize = 0, end = at(0, count); offset < end; offset += 8) {
    const values = v128.load64_lane(returnsB + offset, v128.load64_zero(returnsA + offset), 1);
    peak = f64x2.pmax(peak, f64x2.abs(values));
    v128.store(excess + 2 * offset, f64x2.sub(f64x2.sub(values, targets), v128.load64_splat(series + offset)));
  }
  return laneMax(peak);
}

/** Whether the square of some shortfall could underflow. */
export function hasTinyShortfall(excess: usize, count: i32): bool {
  let found = zero();
  for (let t = 0; t < count; t++) {
    const e = v128.load(at(excess, 2 * t));
    found = v128.or(found, v128.and(f64x2.lt(e, zero()), f64x2.gt(e, f64x2.splat(-1e-140))));
  }
  return v128.any_true(found);
}

function termOf(kind: i32, e: v128, one: v128, order: f64): v128 {
  if (kind == TERM_OBSERVATIONS) return v128.and(present(e), one);
  if (kind == TERM_BELOW) return v128.and(f64x2.lt(e, zero()), one);
  if (kind == TERM_ABOVE) return v128.and(f64x2.gt(e, zero()), one);
  if (kind == TERM_SHORTFALL) return positivePart(f64x2.sub(zero(), e));
  if (kind == TERM_SQUARES) return square(negativePart(e));
  if (kind == TERM_GAIN) return positivePart(e);
  if (kind == TERM_GAIN_SQUARES) return square(positivePart(e));
  return kind == TERM_EXCESS ? orZero(e) : inline.always(power(f64x2.abs(negativePart(e)), order));
}

function roll(kind: i32, order: f64, excess: usize, count: i32, window: i32, track: usize, sums: usize): void {
  const ringStep: usize = window == 0 ? 0 : 16;
  for (let done = 0; done < count; ) {
    const steps = stepsAhead(track, count - done, window);
    const base = prefixOf(track);
    let ring = slot(track, load<i32>(track + POSITION));
    let run = zero();
    for (let offset = at(0, 2 * done), end = at(offset, 2 * steps); offset < end; offset += 16) {
      const term = inline.always(termOf(kind, v128.load(excess + offset), zero(), order));
      run = f64x2.add(run, term);
      v128.store(sums + offset, f64x2.add(f64x2.add(base, v128.load(ring, 16)), run));
      v128.store(ring, term);
      ring += ringStep;
    }
    done += steps;
    inline.always(endRun(track, run, steps, window));
  }
}

/** Whole numbers subtract exactly, so a count needs no suffix sums. Its ring holds the terms themselves. */
function rollCount(kind: i32, excess: usize, count: i32, window: i32, track: usize, sums: usize): void {
  const one = f64x2.splat(1);
  let total = v128.load(track + PREFIX);
  let position = load<i32>(track + POSITION);
  for (let done = 0; done < count; ) {
    const steps = window == 0 ? count : min(count - done, window - position);
    let ring = slot(track, position);
    for (let offset = at(0, 2 * done), end = at(offset, 2 * steps); offset < end; offset += 16) {
      const term = inline.always(termOf(kind, v128.load(excess + offset), one, 0));
      total = f64x2.add(total, f64x2.sub(term, v128.load(ring)));
      v128.store(sums + offset, total);
      if (window == 0) continue;
      v128.store(ring, term);
      ring += 16;
    }
    done += steps;
    if (window > 0) position = (position + steps) % window;
  }
  v128.store(track + PREFIX, total);
  store<i32>(track + POSITION, position);
}

/** Writes the window sums of one term for `count` further periods. Each kind gets a loop of its own. */
export function rollTerm(
  kind: i32,
  order: f64,
  excess: usize,
  count: i32,
  window: i32,
  track: usize,
  sums: usize,
): void {
  if (kind == TERM_OBSERVATIONS) inline.always(rollCount(TERM_OBSERVATIONS, excess, count, window, track, sums));
  else if (kind == TERM_BELOW) inline.always(rollCount(TERM_BELOW, excess, count, window, track, sums));
  else if (kind == TERM_ABOVE) inline.always(rollCount(TERM_ABOVE, excess, count, window, track, sums));
  else if (kind == TERM_SHORTFALL) inline.always(roll(TERM_SHORTFALL, 0, excess, count, window, track, sums));
  else if (kind == TERM_SQUARES) inline.always(roll(TERM_SQUARES, 0, excess, count, window, track, sums));
  else if (kind == TERM_GAIN) inline.always(roll(TERM_GAIN, 0, excess, count, window, track, sums));
  else if (kind == TERM_GAIN_SQUARES) inline.always(roll(TERM_GAIN_SQUARES, 0, excess, count, window, track, sums));
  else if (kind == TERM_EXCESS) inline.always(roll(TERM_EXCESS, 0, excess, count, window, track, sums));
  else inline.always(roll(TERM_POWER, order, excess, count, window, track, sums));
}
