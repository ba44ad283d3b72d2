import { at } from "./vector";

/**
 * A bound on the magnitudes of some values, which is at most a millionth too high. It is NaN if one is missing or
 * infinite. It compares their upper halves as integers, among which NaN is the largest. It overwrites seven places after
 * the last value.
 */
export function largestSize(values: usize, count: i32): f64 {
  for (let t = count; t < count + 7; t++) store<f64>(at(values, t), 0);
  const withoutSign = i32x4.splat(i32.MAX_VALUE);
  let largest = i32x4.splat(0);
  for (let t = 0; t < count; t += 8) {
    const eight = at(values, t);
    const first = v128.and(i32x4.shuffle(v128.load(eight), v128.load(eight, 16), 1, 3, 5, 7), withoutSign);
    const second = v128.and(i32x4.shuffle(v128.load(eight, 32), v128.load(eight, 48), 1, 3, 5, 7), withoutSign);
    largest = i32x4.max_s(largest, i32x4.max_s(first, second));
  }
  const ofLower = max(i32x4.extract_lane(largest, 0), i32x4.extract_lane(largest, 1));
  const ofUpper = max(i32x4.extract_lane(largest, 2), i32x4.extract_lane(largest, 3));
  return reinterpret<f64>((u64(max(ofLower, ofUpper)) << 32) | 0xffffffff);
}
