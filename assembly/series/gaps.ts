/** Takes an asset's observations out from among its gaps, and puts results back between them. */
import { absent, at, get, set } from "../vector";

/**
 * Takes the targets off the returns, and moves to the front those that have a target and a value `beside` them. Those
 * values go to `keptBeside`, and NaN fills the rest of both. Returns the largest magnitude of a return.
 */
export function closeGaps(returns: usize, targets: usize, beside: usize, count: i32, keptBeside: usize): f64 {
  let kept = 0;
  let peak: f64 = 0;
  for (let t = 0; t < count; t++) {
    const value = get(returns, t);
    const excess = value - get(targets, t);
    if (abs(value) > peak) peak = abs(value);
    set(returns, kept, excess);
    set(keptBeside, kept, get(beside, t));
    kept += i32(!isNaN(excess + get(beside, t)));
  }
  for (; kept < count; kept++) {
    set(returns, kept, NaN);
    set(keptBeside, kept, NaN);
  }
  return peak;
}

/** Replaces each return that has a target with the next of `results`, and the others with NaN. */
export function reopenGaps(returns: usize, targets: usize, count: i32, results: usize): void {
  for (let t = 0, next = 0; t < count; t++) {
    const isGap = isNaN(get(returns, t) - get(targets, t));
    set(returns, t, select<f64>(NaN, get(results, next), isGap));
    next += i32(!isGap);
  }
}

/** Gives each period within an asset's life its latest price. */
export function carryForward(prices: usize, count: i32): void {
  while (count > 0 && isNaN(get(prices, count - 1))) count--;
  for (let t = 1; t < count; t++) if (isNaN(get(prices, t))) set(prices, t, get(prices, t - 1));
}

/** Writes the latest price at each of `count` ascending rows. */
export function takeLatest(prices: usize, rows: usize, count: i32, into: usize): void {
  let latest: f64 = NaN;
  for (let i = 0, t = 0; i < count; i++) {
    for (const row = i32(get(rows, i)); t <= row; t++) if (!isNaN(get(prices, t))) latest = get(prices, t);
    set(into, i, latest);
  }
}

/** The first row from `from` on that has a value, or with `wantsGap`, that has none. It is `count` if there is no such row. */
function nextEdge(values: usize, from: i32, count: i32, wantsGap: bool): i32 {
  let t = from;
  for (; t + 8 <= count; t += 8) {
    const a = absent(v128.load(at(values, t)));
    const b = absent(v128.load(at(values, t), 16));
    const c = absent(v128.load(at(values, t), 32));
    const d = absent(v128.load(at(values, t), 48));
    const anyGap = v128.or(v128.or(a, b), v128.or(c, d));
    const allGaps = v128.and(v128.and(a, b), v128.and(c, d));
    if (wantsGap ? v128.any_true(anyGap) : !i64x2.all_true(allGaps)) break;
  }
  while (t < count && isNaN(get(values, t)) != wantsGap) t++;
  return t;
}

/**
 * Moves the values that are not NaN together, from the first of them on. For each run of them, `bounds` gets its first
 * row and the row after it. Returns the count of bounds.
 */
export function closeRuns(values: usize, count: i32, bounds: usize): i32 {
  let found = 0;
  for (let t = 0, end = 0; t < count; ) {
    const start = inline.always(nextEdge(values, t, count, false));
    t = inline.always(nextEdge(values, start, count, true));
    if (t == start) break;
    if (found == 0) end = start;
    else memory.copy(at(values, end), at(values, start), at(0, t - start));
    end += t - start;
    set(bounds, found++, f64(start));
    set(bounds, found++, f64(t));
  }
  return found;
}
