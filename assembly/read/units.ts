/** What one asset's values say about their units. */
import { at, get, laneCount, laneMax, laneMin, laneSum, orZero, present, set, zero } from "../vector";

/** No code for a missing value is smaller than this, even as a percentage. */
const SMALLEST_CODE = 0.65;

/** Which of `codes` the value is, or −1. It may have passed through a 32-bit float. */
function codeOf(value: f64, unit: f64, codes: usize, codeCount: i32): i32 {
  for (let i = 0; i < codeCount; i++) {
    const code = get(codes, i);
    // −99.99 also comes divided by 100 already.
    if (abs(code - value * unit) < 1e-7 * abs(code) || (code == -99.99 && f32(value) == f32(-0.9999))) return i;
  }
  return -1;
}

/**
 * Writes the count, the sum of sizes and the lowest of the values that are no code to `results`. Returns a bit for
 * each code that it met. `unit` undoes the scaling of percentages. It overwrites three places after the last value.
 */
export function surveyUnits(values: usize, periods: i32, unit: f64, codes: usize, codeCount: i32, results: usize): i32 {
  let counts = zero();
  let sizes = zero();
  let largest = zero();
  let least = f64x2.splat(Infinity);
  for (let t = periods; t < periods + 3; t++) set(values, t, NaN);
  for (let t = 0; t < periods; t += 4) {
    const first = v128.load(at(values, t));
    const second = v128.load(at(values, t), 16);
    const firstSizes = orZero(f64x2.abs(first));
    const secondSizes = orZero(f64x2.abs(second));
    counts = i64x2.sub(counts, i64x2.add(present(first), present(second)));
    sizes = f64x2.add(sizes, f64x2.add(firstSizes, secondSizes));
    largest = f64x2.pmax(largest, f64x2.pmax(firstSizes, secondSizes));
    least = f64x2.pmin(f64x2.pmin(least, first), second);
  }
  let count = laneCount(counts);
  let size = laneSum(sizes);
  let lowest = laneMin(least);
  let met = 0;

  if (laneMax(largest) > SMALLEST_CODE) {
    count = 0;
    size = 0;
    lowest = Infinity;
    for (let t = 0; t < periods; t++) {
      const value = get(values, t);
      if (isNaN(value)) continue;
      const couldBeCode = abs(value * unit) > 100 * SMALLEST_CODE || abs(value + 0.9999) < 1e-6;
      const code = couldBeCode ? codeOf(value, unit, codes, codeCount) : -1;
      // Positive codes count only in a series of small values, since a price may equal one by chance.
      if (code >= 0 && (value < 0 || size < count)) met |= 1 << code;
      if (code >= 0) continue;
      count += 1;
      size += abs(value);
      lowest = min(lowest, value);
    }
  }
  set(results, 0, count);
  set(results, 1, size);
  set(results, 2, lowest);
  return met;
}
