/**
 * The running sums of a pass, two lanes wide. On asset-major data both lanes belong to one asset and are added at the
 * end; on period-major data each lane is an asset.
 */
import { roundingError } from "../vector";

// Byte offsets. The fields of the commonest pass share the first cache lines.
export const R_TARGET: usize = 0;
export const R_MISSING: usize = 16;
/** The largest magnitude seen, kept where an infinite return would not show in the sums. */
export const R_PEAK: usize = 32;
/** Three compensated sums, each a total followed by its rounding error. What they hold depends on the pass. */
export const R_FIRST: usize = 48;
export const R_SECOND: usize = 80;
export const R_THIRD: usize = 112;
export const R_BELOW: usize = 144;
export const R_ABOVE: usize = 160;
export const R_LOWEST: usize = 176;
export const R_HIGHEST: usize = 192;
export const R_TOLERANCE: usize = 208;
/** The series' mean, or the largest shortfall. */
export const R_OTHER: usize = 224;

export function addCompensated(sum: usize, term: v128): void {
  const before = v128.load(sum);
  const after = f64x2.add(before, term);
  v128.store(sum, after);
  v128.store(sum, f64x2.add(v128.load(sum, 16), roundingError(before, term, after)), 16);
}

export function addCount(count: usize, more: v128): void {
  v128.store(count, i64x2.add(v128.load(count), more));
}
