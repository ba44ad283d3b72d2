/** The full downside deviation, which is the usual request, in one loop with an asset in each lane. */
import { at, laneMax, missing, negativePart, pair, present, square, zero } from "../vector";
import { endRun, POSITION, PREFIX, prefixOf, slot, stepsAhead } from "./track";

/** One over the count, or NaN where that is too small. */
function shareOf(observations: v128, least: f64): v128 {
  return v128.bitselect(f64x2.div(f64x2.splat(1), observations), missing(), f64x2.ge(observations, f64x2.splat(least)));
}

/**
 * Overwrites both runs of returns with their results, NaN below `least` observations, and returns the largest magnitude
 * among them. The ring of `countTrack` holds a mask for each observation; whole numbers subtract exactly.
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
  const scales = f64x2.splat(scale);
  const toCounts = countTrack - track;
  let share = shareOf(v128.load(countTrack + PREFIX), least);
  let peak = zero();
  for (let done = 0; done < count; ) {
    const steps = stepsAhead(track, count - done, window);
    const base = prefixOf(track);
    let ring = slot(track, load<i32>(track + POSITION));
    let run = zero();
    for (let offset = at(0, done), end = at(offset, steps); offset < end; offset += 8) {
      const values = v128.load64_lane(returnsB + offset, v128.load64_zero(returnsA + offset), 1);
      let excess = f64x2.sub(values, targets);
      if (series != 0) excess = f64x2.sub(excess, v128.load64_splat(series + offset));
      const term = square(negativePart(excess));
      const arrived = present(excess);
      const departed = v128.load(ring + toCounts);
      peak = f64x2.pmax(peak, f64x2.abs(values));
      run = f64x2.add(run, term);
      // The count rarely changes. A division on every step would take turns with the root, and double its cost.
      if (v128.any_true(v128.xor(arrived, departed))) {
        const change = f64x2.sub(v128.and(arrived, f64x2.splat(1)), v128.and(departed, f64x2.splat(1)));
        const observations = f64x2.add(v128.load(countTrack + PREFIX), change);
        v128.store(countTrack + PREFIX, observations);
        if (window > 0) v128.store(ring + toCounts, arrived);
        share = inline.always(shareOf(observations, least));
      }
      const squares = f64x2.add(f64x2.add(base, v128.load(ring, 16)), run);
      v128.store(ring, term);
      if (window > 0) ring += 16;
      const result = f64x2.mul(f64x2.sqrt(f64x2.mul(squares, share)), scales);
      v128.store64_lane(returnsA + offset, result, 0);
      v128.store64_lane(returnsB + offset, result, 1);
    }
    done += steps;
    inline.always(endRun(track, run, steps, window));
  }
  return laneMax(peak);
}
