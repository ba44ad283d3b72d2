/**
 * The periodogram in O(n log n) for any n, by Bluestein's method: the transform is written as a convolution with a
 * chirp, and that is done with power-of-two FFTs. A vector holds one complex number.
 */
import { get, laneSum, pair, set, square } from "../vector";

let twiddles: usize = 0;
let signal: usize = 0;
let filter: usize = 0;
let capacity: i32 = 0;

function entry(base: usize, index: i32): usize {
  return base + (usize(index) << 4);
}

function turn(angle: f64): v128 {
  return pair(Math.cos(angle), Math.sin(angle));
}

function conjugate(a: v128): v128 {
  return v128.xor(a, f64x2(0.0, -0.0));
}

function times(a: v128, b: v128): v128 {
  const byReal = f64x2.mul(a, f64x2.shuffle(b, b, 0, 0));
  const byImaginary = f64x2.mul(f64x2.shuffle(a, a, 1, 0), f64x2.shuffle(b, b, 1, 1));
  return f64x2.sub(byReal, conjugate(byImaginary));
}

/** `size` is a power of two, at least 1.5 times the longest series. `memory` holds 5 × size doubles. */
export function prepareFourier(memory: usize, size: i32): void {
  signal = memory;
  filter = entry(signal, size);
  twiddles = entry(filter, size);
  capacity = size;
  for (let k = 0; k < size / 2; k++) v128.store(entry(twiddles, k), turn((-2 * Math.PI * f64(k)) / f64(size)));
}

/** Leaves the spectrum in bit-reversed order. A convolution multiplies entry by entry, so it needs no reordering. */
function forward(data: usize, size: i32): void {
  for (let half = size >> 1; half > 0; half >>= 1) {
    const step = capacity / (2 * half);
    for (let start = 0; start < size; start += 2 * half) {
      for (let k = 0; k < half; k++) {
        const a = v128.load(entry(data, start + k));
        const b = v128.load(entry(data, start + k + half));
        v128.store(entry(data, start + k), f64x2.add(a, b));
        v128.store(entry(data, start + k + half), times(f64x2.sub(a, b), v128.load(entry(twiddles, k * step))));
      }
    }
  }
}

/** Undoes `forward`, but for a factor of `size`. */
function backward(data: usize, size: i32): void {
  for (let half = 1; half < size; half <<= 1) {
    const step = capacity / (2 * half);
    for (let start = 0; start < size; start += 2 * half) {
      for (let k = 0; k < half; k++) {
        const a = v128.load(entry(data, start + k));
        const b = times(v128.load(entry(data, start + k + half)), conjugate(v128.load(entry(twiddles, k * step))));
        v128.store(entry(data, start + k), f64x2.add(a, b));
        v128.store(entry(data, start + k + half), f64x2.sub(a, b));
      }
    }
  }
}

/** Writes |FFT(z)_j|² / n to `ordinates[j]`, for j below ⌊n/2⌋. */
export function periodogram(z: usize, n: i32, ordinates: usize): void {
  const wanted = n >> 1;
  let size = 2;
  while (size < n + wanted) size <<= 1;
  memory.fill(signal, 0, usize(size) << 4);
  memory.fill(filter, 0, usize(size) << 4);
  for (let t = 0; t < n; t++) {
    // Reducing t² first keeps the angle exact to rounding for a long series.
    const chirp = turn((Math.PI * f64((i64(t) * i64(t)) % i64(2 * n))) / f64(n));
    v128.store(entry(signal, t), f64x2.mul(conjugate(chirp), f64x2.splat(get(z, t))));
    if (t < wanted) v128.store(entry(filter, t), chirp);
    if (t > 0) v128.store(entry(filter, size - t), chirp);
  }
  forward(signal, size);
  forward(filter, size);
  for (let k = 0; k < size; k++) {
    v128.store(entry(signal, k), times(v128.load(entry(signal, k)), v128.load(entry(filter, k))));
  }
  backward(signal, size);
  // The last chirp of Bluestein's method only turns the phase.
  const scale = f64(size) * f64(size) * f64(n);
  for (let j = 0; j < wanted; j++) set(ordinates, j, laneSum(square(v128.load(entry(signal, j)))) / scale);
}
