/** What an asset does in the periods in which its benchmark rises, and in those in which it falls. */
import {
  DOWN_CAPTURE,
  DOWN_COUNT,
  DOWN_GROWTH,
  DOWN_SERIES_GROWTH,
  UP_CAPTURE,
  UP_COUNT,
  UP_GROWTH,
  UP_SERIES_GROWTH,
} from "../../src/generated/columns";
import { besideOf, countOf, setStatistic, twoAt, valuesOf } from "../sample";
import { at, lane0, lane1, laneSum, positivePart, zero } from "../vector";

/** The sum of the returns over that of the benchmark, where it rises and where it falls. */
export function captures(first: usize, assets: i32): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const others = besideOf(row);
    let up = zero();
    let otherUp = zero();
    let down = zero();
    let otherDown = zero();
    for (let offset: usize = 0, end = at(0, countOf(row)); offset < end; offset += 16) {
      const value = v128.load(values + offset);
      const other = twoAt(others, offset, end, zero());
      const rises = f64x2.gt(other, zero());
      const falls = f64x2.lt(other, zero());
      up = f64x2.add(up, v128.and(value, rises));
      otherUp = f64x2.add(otherUp, v128.and(other, rises));
      down = f64x2.add(down, v128.and(value, falls));
      otherDown = f64x2.add(otherDown, v128.and(other, falls));
    }
    setStatistic(row, UP_CAPTURE, laneSum(up) / laneSum(otherUp));
    setStatistic(row, DOWN_CAPTURE, laneSum(down) / laneSum(otherDown));
  }
  return true;
}

/** The bytes of returns that are multiplied before a logarithm is taken. Short of a loss of everything, 16 stay in range. */
const PRODUCT_RUN: usize = 256;

/** `Math.log` needs a table in memory, for which this kernel has no room. `log1p` needs none, and is exact near 1. */
function logOf(x: f64): f64 {
  if (x == 0) return -Infinity;
  const exponent = (reinterpret<i64>(x * Math.SQRT2) >> 52) - 1023;
  if (exponent == 1024) return x;
  const nearOne = reinterpret<f64>(reinterpret<i64>(x) - (exponent << 52));
  return f64(exponent) * Math.LN2 + Math.log1p(nearOne - 1);
}

/** The logarithm of the growth of some returns, in the periods in which `sign` times the benchmark is above 0. */
function growthWhere(returns: usize, others: usize, count: i32, sign: f64, log: bool): f64 {
  const one = f64x2.splat(1);
  let growth: f64 = 0;
  for (let offset: usize = 0, end = at(0, count); offset < end; ) {
    let run = log ? zero() : one;
    for (const stop = min(offset + PRODUCT_RUN, end); offset < stop; offset += 16) {
      const counts = f64x2.gt(f64x2.mul(twoAt(others, offset, end, zero()), f64x2.splat(sign)), zero());
      const value = v128.and(v128.load(returns + offset), counts);
      run = log ? f64x2.add(run, value) : f64x2.mul(run, positivePart(f64x2.add(one, value)));
    }
    growth += log ? laneSum(run) : logOf(lane0(run)) + logOf(lane1(run));
  }
  return growth;
}

/** The counts of those periods, and the logarithms of both sides' growth in them. */
export function captureGrowths(first: usize, assets: i32, log: bool): bool {
  for (let row = first; row < at(first, assets); row += 8) {
    const values = valuesOf(row);
    const others = besideOf(row);
    const count = countOf(row);
    let rises = zero();
    let falls = zero();
    for (let offset: usize = 0, end = at(0, count); offset < end; offset += 16) {
      const other = twoAt(others, offset, end, zero());
      rises = f64x2.add(rises, v128.and(f64x2.splat(1), f64x2.gt(other, zero())));
      falls = f64x2.add(falls, v128.and(f64x2.splat(1), f64x2.lt(other, zero())));
    }
    setStatistic(row, UP_COUNT, laneSum(rises));
    setStatistic(row, DOWN_COUNT, laneSum(falls));
    setStatistic(row, UP_GROWTH, growthWhere(values, others, count, 1, log));
    setStatistic(row, UP_SERIES_GROWTH, growthWhere(others, others, count, 1, log));
    setStatistic(row, DOWN_GROWTH, growthWhere(values, others, count, -1, log));
    setStatistic(row, DOWN_SERIES_GROWTH, growthWhere(others, others, count, -1, log));
  }
  return true;
}
