/** Opens a record from a bank's inputs, and closes it into the bank's results. Templates, like the block loop. */
import {
  ABOVE,
  BANK_STRIDE,
  BELOW,
  CROSS,
  DEEPEST,
  GAIN,
  HIGHEST,
  LOWEST,
  OBSERVATIONS,
  POWER,
  SERIES_MEAN,
  SERIES_SQUARES,
  SHORTFALL,
  SQUARES,
  TARGET,
  TOLERANCE,
} from "../../src/kernel/constants";
import { absent, nanUnlessFinite, positivePart, zero } from "../vector";
import { PASS_ALL, PASS_DEEPEST, PASS_MEAN, PASS_POWER, PASS_SERIES_MEAN, PASS_SPREAD, PASS_SQUARES } from "./kinds";
import {
  R_ABOVE,
  R_BELOW,
  R_FIRST,
  R_HIGHEST,
  R_LOWEST,
  R_MISSING,
  R_OTHER,
  R_PEAK,
  R_SECOND,
  R_TARGET,
  R_THIRD,
  R_TOLERANCE,
} from "./record";

const TWO_TO_52: f64 = 4503599627370496.0;

function cell(row: usize, column: i32): usize {
  return row + usize(column * BANK_STRIDE * 8);
}

function take(row: usize, column: i32, rows: bool): v128 {
  return rows ? v128.load(cell(row, column)) : v128.load64_splat(cell(row, column));
}

function put(row: usize, column: i32, value: v128, rows: bool): void {
  if (rows) v128.store(cell(row, column), value);
  else v128.store64_lane(cell(row, column), value, 0);
}

function swapped(v: v128): v128 {
  return f64x2.shuffle(v, v, 1, 0);
}

function acrossLanes(v: v128, rows: bool): v128 {
  return rows ? v : f64x2.add(v, swapped(v));
}

function total(sum: usize, rows: bool): v128 {
  return acrossLanes(f64x2.add(v128.load(sum), v128.load(sum, 16)), rows);
}

/** There is no instruction from i64x2 to f64x2, but 2^52 + n holds n in its low bits. */
function counted(count: usize, rows: bool): v128 {
  const offset = f64x2.splat(TWO_TO_52);
  return acrossLanes(f64x2.sub(v128.or(v128.load(count), offset), offset), rows);
}

function clearSum(sum: usize): void {
  v128.store(sum, zero());
  v128.store(sum, zero(), 16);
}

export function openRecord(kind: i32, ties: bool, rows: bool, row: usize, record: usize): void {
  const isMean = kind == PASS_MEAN || kind == PASS_SERIES_MEAN;
  v128.store(record + R_TARGET, isMean ? zero() : take(row, TARGET, rows));
  v128.store(record + R_MISSING, zero());
  v128.store(record + R_PEAK, zero());
  clearSum(record + R_FIRST);
  if (kind == PASS_ALL || kind == PASS_SPREAD) {
    clearSum(record + R_SECOND);
    clearSum(record + R_THIRD);
  }
  if (kind == PASS_ALL || ties) {
    v128.store(record + R_BELOW, zero());
    v128.store(record + R_ABOVE, zero());
  }
  if (isMean || kind == PASS_DEEPEST) {
    v128.store(record + R_LOWEST, f64x2.splat(Infinity));
    v128.store(record + R_HIGHEST, f64x2.splat(-Infinity));
  }
  if (ties) v128.store(record + R_TOLERANCE, take(row, TOLERANCE, rows));
  if (kind == PASS_SPREAD) v128.store(record + R_OTHER, take(row, SERIES_MEAN, rows));
  if (kind == PASS_POWER) v128.store(record + R_OTHER, take(row, DEEPEST, rows));
}

/** Returns a mask of the lanes that met an infinite return or overflowed. */
export function closeRecord(
  kind: i32,
  withSeries: bool,
  ties: bool,
  rows: bool,
  periods: f64,
  row: usize,
  record: usize,
): v128 {
  const first = total(record + R_FIRST, rows);
  // A missing target makes the padding count as missing too, hence the floor at 0.
  const observations = positivePart(f64x2.sub(f64x2.splat(periods), counted(record + R_MISSING, rows)));
  let alarm = f64x2.add(first, v128.load(record + R_PEAK));

  if (kind == PASS_SQUARES || kind == PASS_ALL) {
    put(row, SQUARES, first, rows);
    if (!ties) put(row, OBSERVATIONS, observations, rows);
    if (ties || kind == PASS_ALL) put(row, BELOW, counted(record + R_BELOW, rows), rows);
    if (kind == PASS_ALL) {
      const shortfall = total(record + R_SECOND, rows);
      // Around the mean, gains equal shortfalls by definition. Their difference would be rounding noise.
      const gain = ties ? shortfall : total(record + R_THIRD, rows);
      put(row, SHORTFALL, shortfall, rows);
      put(row, GAIN, gain, rows);
      put(row, ABOVE, counted(record + R_ABOVE, rows), rows);
      alarm = f64x2.add(alarm, gain);
    }
  } else if (kind == PASS_SPREAD) {
    put(row, SQUARES, first, rows);
    if (withSeries) {
      put(row, SERIES_SQUARES, total(record + R_SECOND, rows), rows);
      put(row, CROSS, total(record + R_THIRD, rows), rows);
    }
  } else if (kind == PASS_POWER) {
    put(row, POWER, first, rows);
  } else {
    const low = v128.load(record + R_LOWEST);
    const high = v128.load(record + R_HIGHEST);
    const lowest = rows ? low : f64x2.pmin(low, swapped(low));
    const highest = rows ? high : f64x2.pmax(high, swapped(high));
    const mean = f64x2.add(v128.load(record + R_TARGET), f64x2.div(first, observations));
    if (kind == PASS_DEEPEST) {
      put(row, DEEPEST, positivePart(f64x2.neg(lowest)), rows);
    } else if (kind == PASS_SERIES_MEAN) {
      put(row, SERIES_MEAN, mean, rows);
    } else {
      const magnitude = f64x2.pmax(f64x2.neg(lowest), highest);
      put(row, TARGET, mean, rows);
      put(row, TOLERANCE, f64x2.mul(positivePart(magnitude), f64x2.splat(4 * f64.EPSILON)), rows);
      put(row, OBSERVATIONS, observations, rows);
      put(row, LOWEST, lowest, rows);
      put(row, HIGHEST, highest, rows);
      alarm = f64x2.add(alarm, positivePart(magnitude));
    }
  }
  return absent(nanUnlessFinite(alarm));
}
