/** The measures of spread and shape. */
import { deviation, deviationSums, kurtosisOf, sampleDdof, skewnessOf } from "../centralMoments.js";
import { define } from "../define.js";
import { readRates, rewardOver, withRates } from "../rates.js";
import { fromSample } from "../sources/samples.js";

/**
 * The standard deviation: `√(Σ (r − mean)² / (n − ddof))`. It is NaN unless `n` exceeds `ddof`, which defaults to 1.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example volatility([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0316
 */
export const volatility = /* @__PURE__ */ define({
  name: "volatility",
  meaning: "the standard deviation",
  heading: ["volatility"],
  unit: "rate",
  options: ["periodsPerYear", "ddof", "periodWeights"],
  annualPower: 0.5,
  settle: sampleDdof,
  reads: (variant) => fromSample(...deviationSums(variant)),
  formula: deviation,
});

/**
 * The mean return above the risk-free one `f`, over its volatility: `mean(r − f) / volatility(r − f)` (Sharpe, 1994). A
 * constant excess return gives ±Infinity, or NaN if it is 0. One return gives NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example sharpeRatio([0.01, 0.03, 0.02]); // 2
 */
export const sharpeRatio = /* @__PURE__ */ define({
  name: "sharpeRatio",
  meaning: "the mean excess return over its volatility",
  heading: ["Sharpe", "ratio"],
  options: ["mar", "riskFree", "periodsPerYear", "ddof", "periodWeights"],
  annualPower: 0.5,
  settle: (options) => ({ ...sampleDdof(options), ...readRates(options) }),
  reads: (variant) => withRates(fromSample("centre", ...deviationSums(variant))),
  formula(statistics, out, count, variant, math) {
    deviation(statistics, out, count, variant, math);
    rewardOver(statistics, out, count, variant, math);
  },
});

/**
 * `mean((r − mean)³) / σ³`, where the deviation `σ` has the divisor `n`. It is NaN for a constant series.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example skewness([0.02, -0.01, 0.03, -0.05, 0.01]); // -0.795
 */
export const skewness = /* @__PURE__ */ define({
  name: "skewness",
  meaning: "below 0 where the losses have the longer tail",
  heading: ["skewness"],
  options: [],
  reads: () => fromSample("cubes"),
  formula(statistics, out, count) {
    for (let i = 0; i < count; i++) out[i] = skewnessOf(statistics, i);
  },
});

/**
 * `mean((r − mean)⁴) / σ⁴ − 3`, where the deviation `σ` has the divisor `n`. It is NaN for a constant series.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example excessKurtosis([0.02, -0.01, 0.03, -0.05, 0.01]); // -0.738
 */
export const excessKurtosis = /* @__PURE__ */ define({
  name: "excessKurtosis",
  meaning: "above 0 where the tails are heavier than normal",
  heading: ["excess", "kurtosis"],
  options: [],
  reads: () => fromSample("fourths"),
  formula(statistics, out, count) {
    for (let i = 0; i < count; i++) out[i] = kurtosisOf(statistics, i);
  },
});

/**
 * The statistic of a test of normality: `n (skewness² + excessKurtosis² / 4) / 6` (Jarque and Bera, 1980). It is NaN
 * for a constant series.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example jarqueBera([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.641
 */
export const jarqueBera = /* @__PURE__ */ define({
  name: "jarqueBera",
  meaning: "a test of normality, which fails at 5% above 5.99",
  heading: ["Jarque-", "Bera"],
  options: [],
  reads: () => fromSample("cubes", "fourths"),
  formula(statistics, out, count) {
    for (let i = 0; i < count; i++)
      out[i] = (statistics.observations[i] * (skewnessOf(statistics, i) ** 2 + kurtosisOf(statistics, i) ** 2 / 4)) / 6;
  },
});
