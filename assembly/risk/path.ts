/**
 * The growth of an asset's value, and its trough: the lowest that the value lies against its peak.
 *
 * The value over its peak follows d = min(1, d·(1 + r)), which needs no division but must wait for the step before it.
 * So four stretches of the sample run at once, each from a value of 1, and are joined afterwards.
 */
import { DOUBLINGS, GROWTH, TROUGH } from "../../src/generated/columns";
import { factorOf, times, unit } from "../compounding";
import { countOf, setStatistic, valuesOf } from "../sample";
import { at, get, lane0, lane1 } from "../vector";

const LONGEST_STRETCH = 256;
/** Stretches whose values stay between this and its inverse can be multiplied safely. */
const SMALLEST: f64 = 1e-70;

// The path so far. The growth is `growth`·2^`doublings`, so it neither overflows nor underflows.
let growth: f64 = 0;
let doublings: f64 = 0;
let overPeak: f64 = 0;
let trough: f64 = 0;

/** Moves the exponent of the growth into `doublings`. */
function normalise(): void {
  const exponent = (reinterpret<i64>(growth) >> 52) - 1023;
  if (growth == 0 || exponent == 1024) return;
  doublings += f64(exponent);
  growth = reinterpret<f64>(reinterpret<i64>(growth) - (exponent << 52));
}

/** Adds a stretch, by its growth, its lowest value, its last value over its peak, and its trough. */
function join(total: f64, lowest: f64, last: f64, worst: f64, log: bool): void {
  trough = min(min(trough, worst), log ? overPeak + lowest : overPeak * lowest);
  overPeak = min(last, log ? overPeak + total : overPeak * total);
  growth = log ? growth + total : growth * total;
}

/** One period at a time. A loss of everything or more leaves the value at 0 for good. */
function addSlowly(values: usize, count: i32, log: bool): void {
  const start = lane0(unit(log));
  for (let t = 0; t < count; t++) {
    const factor = log ? get(values, t) : max(1 + get(values, t), 0);
    const fall = min(factor, start);
    inline.always(join(factor, fall, fall, fall, log));
    if (!log) normalise();
  }
}

/** Adds four stretches of an even `length`. Returns false, and adds nothing, if one is ruined or moves extremely far. */
function addFour(values: usize, length: i32, log: bool): bool {
  const one = unit(log);
  const step = at(0, length);
  let totalA = one;
  let lowestA = one;
  let lastA = one;
  let worstA = one;
  let totalB = one;
  let lowestB = one;
  let lastB = one;
  let worstB = one;
  // Two periods a turn, taken as one step, so that a turn waits for only one product.
  for (let next = values; next < values + step; next += 16) {
    const first = factorOf(v128.load(next), log);
    const second = factorOf(v128.load(next + step), log);
    const third = factorOf(v128.load(next + 2 * step), log);
    const fourth = factorOf(v128.load(next + 3 * step), log);
    const earlyA = f64x2.shuffle(first, second, 0, 2);
    const lateA = f64x2.shuffle(first, second, 1, 3);
    const earlyB = f64x2.shuffle(third, fourth, 0, 2);
    const lateB = f64x2.shuffle(third, fourth, 1, 3);

    const bothA = times(earlyA, lateA, log);
    const midTotalA = times(totalA, earlyA, log);
    const midA = times(lastA, earlyA, log);
    totalA = times(totalA, bothA, log);
    lastA = f64x2.pmin(f64x2.pmin(one, lateA), times(lastA, bothA, log));
    lowestA = f64x2.pmin(lowestA, f64x2.pmin(midTotalA, totalA));
    worstA = f64x2.pmin(worstA, f64x2.pmin(midA, lastA));

    const bothB = times(earlyB, lateB, log);
    const midTotalB = times(totalB, earlyB, log);
    const midB = times(lastB, earlyB, log);
    totalB = times(totalB, bothB, log);
    lastB = f64x2.pmin(f64x2.pmin(one, lateB), times(lastB, bothB, log));
    lowestB = f64x2.pmin(lowestB, f64x2.pmin(midTotalB, totalB));
    worstB = f64x2.pmin(worstB, f64x2.pmin(midB, lastB));
  }
  const isTame = v128.and(
    f64x2.gt(f64x2.pmin(worstA, worstB), f64x2.splat(SMALLEST)),
    v128.and(f64x2.lt(totalA, f64x2.splat(1 / SMALLEST)), f64x2.lt(totalB, f64x2.splat(1 / SMALLEST))),
  );
  if (!log && !i64x2.all_true(isTame)) return false;
  inline.always(join(lane0(totalA), lane0(lowestA), lane0(lastA), lane0(worstA), log));
  inline.always(join(lane1(totalA), lane1(lowestA), lane1(lastA), lane1(worstA), log));
  inline.always(join(lane0(totalB), lane0(lowestB), lane0(lastB), lane0(worstB), log));
  inline.always(join(lane1(totalB), lane1(lowestB), lane1(lastB), lane1(worstB), log));
  if (!log) normalise();
  return true;
}

function follow(row: usize, log: bool): void {
  growth = overPeak = trough = lane0(unit(log));
  doublings = 0;
  let next = valuesOf(row);
  let left = countOf(row);
  while (left >= 8) {
    const length = min((left >> 2) & ~1, LONGEST_STRETCH);
    if (!inline.always(addFour(next, length, log))) inline.always(addSlowly(next, 4 * length, log));
    next = at(next, 4 * length);
    left -= 4 * length;
  }
  inline.always(addSlowly(next, left, log));
}

function followAll(first: usize, assets: i32, log: bool): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    inline.always(follow(row, log));
    if (!isFinite(growth)) return false;
    setStatistic(row, GROWTH, growth);
    setStatistic(row, DOUBLINGS, doublings);
    setStatistic(row, TROUGH, trough);
  }
  return true;
}

// Two exports, because the optimiser merges the branches of an `if` into one loop that tests `log` at every step.

export function path(first: usize, assets: i32): bool {
  return inline.always(followAll(first, assets, false));
}

export function logPath(first: usize, assets: i32): bool {
  return inline.always(followAll(first, assets, true));
}
