/** A Cholesky factor L: `size` rows that lie `stride` doubles apart. */
import { at, get, laneSum, mulAdd, set, zero } from "../vector";

/** Replaces a vector v with L⁻¹v, and returns the square of its length. */
export function solveLower(factor: usize, stride: i32, size: i32, vector: usize): f64 {
  let squares: f64 = 0;
  for (let i = 0; i < size; i++) {
    const row = at(factor, i * stride);
    let even = zero();
    let odd = zero();
    let j = 0;
    for (; j + 4 <= i; j += 4) {
      even = mulAdd(v128.load(at(row, j)), v128.load(at(vector, j)), even);
      odd = mulAdd(v128.load(at(row, j), 16), v128.load(at(vector, j), 16), odd);
    }
    let value = get(vector, i) - laneSum(f64x2.add(even, odd));
    for (; j < i; j++) value -= get(row, j) * get(vector, j);
    value /= get(row, i);
    set(vector, i, value);
    squares += value * value;
  }
  return squares;
}

/** Replaces a vector v with L⁻ᵀv. */
export function solveUpper(factor: usize, stride: i32, size: i32, vector: usize): void {
  for (let i = size - 1; i >= 0; i--) {
    const row = at(factor, i * stride);
    const value = get(vector, i) / get(row, i);
    const by = f64x2.splat(-value);
    for (let j = 0; j < i; j += 2)
      v128.store(at(vector, j), mulAdd(v128.load(at(row, j)), by, v128.load(at(vector, j))));
    set(vector, i, value);
  }
}

/** Takes a variable out. The rows after it move up, and rotations clear what then juts out past the diagonal. */
export function dropRow(factor: usize, stride: i32, size: i32, dropped: i32, rotations: usize): void {
  for (let i = dropped; i < size - 1; i++) {
    const row = at(factor, i * stride);
    memory.copy(row, at(row, stride), at(0, i + 2));
    let carried = get(row, dropped);
    for (let j = dropped; j < i; j++) {
      const cosine = get(rotations, 2 * j);
      const sine = get(rotations, 2 * j + 1);
      const next = get(row, j + 1);
      set(row, j, cosine * carried + sine * next);
      carried = cosine * next - sine * carried;
    }
    const last = get(row, i + 1);
    const length = sqrt(carried * carried + last * last);
    set(rotations, 2 * i, carried / length);
    set(rotations, 2 * i + 1, last / length);
    set(row, i, length);
  }
}
