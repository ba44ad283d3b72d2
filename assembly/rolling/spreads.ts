/**
 * The mean and the spread of every window of one series, in O(1) a step. As in track.ts, a window is a suffix of one block
 * and a prefix of the next. Each part sums the distances from one of its own values, and their squares. A value of the
 * window lies within √n deviations of its mean, so at most log2(n) bits cancel, and a constant window gives exactly 0.
 */
import { at, mulAdd, present, square, zero } from "../vector";

/** The first value that each lane has, stepping from `first` up to `end`. It is NaN for a lane without one. */
function firstPresent(first: usize, end: usize, step: isize): v128 {
  let found = f64x2.splat(NaN);
  for (let next = first; next != end && !i64x2.all_true(present(found)); next += step)
    found = v128.bitselect(found, v128.load(next), present(found));
  return v128.and(found, present(found));
}

/** Leaves the sums of each suffix of the block before `start` where the window that it starts will end. */
function sumSuffixes(
  sample: usize,
  start: usize,
  end: usize,
  back: usize,
  origin: v128,
  counts: usize,
  sums: usize,
  squares: usize,
): void {
  const one = f64x2.splat(1);
  let n = zero();
  let sum = n;
  let squared = n;
  for (let offset = start + back; offset > start; ) {
    offset -= 16;
    if (offset < end) {
      v128.store(counts + offset, n);
      v128.store(sums + offset, sum);
      v128.store(squares + offset, squared);
    }
    if (start == 0) continue;
    const value = v128.load(sample + offset - back);
    const distance = v128.and(f64x2.sub(value, origin), present(value));
    n = f64x2.add(n, v128.and(one, present(value)));
    sum = f64x2.add(sum, distance);
    squared = mulAdd(distance, distance, squared);
  }
}

/** Writes the count, the mean and Σ(r − mean)². A spread within the `rounding` of a series that has come off counts as 0. */
export function rollSpreads(
  sample: usize,
  count: i32,
  window: i32,
  rounding: f64,
  counts: usize,
  means: usize,
  squares: usize,
): void {
  const one = f64x2.splat(1);
  const back = at(0, 2 * window);
  for (let start: usize = 0, last = at(0, 2 * count); start < last; start += back) {
    const end = min(start + back, last);
    const suffixOrigin = start == 0 ? zero() : firstPresent(sample + start - 16, sample + start - back - 16, -16);
    const origin = firstPresent(sample + start, sample + end, 16);
    const apart = f64x2.sub(origin, suffixOrigin);
    inline.always(sumSuffixes(sample, start, end, back, suffixOrigin, counts, means, squares));
    let n = zero();
    let sum = n;
    let squared = n;
    for (let offset = start; offset < end; offset += 16) {
      const value = v128.load(sample + offset);
      const distance = v128.and(f64x2.sub(value, origin), present(value));
      n = f64x2.add(n, v128.and(one, present(value)));
      sum = f64x2.add(sum, distance);
      squared = mulAdd(distance, distance, squared);

      // Moves the prefix to the suffix's origin, unless the suffix is empty.
      const earlier = v128.load(counts + offset);
      const hasSuffix = f64x2.gt(earlier, zero());
      const shift = v128.and(apart, hasSuffix);
      const moved = mulAdd(n, shift, sum);
      const allSum = f64x2.add(moved, v128.load(means + offset));
      const allSquared = f64x2.add(mulAdd(shift, f64x2.add(moved, sum), squared), v128.load(squares + offset));
      const all = f64x2.add(earlier, n);
      const meanDistance = f64x2.div(allSum, all);
      const mean = f64x2.add(v128.bitselect(suffixOrigin, origin, hasSuffix), meanDistance);
      let spread = f64x2.sub(allSquared, f64x2.mul(allSum, meanDistance));
      if (rounding > 0) {
        const noise = mulAdd(f64x2.abs(mean), f64x2.splat(f64.EPSILON), f64x2.splat(rounding));
        spread = v128.and(spread, f64x2.gt(spread, f64x2.mul(all, square(noise))));
      }
      v128.store(counts + offset, all);
      v128.store(means + offset, mean);
      v128.store(squares + offset, spread);
    }
  }
}
