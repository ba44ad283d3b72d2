/** Small steps on two doubles at a time, shared by all kernels. The optimiser inlines them. */

export function zero(): v128 {
  return f64x2.splat(0);
}

export function missing(): v128 {
  return f64x2.splat(NaN);
}

export function lane0(v: v128): f64 {
  return f64x2.extract_lane(v, 0);
}

export function lane1(v: v128): f64 {
  return f64x2.extract_lane(v, 1);
}

export function pair(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function laneSum(v: v128): f64 {
  return lane0(v) + lane1(v);
}

export function laneMax(v: v128): f64 {
  return max(lane0(v), lane1(v));
}

export function laneMin(v: v128): f64 {
  return min(lane0(v), lane1(v));
}

/** The sum of two lanes of integers. */
export function laneCount(counts: v128): f64 {
  return f64(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}

export function square(v: v128): v128 {
  return f64x2.mul(v, v);
}

/** `a·b + c` in two roundings. A fused multiply-add would make results depend on the machine. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Adds as a tree: the three additions do not wait for an accumulator, so one accumulator runs as fast as four. */
export function sum4(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
}

/** `min(d, 0)`. Unlike `min`, `pmin` is one instruction, and it turns NaN into 0, which masks missing values. */
export function negativePart(d: v128): v128 {
  return f64x2.pmin(zero(), d);
}

/** `max(d, 0)`, and 0 for NaN. */
export function positivePart(d: v128): v128 {
  return f64x2.pmax(zero(), d);
}

/** All bits set in the lanes that are not NaN. */
export function present(v: v128): v128 {
  return f64x2.eq(v, v);
}

/** All bits set in the lanes that are NaN. */
export function absent(v: v128): v128 {
  return f64x2.ne(v, v);
}

export function orZero(v: v128): v128 {
  return v128.and(v, present(v));
}

/** `v`, but NaN where `other` is NaN. A mask of set bits is itself a NaN. */
export function wherePresent(v: v128, other: v128): v128 {
  return v128.or(v, absent(other));
}

/** A return counts as equal to its mean if they differ by at most this share of the largest return. That is rounding. */
export const TIE_SHARE: f64 = 4 * f64.EPSILON;

/** `d`, but 0 where it is NaN or within `tolerance` of 0. */
export function withoutTies(d: v128, tolerance: v128): v128 {
  return v128.and(d, f64x2.gt(f64x2.abs(d), tolerance));
}

/** NaN in the lanes that are NaN or infinite, 0 in the others. */
export function nanUnlessFinite(v: v128): v128 {
  return f64x2.sub(v, v);
}

export function allFinite(v: v128): bool {
  return !v128.any_true(absent(nanUnlessFinite(v)));
}

/** What `sum = a + b` lost to rounding, exactly (Knuth's two-sum). */
export function roundingError(a: v128, b: v128, sum: v128): v128 {
  const fromB = f64x2.sub(sum, a);
  return f64x2.add(f64x2.sub(a, f64x2.sub(sum, fromB)), f64x2.sub(b, fromB));
}

/** Adds to the sum at `total`, and what rounding loses to the one at `lost`. */
export function addCompensated(total: usize, lost: usize, term: v128): void {
  const before = v128.load(total);
  const after = f64x2.add(before, term);
  v128.store(total, after);
  v128.store(lost, f64x2.add(v128.load(lost), roundingError(before, term, after)));
}

/** The upper 26 bits of x, so that products of such halves are exact. The factor is 2^27 + 1 (Dekker). */
export function upperHalf(x: f64): f64 {
  const spread = x * 134217729.0;
  return spread - (spread - x);
}

/** The address of double number `index` from `base`. */
export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function set(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}
