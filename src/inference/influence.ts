/**
 * The measures that have standard errors. Each is a function of the means of s², s and e (return minus target), so its
 * influence series is a combination of those three, weighted by its partial derivatives.
 */

export interface ShortfallMoments {
  /** The means of s⁰, s and s² over all periods, and the mean of e. */
  frequency: number;
  potential: number;
  variance: number;
  excess: number;
}

type Weights = [squares: number, shortfall: number, excess: number];

/** Without a shortfall the deviation is 0 in every resample, so its influence is 0. */
const deviation = ({ variance }: ShortfallMoments): Weights => [variance > 0 ? 0.5 / Math.sqrt(variance) : 0, 0, 0];

const DERIVATIVES = {
  semiDeviation: deviation,
  semiSD: deviation,
  downsideDeviation: deviation,
  downsideVariance: (): Weights => [1, 0, 0],
  downsidePotential: (): Weights => [0, 1, 0],
  sortinoRatio: ({ variance, excess }: ShortfallMoments): Weights => [
    -excess / variance / (2 * Math.sqrt(variance)),
    0,
    1 / Math.sqrt(variance),
  ],
};

export type ErrorMeasure = keyof typeof DERIVATIVES;

export const ERROR_MEASURES = /* @__PURE__ */ Object.keys(DERIVATIVES) as ErrorMeasure[];

export function influenceWeights(measure: ErrorMeasure, moments: ShortfallMoments, aroundMean: boolean): Weights {
  if (!aroundMean) return DERIVATIVES[measure](moments);
  // A return also moves the mean. Raising the target raises the mean of s² by 2·potential and that of s by frequency,
  // and the mean of e stays 0.
  const [squares, shortfall] = DERIVATIVES[measure]({ ...moments, excess: 0 });
  return [squares, shortfall, squares * 2 * moments.potential + shortfall * moments.frequency];
}
