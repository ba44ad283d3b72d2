/** The measures of shortfalls and gains against a target, or around the mean. */
import { NOT_NEGATIVE, POSITIVE } from "../../options.js";
import { define, entryOf } from "../define.js";
import type { Reading } from "../measure.js";
import { divisorSums, divisors, kappa, lowerMoment, lowerRoot, lowerSums } from "../partialMoments.js";
import { readRates, rewardOver, withRates } from "../rates.js";
import { fromPowers } from "../sources/powers.js";
import { fromShortfalls } from "../sources/shortfalls.js";
import type { Variant } from "../variant.js";

const readsLower = (variant: Variant): Reading => fromShortfalls(...lowerSums(variant));

/**
 * The root of the mean squared shortfall below the target: `√(Σ max(mar − r, 0)² / n)` (Sortino and Price, 1994). It is
 * 0 without a shortfall, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsideDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const downsideDeviation = /* @__PURE__ */ define({
  name: "downsideDeviation",
  meaning: "the root of the mean squared shortfall",
  heading: ["downside", "deviation"],
  unit: "rate",
  options: ["mar", "method", "potential", "periodsPerYear", "ddof", "periodWeights", "fit"],
  annualPower: 0.5,
  potential: () => entryOf(downsidePotential),
  reads: readsLower,
  formula: lowerRoot,
});

/**
 * The square of the downside deviation: `Σ max(mar − r, 0)² / n` (Markowitz, 1959). It is 0 without a shortfall, and
 * NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsideVariance([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.00052
 */
export const downsideVariance = /* @__PURE__ */ define({
  name: "downsideVariance",
  meaning: "the mean squared shortfall",
  heading: ["downside", "variance"],
  options: ["mar", "method", "periodsPerYear", "ddof", "periodWeights", "fit"],
  annualPower: 1,
  reads: readsLower,
  formula: lowerMoment,
});

/**
 * The mean shortfall below the target, as a positive number: `Σ max(mar − r, 0) / n`. It is 0 without a shortfall, and
 * NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsidePotential([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.012
 */
export const downsidePotential = /* @__PURE__ */ define({
  name: "downsidePotential",
  meaning: "the mean shortfall",
  heading: ["downside", "potential"],
  unit: "rate",
  options: ["mar", "method", "periodWeights", "fit"],
  order: 1,
  reads: readsLower,
  formula: lowerMoment,
});

/**
 * The share of returns below the target: `count(r < mar) / n`. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsideFrequency([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.4
 */
export const downsideFrequency = /* @__PURE__ */ define({
  name: "downsideFrequency",
  meaning: "the share of periods with a shortfall",
  heading: ["downside", "frequency"],
  unit: "share",
  options: ["mar", "periodWeights", "fit"],
  order: 0,
  reads: readsLower,
  formula: lowerMoment,
});

/**
 * The downside deviation below the asset's own mean: `√(Σ max(mean − r, 0)² / n)` (Markowitz, 1959). It is 0 for a
 * constant series, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example semiDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const semiDeviation = /* @__PURE__ */ define({
  name: "semiDeviation",
  meaning: "the downside deviation below the asset's own mean",
  heading: ["semi-", "deviation"],
  unit: "rate",
  options: ["method", "periodsPerYear", "ddof", "periodWeights", "fit"],
  aroundMean: true,
  annualPower: 0.5,
  reads: readsLower,
  formula: lowerRoot,
});

/**
 * `semiDeviation` under its other name in R: `√(Σ max(mean − r, 0)² / n)`. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example semiSD([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const semiSD = /* @__PURE__ */ define({
  name: "semiSD",
  meaning: "the semideviation, under its other name in R",
  heading: ["semi-", "SD"],
  unit: "rate",
  options: ["method", "periodsPerYear", "ddof", "periodWeights", "fit"],
  aroundMean: true,
  annualPower: 0.5,
  reads: readsLower,
  formula: lowerRoot,
});

/**
 * The downside variance below the asset's own mean: `Σ max(mean − r, 0)² / k`. As in R, it divides by the count `k` of
 * shortfalls by default. It is 0 for a constant series, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example semiVariance([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0013
 */
export const semiVariance = /* @__PURE__ */ define({
  name: "semiVariance",
  meaning: "the mean square of only the returns below the mean",
  heading: ["semi-", "variance"],
  options: ["method", "periodsPerYear", "ddof", "periodWeights", "fit"],
  aroundMean: true,
  subset: true,
  annualPower: 1,
  reads: readsLower,
  formula: lowerMoment,
});

/**
 * The mean of the shortfalls raised to `order`: `Σ (mar − r)^order / n` over the returns below the target (Fishburn,
 * 1977). It is 0 without a shortfall, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example lowerPartialMoment([0.02, -0.01, 0.03, -0.05, 0.01], { order: 3 }); // 0.0000252
 */
export const lowerPartialMoment = /* @__PURE__ */ define({
  name: "lowerPartialMoment",
  meaning: "the mean of the shortfalls raised to the order",
  heading: ["lower partial", "moment"],
  options: ["order", "mar", "method", "ddof", "periodWeights"],
  order: NOT_NEGATIVE,
  reads: (variant) => fromPowers(...lowerSums(variant)),
  formula: lowerMoment,
});

/**
 * The mean return above the target, per unit of downside deviation: `mean(r − mar) / downsideDeviation` (Sortino and
 * Price, 1994). It is Infinity with gains and no shortfall, and NaN with neither.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example sortinoRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01 }); // 0.559
 */
export const sortinoRatio = /* @__PURE__ */ define({
  name: "sortinoRatio",
  meaning: "the mean return above the target, over the deviation",
  heading: ["Sortino", "ratio"],
  options: ["mar", "riskFree", "method", "periodsPerYear", "ddof", "periodWeights", "fit"],
  annualPower: 0.5,
  settle: readRates,
  reads: (variant) =>
    variant.riskFree === undefined
      ? fromShortfalls("excess", ...lowerSums(variant))
      : withRates(fromShortfalls("centre", ...lowerSums(variant))),
  formula(statistics, out, count, variant, math) {
    if (variant.riskFree === undefined) return kappa(statistics, out, count, variant, math);
    lowerRoot(statistics, out, count, variant, math);
    rewardOver(statistics, out, count, variant, math);
  },
});

/**
 * The gains above the target over the shortfalls below it: `Σ max(r − mar, 0) / Σ max(mar − r, 0)` (Keating and
 * Shadwick, 2002). It is Infinity with gains and no shortfall, and NaN with neither.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example omegaRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01 }); // 2.25
 */
export const omegaRatio = /* @__PURE__ */ define({
  name: "omegaRatio",
  meaning: "the sum of gains over the sum of shortfalls",
  heading: ["omega", "ratio"],
  options: ["mar", "periodWeights", "fit"],
  order: 1,
  reads: () => fromShortfalls("gain", "shortfall"),
  formula({ gain, shortfall }, out, count) {
    for (let i = 0; i < count; i++) out[i] = gain[i] / shortfall[i];
  },
});

/**
 * `mean gain / downsideDeviation` (Sortino, van der Meer and Plantinga, 1999). As in R, each side divides by its own
 * count by default. It is Infinity with gains and no shortfall, and NaN with neither.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example upsidePotentialRatio([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.555
 */
export const upsidePotentialRatio = /* @__PURE__ */ define({
  name: "upsidePotentialRatio",
  meaning: "the mean gain over the root mean square shortfall",
  heading: ["upside pot.", "ratio"],
  options: ["mar", "method", "ddof", "periodWeights", "fit"],
  subset: true,
  reads: (variant) => fromShortfalls("gain", ...divisorSums(variant, "above"), ...lowerSums(variant)),
  formula(statistics, out, count, variant, math) {
    const { gain, above, observations } = statistics;
    const counts = variant.subset ? above : observations;
    lowerRoot(statistics, out, count, variant, math);
    math.averageOver(out, count, gain, counts);
  },
});

/**
 * The Sortino ratio at another order: `mean(r − mar) / lowerPartialMoment^(1 / order)` (Kaplan and Knowles, 2004). It
 * is Infinity with gains and no shortfall, and NaN with neither.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example kappaRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01, order: 3 }); // 0.427
 */
export const kappaRatio = /* @__PURE__ */ define({
  name: "kappaRatio",
  meaning: "the Sortino ratio at another order",
  heading: ["kappa", "ratio"],
  options: ["order", "mar", "method", "ddof", "periodWeights"],
  order: POSITIVE,
  reads: (variant) => fromPowers("excess", ...lowerSums(variant)),
  formula: kappa,
});

/**
 * The mirror of the downside deviation, and R's `UpsideRisk`: `√(Σ max(r − mar, 0)² / n)`. It is 0 without a gain, and
 * NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example upsideDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0167
 */
export const upsideDeviation = /* @__PURE__ */ define({
  name: "upsideDeviation",
  meaning: "the root of the mean squared gain",
  heading: ["upside", "deviation"],
  unit: "rate",
  options: ["mar", "method", "periodsPerYear", "ddof", "periodWeights"],
  annualPower: 0.5,
  reads: (variant) => fromPowers("gainSquares", ...divisorSums(variant, "above")),
  formula(statistics, out, count, variant, math) {
    const { counts, lost } = divisors(statistics, variant, "above");
    math.average(out, count, statistics.gainSquares, counts, lost);
    math.root(out, count, 2);
  },
});

/**
 * The share of returns above the target: `count(r > mar) / n`. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example upsideFrequency([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.6
 */
export const upsideFrequency = /* @__PURE__ */ define({
  name: "upsideFrequency",
  meaning: "the share of periods above the target",
  heading: ["upside", "frequency"],
  unit: "share",
  options: ["mar", "periodWeights"],
  reads: () => fromShortfalls("above"),
  formula: ({ above, observations }, out, count, _, math) => math.average(out, count, above, observations, 0),
});
