/** Quickselect, in expected linear time whatever the order of the values and however many are tied. */
import { at, get, set } from "../vector";

/** Moves the values below the pivot, or with `orEqual` up to it, to the front. Returns where they end. It has no branch to mispredict. */
function partition(start: usize, end: usize, pivot: f64, orEqual: bool): usize {
  let front = start;
  for (let next = start; next < end; next += 8) {
    const value = load<f64>(next);
    store<f64>(next, load<f64>(front));
    store<f64>(front, value);
    front += usize(orEqual ? value <= pivot : value < pivot) << 3;
  }
  return front;
}

/** The state of the pivots' random generator. It is reset for each sample, so results are repeatable. */
let state: u32 = 1;

export function restartRandom(): void {
  state = 1;
}

/** A place from 0 to `count` − 1. */
export function randomPlace(count: i32): i32 {
  state = state * 1664525 + 1013904223;
  return i32((u64(state) * u64(count)) >> 32);
}

/** Reorders the values, so that the one at `rank` has none larger before it and none smaller after it. Returns it. */
export function selectRank(values: usize, count: i32, rank: i32): f64 {
  const wanted = at(values, rank);
  let start = values;
  let end = at(values, count);
  while (end - start > 8) {
    const length = i32((end - start) >> 3);
    const a = get(start, randomPlace(length));
    const b = get(start, randomPlace(length));
    const c = get(start, randomPlace(length));
    const pivot = f64x2.extract_lane(medianOf(f64x2.splat(a), f64x2.splat(b), f64x2.splat(c)), 0);
    const below = inline.always(partition(start, end, pivot, false));
    if (wanted < below) end = below;
    else if (below > start) start = below;
    else {
      // The pivot is the lowest, so all its ties go at once.
      start = inline.always(partition(start, end, pivot, true));
      if (wanted < start) break;
    }
  }
  return load<f64>(wanted);
}

/** The mean of the values up to `rank`, once `selectRank` has put them first. Distances keep the mean of ties exact. */
export function meanUpTo(values: usize, rank: i32): f64 {
  let distances: f64 = 0;
  for (let i = 0; i < rank; i++) distances += get(values, i) - get(values, rank);
  return get(values, rank) + distances / f64(rank + 1);
}

/** The mean of the lowest values, up to `rank`. It reorders them, and first moves to the front those below a probed threshold. */
export function meanOfLowest(values: usize, count: i32, rank: i32): f64 {
  restartRandom();
  const probes = i32(sqrt(f64(count)));
  for (let i = 1; i < probes; i++) {
    const place = i * (count / probes);
    const value = get(values, place);
    set(values, place, get(values, i));
    set(values, i, value);
  }
  const threshold = selectRank(values, probes, min(i32((f64(rank) * f64(probes)) / f64(count)) + 2, probes - 1));
  const below = i32((partition(values, at(values, count), threshold, false) - values) >> 3);
  selectRank(values, below > rank ? below : count, rank);
  return meanUpTo(values, rank);
}

/** `pmin` and `pmax` are one instruction each, where the scalar `min` and `max` branch. */
function medianOf(a: v128, b: v128, c: v128): v128 {
  return f64x2.pmax(f64x2.pmin(a, b), f64x2.pmin(f64x2.pmax(a, b), c));
}

/** Swaps the lowest of the values from `from` on into that place, and returns it. */
export function bringLowest(values: usize, from: i32, count: i32): f64 {
  let place = from;
  let lowest = get(values, from);
  for (let i = from + 1; i < count; i++) {
    if (get(values, i) >= lowest) continue;
    place = i;
    lowest = get(values, i);
  }
  set(values, place, get(values, from));
  set(values, from, lowest);
  return lowest;
}
