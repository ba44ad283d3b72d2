/** Finds spikes and long gaps in one asset's prices. */
import { at, get, laneMax, laneMin } from "../vector";

/** A slip of the decimal point moves a price by this factor or more. The last digits allow for rounding. */
const JUMP: f64 = 9.999999999;
/** A price has come back if one of this many later ones lies within a factor of two of the one before the jump. */
const SOON = 10;

function isApart(a: f64, b: f64, factor: f64): bool {
  return a >= factor * b || b >= factor * a;
}

function comesBack(prices: usize, jump: i32, count: i32, before: f64): bool {
  for (let t = jump + 1, seen = 0; t < count && seen < SOON; t++) {
    if (isNaN(get(prices, t))) continue;
    if (!isApart(get(prices, t), before, 2)) return true;
    seen++;
  }
  return false;
}

/** The first period from `from` on whose price jumps and comes back, or −1. */
export function firstSpike(prices: usize, from: i32, count: i32): i32 {
  // Rules spikes out first by the range of the prices, which is quick. `pmin` and `pmax` skip a NaN.
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(0);
  for (let t = 0; t < count; t += 4) {
    const first = v128.load(at(prices, min(t, max(count - 2, 0))));
    const second = v128.load(at(prices, min(t + 2, max(count - 2, 0))));
    lowest = f64x2.pmin(lowest, f64x2.pmin(f64x2.pmin(f64x2.splat(Infinity), first), second));
    highest = f64x2.pmax(highest, f64x2.pmax(f64x2.pmax(f64x2.splat(0), first), second));
  }
  if (laneMax(highest) < JUMP * laneMin(lowest)) return -1;

  let before: f64 = NaN;
  for (let t = 0; t < count; t++) {
    const price = get(prices, t);
    if (isNaN(price)) continue;
    const jumps = isApart(price, before, JUMP) && price > 0;
    if (jumps && t >= from && comesBack(prices, t, count, before)) return t;
    before = price;
  }
  return -1;
}

/** The period that ends the longest time between two prices, or 0. Neighbouring periods count only beyond `closure`. */
export function longestBridge(prices: usize, times: usize, count: i32, closure: f64): i32 {
  let longest: f64 = 0;
  let end = 0;
  let latest: f64 = NaN;
  for (let t = 0; t < count; t++) {
    if (isNaN(get(prices, t))) continue;
    const spacing = get(times, t) - latest;
    latest = get(times, t);
    if (spacing > longest && (spacing > closure || isNaN(get(prices, t - 1)))) {
      longest = spacing;
      end = t;
    }
  }
  return end;
}

/** The count of spacings between prices that are shorter than `limit`, less the count of the others. */
export function leadOfShorter(prices: usize, times: usize, count: i32, limit: f64): i32 {
  let lead = 0;
  let latest: f64 = NaN;
  for (let t = 0; t < count; t++) {
    if (isNaN(get(prices, t))) continue;
    const spacing = get(times, t) - latest;
    latest = get(times, t);
    lead += i32(spacing < limit) - i32(spacing >= limit);
  }
  return lead;
}
