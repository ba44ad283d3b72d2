/** Passes over a matrix whose columns lie `stride` doubles apart. Lengths are multiples of four, padded with zeros. */
import { at, get, laneSum, mulAdd, set, zero } from "../vector";

/**
 * Replaces a column of returns with its excess over the targets, in the periods where `series` is not NaN. Writes the
 * means of its returns, of the size of its excess and of its shortfall to `means`.
 */
export function centre(column: usize, series: usize, periods: i32, target: f64, tolerance: f64, means: usize): void {
  let kept = 0;
  // Differences from the first return keep the mean of a constant exact.
  let origin: f64 = 0;
  let sum: f64 = 0;
  let sizes: f64 = 0;
  let shortfalls: f64 = 0;
  for (let t = 0; t < periods; t++) {
    const value = get(column, t);
    const excess = value - get(series, t) - target;
    if (isNaN(excess)) continue;
    if (kept == 0) origin = value;
    const size = abs(excess) > tolerance ? abs(excess) : 0.0;
    sum += value - origin;
    sizes += size;
    shortfalls += size - copysign(size, excess);
    set(column, kept++, copysign(size, excess));
  }
  memory.fill(at(column, kept), 0, 8 * (-kept & 3));
  set(means, 0, origin + sum / kept);
  set(means, 1, sizes / kept);
  set(means, 2, shortfalls / (2 * kept));
}

/** Writes Σ weight·column. A weight of 0 costs nothing. Neighbours go four at a time, which saves loads and stores of the sum. */
export function combine(matrix: usize, stride: i32, columns: i32, length: i32, weights: usize, into: usize): void {
  const end = at(0, length);
  const step = at(0, stride);
  memory.fill(into, 0, end);
  for (let j = 0; j < columns; j++) {
    if (get(weights, j) == 0) continue;
    const column = at(matrix, j * stride);
    const a = v128.load64_splat(at(weights, j));
    if (j + 3 >= columns || get(weights, j + 1) == 0 || get(weights, j + 2) == 0) {
      for (let offset: usize = 0; offset < end; offset += 32) {
        v128.store(into + offset, mulAdd(v128.load(column + offset), a, v128.load(into + offset)));
        v128.store(into + offset, mulAdd(v128.load(column + offset, 16), a, v128.load(into + offset, 16)), 16);
      }
      continue;
    }
    const b = v128.load64_splat(at(weights, j + 1));
    const c = v128.load64_splat(at(weights, j + 2));
    const d = v128.load64_splat(at(weights, j + 3));
    for (let offset: usize = 0; offset < end; offset += 16) {
      const from = column + offset;
      let sum = mulAdd(v128.load(from + step), b, mulAdd(v128.load(from), a, v128.load(into + offset)));
      sum = mulAdd(v128.load(from + 3 * step), d, mulAdd(v128.load(from + 2 * step), c, sum));
      v128.store(into + offset, sum);
    }
    j += 3;
  }
}

/** Writes each column's product with a vector. Four columns at a time read memory along four streams, which is faster. */
export function project(matrix: usize, stride: i32, columns: i32, length: i32, vector: usize, into: usize): void {
  for (let j = 0; j < columns; j += 4) {
    const first = at(matrix, j * stride);
    const second = at(matrix, min(j + 1, columns - 1) * stride);
    const third = at(matrix, min(j + 2, columns - 1) * stride);
    const fourth = at(matrix, min(j + 3, columns - 1) * stride);
    let a = zero();
    let b = a;
    let c = a;
    let d = a;
    for (let offset: usize = 0, end = at(0, length); offset < end; offset += 16) {
      const by = v128.load(vector + offset);
      a = mulAdd(v128.load(first + offset), by, a);
      b = mulAdd(v128.load(second + offset), by, b);
      c = mulAdd(v128.load(third + offset), by, c);
      d = mulAdd(v128.load(fourth + offset), by, d);
    }
    set(into, j, laneSum(a));
    set(into, j + 1, laneSum(b));
    set(into, j + 2, laneSum(c));
    set(into, j + 3, laneSum(d));
  }
}
