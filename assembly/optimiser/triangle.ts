/** A Cholesky factor L: `size` rows that lie `stride` doubles apart. */
import { at, get, laneSum, mulAdd, pair, set, zero } from "../vector";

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

/** Finishes entry `j` of row `i`, from which the products over the first `done` columns have been taken already. */
function finishEntry(factor: usize, stride: i32, i: i32, j: i32, done: i32, flats: usize): void {
  const row = at(factor, i * stride);
  const other = at(factor, j * stride);
  let value = get(row, j);
  for (let k = done; k < j; k++) value -= get(row, k) * get(other, k);
  const pivot = abs(value) + get(flats, i);
  if (j < i) set(row, j, value / get(other, j));
  else set(row, j, pivot > 0 ? sqrt(pivot) : 1);
}

/** Takes the products over the first `j` columns from entries j and j + 1 of four rows, in eight registers. See `addTile`. */
export function subtractTile(rows: usize, others: usize, step: usize, j: i32): void {
  let a0 = zero();
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  for (let offset: usize = 0, end = at(0, j); offset < end; offset += 16) {
    const a = v128.load(others + offset);
    const b = v128.load(others + step + offset);
    let own = v128.load(rows + offset);
    a0 = mulAdd(a, own, a0);
    b0 = mulAdd(b, own, b0);
    own = v128.load(rows + step + offset);
    a1 = mulAdd(a, own, a1);
    b1 = mulAdd(b, own, b1);
    own = v128.load(rows + 2 * step + offset);
    a2 = mulAdd(a, own, a2);
    b2 = mulAdd(b, own, b2);
    own = v128.load(rows + 3 * step + offset);
    a3 = mulAdd(a, own, a3);
    b3 = mulAdd(b, own, b3);
  }
  subtractLanes(at(rows, j), a0, b0);
  subtractLanes(at(rows + step, j), a1, b1);
  subtractLanes(at(rows + 2 * step, j), a2, b2);
  subtractLanes(at(rows + 3 * step, j), a3, b3);
}

function subtractLanes(from: usize, first: v128, second: v128): void {
  v128.store(from, f64x2.sub(v128.load(from), pair(laneSum(first), laneSum(second))));
}

/** So many rows stay in the cache while all earlier ones pass by. */
const PANEL = 32;

/**
 * Replaces the lower half of a symmetric matrix with its factor. Each pivot is raised by its entry of `flats`. There
 * must be room for `size` rounded up to a multiple of four, in rows and in columns.
 */
export function factorise(factor: usize, stride: i32, size: i32, flats: usize): void {
  for (let first = 0; first < size; first += PANEL) {
    const end = min(first + PANEL, size);
    for (let j = 0; j < end; j += 2) {
      for (let top = max(first, j & ~3); top < end; top += 4) {
        subtractTile(at(factor, top * stride), at(factor, j * stride), at(0, stride), j);
        for (let i = max(top, j); i < min(top + 4, end); i++) {
          inline.always(finishEntry(factor, stride, i, j, j, flats));
          if (i > j) inline.always(finishEntry(factor, stride, i, j + 1, j, flats));
        }
      }
    }
  }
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

/**
 * Takes the last of the `size` rows out, after each other row has lost its entry of `shares` times that one. Rotations
 * first gather the last row in its last column, and then spread that column over the others. `rotations` holds 4·size.
 */
export function shear(factor: usize, stride: i32, size: i32, shares: usize, rotations: usize): void {
  const last = at(factor, (size - 1) * stride);
  const spreading = at(rotations, 2 * size);
  let gathered = get(last, size - 1);
  for (let j = size - 2; j >= 0; j--) {
    const length = sqrt(gathered * gathered + get(last, j) * get(last, j));
    set(rotations, 2 * j, gathered / length);
    set(rotations, 2 * j + 1, get(last, j) / length);
    gathered = length;
  }
  for (let i = 0; i < size - 1; i++) {
    const row = at(factor, i * stride);
    let spike: f64 = 0;
    for (let j = i; j >= 0; j--) spike = rotate(at(row, j), spike, get(rotations, 2 * j), -get(rotations, 2 * j + 1));
    spike -= get(shares, i) * gathered;
    for (let j = 0; j < i; j++) spike = rotate(at(row, j), spike, get(spreading, 2 * j), get(spreading, 2 * j + 1));
    const length = sqrt(get(row, i) * get(row, i) + spike * spike);
    set(spreading, 2 * i, get(row, i) / length);
    set(spreading, 2 * i + 1, spike / length);
    set(row, i, length);
  }
}

/** Turns an entry and `other` by an angle, and returns what becomes of `other`. */
function rotate(entry: usize, other: f64, cosine: f64, sine: f64): f64 {
  const value = load<f64>(entry);
  store<f64>(entry, cosine * value + sine * other);
  return cosine * other - sine * value;
}
