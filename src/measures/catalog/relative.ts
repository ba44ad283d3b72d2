/** The measures against a benchmark, over the periods that both have. */

import { choice, type Options } from "../../options.js";
import { defineAgainst } from "../benchmark.js";
import { deviation, sampleDdof } from "../centralMoments.js";
import { type Formula, just, type Reading } from "../measure.js";
import { BETA_DEFINITIONS, CAPTURES } from "../options.js";
import { readLog, readRates, rewardOver, withRates } from "../rates.js";
import { fromActive, fromSample } from "../sources/samples.js";
import type { Variant } from "../variant.js";

const slope: Formula = ({ cross, seriesSquares }, out, count) => {
  for (let i = 0; i < count; i++) out[i] = seriesSquares[i] > 0 ? cross[i] / seriesSquares[i] : Number.NaN;
};

const correlate: Formula = ({ cross, seriesSquares, ownSquares }, out, count) => {
  for (let i = 0; i < count; i++) {
    const spread = Math.sqrt(seriesSquares[i]) * Math.sqrt(ownSquares[i]);
    // Rounding may carry a perfect correlation just past 1.
    out[i] = spread > 0 ? Math.max(-1, Math.min(cross[i] / spread, 1)) : Number.NaN;
  }
};

/**
 * The slope of the excess returns on the benchmark's: `cov(r − f, b − f) / var(b − f)`, over the periods that both
 * have. It is NaN if the benchmark never changes.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example beta([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const beta = /* @__PURE__ */ defineAgainst({
  name: "beta",
  meaning: "the slope on the benchmark",
  heading: ["beta"],
  options: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  settle: readRates,
  reads: () => fromSample("cross"),
  formula: slope,
});

/**
 * The mean excess return that the benchmark does not explain: `mean(r − f) − beta × mean(b − f)` (Jensen, 1968). It is
 * NaN if the benchmark never changes.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example alpha([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 0
 */
export const alpha = /* @__PURE__ */ defineAgainst({
  name: "alpha",
  meaning: "the mean return that beta does not explain",
  heading: ["alpha"],
  unit: "rate",
  options: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  annualPower: 1,
  settle: readRates,
  reads: () => withRates(fromSample("cross")),
  formula(statistics, out, count, variant, math) {
    const { centre, seriesMean, riskFree } = statistics;
    slope(statistics, out, count, variant, math);
    for (let i = 0; i < count; i++) out[i] = centre[i] - riskFree[i] - out[i] * (seriesMean[i] - riskFree[i]);
  },
});

/**
 * The slope of `r − mar` on `b − mar` in the periods where `b < mar` (Ang, Chen and Xing, 2006), or by `definition`,
 * Hogan and Warren's (1974) or Estrada's (2002). It is NaN if the benchmark never falls short.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsideBeta([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const downsideBeta = /* @__PURE__ */ defineAgainst({
  name: "downsideBeta",
  meaning: "the slope where the benchmark falls short",
  heading: ["downside", "beta"],
  options: ["benchmark", "definition", "mar"],
  settle: ({ definition }) => ({
    definition: BETA_DEFINITIONS.indexOf(choice("definition", definition, BETA_DEFINITIONS) ?? "conditional"),
  }),
  reads: () => fromSample("downsideSlope"),
  formula: /* @__PURE__ */ just("downsideSlope"),
});

/**
 * `volatility(r − b)`, over the periods that both have. It is 0 for returns at a fixed distance from the benchmark's,
 * and NaN for one period.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example trackingError([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 0.0252
 */
export const trackingError = /* @__PURE__ */ defineAgainst({
  name: "trackingError",
  meaning: "the volatility of the return less the benchmark's",
  heading: ["tracking", "error"],
  unit: "rate",
  options: ["benchmark", "periodsPerYear", "ddof"],
  annualPower: 0.5,
  settle: sampleDdof,
  reads: () => fromActive("squares"),
  formula: deviation,
});

/**
 * The mean return above the benchmark's, over the tracking error: `mean(r − b) / trackingError`. Returns at a fixed
 * distance from the benchmark's give ±Infinity, and equal ones NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example informationRatio([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // -0.265
 */
export const informationRatio = /* @__PURE__ */ defineAgainst({
  name: "informationRatio",
  meaning: "the mean of that difference over the tracking error",
  heading: ["information", "ratio"],
  options: ["benchmark", "periodsPerYear", "ddof"],
  annualPower: 0.5,
  settle: sampleDdof,
  reads: () => fromActive("centre", "squares"),
  formula(statistics, out, count, variant, math) {
    deviation(statistics, out, count, variant, math);
    for (let i = 0; i < count; i++) out[i] = statistics.centre[i] / out[i];
  },
});

/**
 * The correlation of `r − f` with `b − f`, over the periods that both have. It is NaN if either never changes.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example correlation([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 1
 */
export const correlation = /* @__PURE__ */ defineAgainst({
  name: "correlation",
  meaning: "how closely it moves with the benchmark, from −1 to 1",
  heading: ["correlation"],
  options: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  settle: readRates,
  reads: () => fromSample("cross", "ownSquares"),
  formula: correlate,
});

/**
 * The square of `correlation`: the share of the variance that the benchmark explains. It is NaN if either never changes.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example rSquared([0.01, 0.03, 0.02], [0.01, 0.02, 0.03]); // 0.25
 */
export const rSquared = /* @__PURE__ */ defineAgainst({
  name: "rSquared",
  meaning: "the share of the variance that the benchmark explains",
  heading: ["R", "squared"],
  unit: "share",
  options: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  settle: readRates,
  reads: () => fromSample("cross", "ownSquares"),
  formula(statistics, out, count, variant, math) {
    correlate(statistics, out, count, variant, math);
    for (let i = 0; i < count; i++) out[i] *= out[i];
  },
});

/**
 * The mean excess return over the beta: `mean(r − f) / beta` (Treynor, 1965). It is NaN if the benchmark never changes,
 * and ±Infinity for a beta of 0.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example treynorRatio([0.02, -0.02, 0.06], [0.01, -0.01, 0.03]); // 0.01
 */
export const treynorRatio = /* @__PURE__ */ defineAgainst({
  name: "treynorRatio",
  meaning: "the mean excess return over the beta",
  heading: ["Treynor", "ratio"],
  unit: "rate",
  options: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  annualPower: 1,
  settle: readRates,
  reads: () => withRates(fromSample("cross")),
  formula(statistics, out, count, variant, math) {
    slope(statistics, out, count, variant, math);
    rewardOver(statistics, out, count, variant, math);
  },
});

function readCapture(options: Options): Partial<Variant> {
  const isGeometric = choice("capture", options.capture, CAPTURES) === "geometric";
  return { isGeometric, ...readLog(options), ...readRates(options) };
}

function readsCapture({ isGeometric }: Variant, side: "up" | "down"): Reading {
  return isGeometric ? withRates(fromSample(`${side}Growth`)) : fromSample(`${side}Capture`);
}

function captureFormula(side: "up" | "down"): Formula {
  return (statistics, out, count, variant, math) => {
    if (!variant.isGeometric) return just(`${side}Capture`)(statistics, out, count, variant, math);
    const growth = statistics[`${side}Growth`];
    const seriesGrowth = statistics[`${side}SeriesGrowth`];
    const periods = statistics[`${side}Count`];
    for (let i = 0; i < count; i++) {
      const power = statistics.perYear[i] / periods[i];
      out[i] = Math.expm1(growth[i] * power) / Math.expm1(seriesGrowth[i] * power);
    }
  };
}

/**
 * `Σ r / Σ b` over the periods where the benchmark rises. With `capture: "geometric"`, it is the asset's
 * `compoundReturn` over the benchmark's in those periods. It is NaN if there are none.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example upCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const upCapture = /* @__PURE__ */ defineAgainst({
  name: "upCapture",
  meaning: "the share of the benchmark's gains that it takes",
  heading: ["up", "capture"],
  unit: "share",
  options: ["benchmark", "capture", "periodsPerYear", "log"],
  settle: readCapture,
  reads: (variant) => readsCapture(variant, "up"),
  formula: /* @__PURE__ */ captureFormula("up"),
});

/**
 * `Σ r / Σ b` over the periods where the benchmark falls. With `capture: "geometric"`, it is the asset's
 * `compoundReturn` over the benchmark's in those periods. It is NaN if there are none.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const downCapture = /* @__PURE__ */ defineAgainst({
  name: "downCapture",
  meaning: "the share of the benchmark's losses that it takes",
  heading: ["down", "capture"],
  unit: "share",
  options: ["benchmark", "capture", "periodsPerYear", "log"],
  settle: readCapture,
  reads: (variant) => readsCapture(variant, "down"),
  formula: /* @__PURE__ */ captureFormula("down"),
});
