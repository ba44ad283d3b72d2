/**
 * Quantiles and the mean of a tail, without sorting. A few probes of the sample give a threshold that the tail very
 * likely lies below. One pass keeps what does, and the selection runs on that.
 */
import { BEST, QUANTILE, RANGE_RATIO, TAIL_MEAN, WORST } from "../../src/generated/columns";
import { positionOf } from "../quantile";
import { countOf, setStatistic, twoAt, valuesOf } from "../sample";
import { at, get, laneMax, laneMin, set } from "../vector";
import { bringLowest, meanUpTo, randomPlace, restartRandom, selectRank } from "./select";

/** A shorter sample, or a larger share of one, is selected from whole. */
const LEAST_FILTERED = 64;
const LARGEST_SHARE: f64 = 0.4;

/** Estimates a threshold for the tail from stratified random probes, which no seasonal pattern can mislead. */
function thresholdOf(values: usize, count: i32, sign: f64, share: f64, work: usize): f64 {
  const probes = min(count >> 2, i32(2 * sqrt(f64(count))));
  const part = count / probes;
  for (let i = 0; i < probes; i++) set(work, i, sign * get(values, i * part + randomPlace(part)));
  const expected = share * f64(probes);
  return selectRank(work, probes, min(i32(expected + 2 * sqrt(expected) + 1.5), probes - 1));
}

/** Appends a value if it is under the threshold. It always stores, since a branch would often be mispredicted. */
function keep(value: f64, threshold: f64, into: usize): usize {
  store<f64>(into, value);
  return into + (usize(value < threshold) << 3);
}

function keepBelow(values: usize, count: i32, sign: f64, threshold: f64, work: usize): i32 {
  let into = work;
  for (let next = values, end = at(values, count & ~3); next < end; next += 32) {
    into = keep(sign * load<f64>(next), threshold, into);
    into = keep(sign * load<f64>(next, 8), threshold, into);
    into = keep(sign * load<f64>(next, 16), threshold, into);
    into = keep(sign * load<f64>(next, 24), threshold, into);
  }
  for (let t = count & ~3; t < count; t++) into = keep(sign * get(values, t), threshold, into);
  return i32((into - work) >> 3);
}

/** Copies at least the `needed` lowest of the values times `sign` to `work`, and none but the lowest. Returns their count. */
function gatherLowest(values: usize, count: i32, sign: f64, needed: i32, work: usize): i32 {
  restartRandom();
  const share = f64(needed) / f64(count);
  if (count >= LEAST_FILTERED && share <= LARGEST_SHARE) {
    const threshold = thresholdOf(values, count, sign, share, work);
    let kept = keepBelow(values, count, sign, threshold, work);
    // In a series that is mostly zeros, the threshold's ties make up the rest.
    for (let t = 0; kept < needed && t < count; t++) {
      set(work, kept, threshold);
      kept += i32(sign * get(values, t) == threshold);
    }
    if (kept >= needed) return kept;
  }
  return keepBelow(values, count, sign, Infinity, work);
}

/** How many of the lowest values the quantile at this position needs. */
function neededFor(position: f64): i32 {
  return i32(ceil(position)) + 1;
}

/** The quantile at `position` of the lowest values. It leaves the values up to that position at the front. */
function quantileAt(lowest: usize, count: i32, position: f64): f64 {
  const rank = i32(position);
  const low = selectRank(lowest, count, rank);
  return position > f64(rank) ? low + (position - f64(rank)) * (bringLowest(lowest, rank + 1, count) - low) : low;
}

/** The quantile `share`, and the mean of the values up to its position. `work` has room for one sample. */
export function tails(first: usize, assets: i32, share: f64, work: usize): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const count = countOf(row);
    if (count == 0) continue;
    const position = positionOf(count, share);
    setStatistic(
      row,
      QUANTILE,
      quantileAt(work, gatherLowest(valuesOf(row), count, 1, neededFor(position), work), position),
    );
    setStatistic(row, TAIL_MEAN, meanUpTo(work, i32(position)));
  }
  return true;
}

/** The distance from the 1% to the 99% quantile, over that between the quartiles. */
export function rangeRatios(first: usize, assets: i32, work: usize): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const count = countOf(row);
    const quartile = positionOf(count, 0.25);
    let inner: f64 = 0;
    let outer: f64 = 0;
    // An upper quantile is a lower one of the negated values.
    for (let sign: f64 = -1; count > 0 && sign <= 1; sign += 2) {
      inner -= quantileAt(work, gatherLowest(valuesOf(row), count, sign, neededFor(quartile), work), quartile);
      outer -= quantileAt(work, neededFor(quartile), positionOf(count, 0.01));
    }
    setStatistic(row, RANGE_RATIO, outer / inner);
  }
  return true;
}

/** The highest and the lowest value. */
export function extremes(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const any = v128.load64_splat(values);
    let highest = any;
    let lowest = any;
    for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; offset += 16) {
      const two = twoAt(values, offset, end, any);
      highest = f64x2.pmax(highest, two);
      lowest = f64x2.pmin(lowest, two);
    }
    setStatistic(row, BEST, laneMax(highest));
    setStatistic(row, WORST, laneMin(lowest));
  }
  return true;
}
