/** The Hessian of the semivariance: the products of some columns, over the periods in which the portfolio falls short. */
import { GRAM_SLICE } from "../../src/kernel/constants";
import { at, get, mulAdd, set, zero } from "../vector";

const ROW: usize = 8 * GRAM_SLICE;

function addLanes(into: usize, first: v128, second: v128, sign: f64): void {
  const sums = f64x2.add(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3));
  v128.store(into, mulAdd(sums, f64x2.splat(sign), v128.load(into)));
}

/**
 * Two rows times four, in eight registers. The lanes are periods. It is exported so that it stays a function of its own:
 * an engine optimises between calls, and the first call of `gram` may take a second.
 */
export function addTile(left: usize, right: usize, periods: i32, into: usize, side: i32, sign: f64): void {
  let a0 = zero();
  let a1 = a0;
  let a2 = a0;
  let a3 = a0;
  let b0 = a0;
  let b1 = a0;
  let b2 = a0;
  let b3 = a0;
  for (const end = at(left, periods); left < end; left += 16) {
    const a = v128.load(left);
    const b = v128.load(left, ROW);
    let other = v128.load(right);
    a0 = mulAdd(a, other, a0);
    b0 = mulAdd(b, other, b0);
    other = v128.load(right, ROW);
    a1 = mulAdd(a, other, a1);
    b1 = mulAdd(b, other, b1);
    other = v128.load(right, 2 * ROW);
    a2 = mulAdd(a, other, a2);
    b2 = mulAdd(b, other, b2);
    other = v128.load(right, 3 * ROW);
    a3 = mulAdd(a, other, a3);
    b3 = mulAdd(b, other, b3);
    right += 16;
  }
  addLanes(into, a0, a1, sign);
  addLanes(into + 16, a2, a3, sign);
  addLanes(at(into, side), b0, b1, sign);
  addLanes(at(into, side + 2), b2, b3, sign);
}

/**
 * Adds `sign` times the `side` × `side` products of the `chosen` columns, each times `factor`, over the periods where `marks`
 * is not 0. `side` is a multiple of four. `work` holds a slice for each column, and one more.
 */
export function gram(
  matrix: usize,
  stride: i32,
  periods: i32,
  marks: usize,
  chosen: usize,
  side: i32,
  factor: f64,
  sign: f64,
  work: usize,
  into: usize,
): void {
  const offsets = work + usize(side) * ROW;
  for (let t = 0; t < periods; ) {
    let count = 0;
    for (; t < periods && count < GRAM_SLICE; t++) {
      store<usize>(offsets + 4 * count, at(0, t));
      count += i32(get(marks, t) != 0);
    }
    if (count == 0) break;
    for (let i = 0; i < side; i++) {
      const column = at(matrix, i32(get(chosen, i)) * stride);
      const row = work + usize(i) * ROW;
      for (let k = 0; k < count; k++) set(row, k, factor * load<f64>(column + load<usize>(offsets + 4 * k)));
      if (count & 1) set(row, count, 0);
    }
    for (let j = 0; j < side; j += 4) {
      for (let i = j; i < side; i += 2)
        addTile(work + usize(i) * ROW, work + usize(j) * ROW, count, at(into, i * side + j), side, sign);
    }
  }
  for (let i = 0; i < side; i++) for (let j = 0; j < i; j++) set(into, j * side + i, get(into, i * side + j));
}
