/**
 * Window sums in O(1) a step that never subtract, and so cannot drift. Each lane is an asset.
 *
 * Periods fall into blocks as long as the window. A window is a suffix of the previous block plus a prefix of the
 * current one. The ring holds the previous block's suffix sums; each is replaced by a term of the current block once
 * it has been used, and a full ring is turned into suffix sums in place.
 *
 * A track holds this state between calls, and starts as zeros. A `window` of 0 expands from the start.
 */
import { TRACK_HEADER } from "../../src/kernel/constants";
import { at, roundingError, zero } from "../vector";

export const PREFIX: usize = 0;
const LOST: usize = 16;
export const POSITION: usize = 32;

/** Sums are plain over this many terms, and compensated from one such run to the next. */
const PLAIN_RUN = 128;

export function slot(track: usize, position: i32): usize {
  return at(track, TRACK_HEADER + 2 * position);
}

function toSuffixSums(track: usize, window: i32): void {
  let total = zero();
  let lost = zero();
  for (let end = window; end > 1; end -= PLAIN_RUN) {
    const base = f64x2.add(total, lost);
    const stop = slot(track, max(end - PLAIN_RUN, 1));
    let run = zero();
    let next = slot(track, end - 1);
    // Two terms a step, because each addition to `run` must wait for the one before it.
    for (; next > stop; next -= 32) {
      const later = v128.load(next);
      v128.store(next, f64x2.add(base, f64x2.add(run, later)));
      run = f64x2.add(run, f64x2.add(later, v128.load(next - 16)));
      v128.store(next - 16, f64x2.add(base, run));
    }
    if (next == stop) {
      run = f64x2.add(run, v128.load(next));
      v128.store(next, f64x2.add(base, run));
    }
    const after = f64x2.add(total, run);
    lost = f64x2.add(lost, roundingError(total, run, after));
    total = after;
  }
}

/** How many of the `left` periods go into the next plain run. A run ends with its block. */
export function stepsAhead(track: usize, left: i32, window: i32): i32 {
  return min(min(left, PLAIN_RUN), window == 0 ? PLAIN_RUN : window - load<i32>(track + POSITION));
}

export function prefixOf(track: usize): v128 {
  return f64x2.add(v128.load(track + PREFIX), v128.load(track + LOST));
}

/** Adds a run to the prefix, or starts the next block if this one is full. */
export function endRun(track: usize, run: v128, steps: i32, window: i32): void {
  const position = window == 0 ? 0 : load<i32>(track + POSITION) + steps;
  const full = window > 0 && position == window;
  if (full) inline.always(toSuffixSums(track, window));
  const before = v128.load(track + PREFIX);
  const after = f64x2.add(before, run);
  v128.store(track + PREFIX, full ? zero() : after);
  v128.store(track + LOST, full ? zero() : f64x2.add(v128.load(track + LOST), roundingError(before, run, after)));
  store<i32>(track + POSITION, full ? 0 : position);
}
