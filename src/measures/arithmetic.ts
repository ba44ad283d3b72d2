/**
 * The costly steps of formulas, on the first `count` entries of arrays. A rolling window runs a formula for every return,
 * and so brings steps of its own, which are SIMD loops in its kernel.
 */
export interface Arithmetic {
  /** totals / (counts − lost). An empty sum gives 0, whatever its divisor. Any other needs one above 0. */
  average(out: Float64Array, count: number, totals: Float64Array, counts: Float64Array, lost: number): void;
  /** That average, with nothing lost, over what `out` holds. */
  averageOver(out: Float64Array, count: number, totals: Float64Array, counts: Float64Array): void;
  /** √(squares / (counts − lost)), or NaN unless that divisor is above 0. */
  deviation(out: Float64Array, count: number, squares: Float64Array, counts: Float64Array, lost: number): void;
  /** means − less, over what `out` holds. */
  excessOver(out: Float64Array, count: number, means: Float64Array, less: Float64Array): void;
  root(out: Float64Array, count: number, order: number): void;
  /** e^logarithms − 1. */
  unlog(out: Float64Array, count: number, logarithms: Float64Array): void;
}

function average(total: number, count: number): number {
  if (total === 0) return 0;
  return count > 0 ? total / count : Number.NaN;
}

export const PLAIN: Arithmetic = {
  average(out, count, totals, counts, lost) {
    for (let i = 0; i < count; i++) out[i] = average(totals[i], counts[i] - lost);
  },
  averageOver(out, count, totals, counts) {
    for (let i = 0; i < count; i++) out[i] = average(totals[i], counts[i]) / out[i];
  },
  deviation(out, count, squares, counts, lost) {
    for (let i = 0; i < count; i++) out[i] = counts[i] > lost ? Math.sqrt(squares[i] / (counts[i] - lost)) : Number.NaN;
  },
  excessOver(out, count, means, less) {
    for (let i = 0; i < count; i++) out[i] = (means[i] - less[i]) / out[i];
  },
  root(out, count, order) {
    if (order === 2) for (let i = 0; i < count; i++) out[i] = Math.sqrt(out[i]);
    else for (let i = 0; i < count; i++) out[i] **= 1 / order;
  },
  unlog(out, count, logarithms) {
    for (let i = 0; i < count; i++) out[i] = Math.expm1(logarithms[i]);
  },
};
