/**
 * What formulas read. Each statistic has one entry for each asset, window or resample of a batch. The build makes a
 * column of the bank for every name here, and for the kernels a constant in capitals, such as `TAIL_MEAN`.
 */
import type { RiskKernel, SumsKernel } from "../generated/kernels.js";
import type { Variant } from "./variant.js";

/** `s` is a shortfall and `g` a gain. Under weights, each count but `count` is a sum of weights, and each sum is weighted. */
export const SUMS = [
  "observations",
  "count", // under weights: the plain count of the observations
  "mean", // of the returns that have a target
  "below", // the count of returns below the target
  "above",
  "shortfall", // Σs
  "squares", // Σs², and for a sample, Σ(r − centre)²
  "gain", // Σg
  "gainSquares", // Σg²
  "excess", // Σ(g − s)
  "deepest", // the largest s
  "power", // Σ(s / deepest)^order
  "reduced", // under weights: Σw − Σw² / Σw
  "reducedBelow",
  "reducedAbove",
  "centre", // the mean of a sample
  "seriesMean", // the mean of the series beside it
  "riskFree", // per period, from the call
  "perYear", // from the call
] as const;

/** Columns that only the kernels and the fits use. */
export const WORKING_COLUMNS = [
  "target",
  "tolerance", // within this of the target, a return is a tie
  "lowest",
  "highest",
  "place", // the addresses of a sample and of the series beside it
  "length", // its count, as an integer
  "origin", // a sample's mean is an origin near it, plus a shift
  "shift",
  "noise", // the spread that subtracting a series may have caused
] as const;

/** A sample is an asset's returns without gaps, less a series where the measure subtracts one. */
export interface SampleCall {
  risk: RiskKernel;
  sums: SumsKernel;
  /** The address of the first asset's row in the bank, and the count of assets. */
  row: number;
  assets: number;
  /** The address of memory with room for one sample. A sample with a series beside it has none. */
  work: number;
  /** The address of each asset's target, unless each side of a pair has its own mean. */
  targets: number;
  aroundMeans: boolean;
  /** Whether a field reads any of these, for a pass that can leave some out. */
  wants(...statistics: string[]): boolean;
}

interface SamplePass {
  /** The statistics that it writes. */
  gives: readonly string[];
  /** Statistics whose passes need this one first. */
  precedes?: readonly string[];
  /** Calls the kernel, which gives 0 if a sum overflowed. */
  run(call: SampleCall, variant: Variant): number;
}

/** The passes over samples, in the order in which they run. */
export const SAMPLE_PASSES = [
  {
    gives: ["squares"],
    precedes: ["cubes", "fourths"],
    run: ({ risk, row, assets }, { weighted }) => (weighted ? risk.weightedSpread : risk.spread)(row, assets),
  },
  { gives: ["reduced"], run: ({ sums }) => sums.weightedDivisors(false, false) },
  // The sums of the third and fourth powers of the distances from the mean, in deviations.
  { gives: ["cubes", "fourths"], run: ({ risk, row, assets }) => risk.shape(row, assets) },
  // The logarithm of the last value over the first, which the kernel leaves as growth·2^doublings, and the lowest that
  // the value lies against its peak. For logarithmic returns, the trough is a logarithm too.
  {
    gives: ["growth", "doublings", "trough"],
    run: ({ risk, row, assets }, { log }) => (log ? risk.logPath : risk.path)(row, assets),
  },
  // Of the drawdowns: their sum, that of their squares, the last, and the mean of the deepest. Of the falls that they
  // form: their count, the sum of their depths, and the periods of the longest.
  {
    gives: ["fallSum", "fallSquares", "lastFall", "fallTail", "fallCount", "depths", "longestFall"],
    run: ({ risk, row, assets, work, wants }, { log = false, share = 0 }) =>
      risk.fallSums(row, assets, log, wants("fallCount", "depths", "longestFall"), share, work),
  },
  { gives: ["best", "worst"], run: ({ risk, row, assets }) => risk.extremes(row, assets) },
  // The quantile of the tail, and the mean of the returns up to its position.
  {
    gives: ["quantile", "tailMean"],
    run: ({ risk, row, assets, work }, { share = 0 }) => risk.tails(row, assets, share, work),
  },
  // The distance from the 1% to the 99% quantile, over that between the quartiles.
  { gives: ["rangeRatio"], run: ({ risk, row, assets, work }) => risk.rangeRatios(row, assets, work) },
  // The sums of the benchmark's squared distances from its mean, and of their products with the sample's.
  { gives: ["seriesSquares", "cross"], run: ({ risk, row, assets }) => risk.coMoments(row, assets) },
  // The sum of the sample's own squared distances, which leaves its mean as the other fields have it.
  { gives: ["ownSquares"], run: ({ risk, row, assets }) => risk.ownSquares(row, assets) },
  { gives: ["upCapture", "downCapture"], run: ({ risk, row, assets }) => risk.captures(row, assets) },
  // Where the benchmark rises, and where it falls: the periods, and the logarithm of each side's growth.
  {
    gives: ["upCount", "upGrowth", "upSeriesGrowth", "downCount", "downGrowth", "downSeriesGrowth"],
    run: ({ risk, row, assets }, { log = false }) => risk.captureGrowths(row, assets, log),
  },
  {
    gives: ["downsideSlope"],
    run: ({ risk, row, assets, aroundMeans, targets }, { definition = 0 }) =>
      risk.downsideSlopes(row, assets, definition, aroundMeans, targets),
  },
] as const satisfies readonly SamplePass[];

export type Statistic = (typeof SUMS)[number] | (typeof SAMPLE_PASSES)[number]["gives"][number];

export type Statistics = Record<Statistic, Float64Array>;
