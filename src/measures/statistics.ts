/** What formulas read. Each statistic has one entry for each asset, window or resample of a batch. */

/** `s` is a shortfall and `g` a gain. Under weights, each count but `count` is a sum of weights, and each sum is weighted. */
interface Shortfalls {
  observations: Float64Array;
  /** Under weights: the plain count of the observations. */
  count: Float64Array;
  /** The mean of the returns that have a target. */
  mean: Float64Array;
  /** The counts of returns below and above the target. */
  below: Float64Array;
  above: Float64Array;
  /** Σs, Σs², Σg, Σg² and Σ(g − s). */
  shortfall: Float64Array;
  squares: Float64Array;
  gain: Float64Array;
  gainSquares: Float64Array;
  excess: Float64Array;
  /** The largest s, and Σ(s / deepest)^order. */
  deepest: Float64Array;
  power: Float64Array;
  /** Under weights: Σw − Σw² / Σw over all observations, and over those on each side. */
  reduced: Float64Array;
  reducedBelow: Float64Array;
  reducedAbove: Float64Array;
}

/** Of a sample: an asset's returns, less a series where the measure subtracts one. `squares` is then Σ(r − centre)². */
interface Sampled {
  /** Its mean. */
  centre: Float64Array;
  /** The sums of the third and fourth powers of its distances from that, in deviations. */
  cubes: Float64Array;
  fourths: Float64Array;
  /** The logarithm of the last value over the first. The kernel leaves it as `growth`·2^`doublings`. */
  growth: Float64Array;
  /** The lowest that the value lies over its peak, or for logarithmic returns, the logarithm of that. */
  trough: Float64Array;
  /** The sum of the squared drawdowns. */
  fallSquares: Float64Array;
  /** The quantile of the tail, and the mean of the returns up to its position. */
  quantile: Float64Array;
  tailMean: Float64Array;
  /** The distance from the 1% to the 99% quantile, over that between the quartiles. */
  rangeRatio: Float64Array;
}

/** Of a sample and its benchmark. */
interface Paired {
  /** The benchmark's mean, the sum of its squared distances from that, and of their products with the sample's. */
  seriesMean: Float64Array;
  seriesSquares: Float64Array;
  cross: Float64Array;
  upCapture: Float64Array;
  downCapture: Float64Array;
  downsideSlope: Float64Array;
}

/** What the call says of each asset. */
interface Supplied {
  /** Per period. */
  riskFree: Float64Array;
  perYear: Float64Array;
}

export type Statistics = Shortfalls & Sampled & Paired & Supplied;

export type Statistic = keyof Statistics;
