/** The measures against a benchmark, over the periods that both have. */
import { choice } from "../../options.js";
import { defineAgainst } from "../benchmark.js";
import { deviation, sampleDdof } from "../centralMoments.js";
import type { Formula } from "../measure.js";
import { BETA_DEFINITIONS } from "../options.js";
import { readRates, withRates } from "../rates.js";
import { fromActive, fromSample } from "../sources/samples.js";
import type { Statistic } from "../statistics.js";

/** The formula of a measure that the kernel computes whole. */
const just =
  (statistic: Statistic): Formula =>
  (statistics, out, count) =>
    out.set(statistics[statistic].subarray(0, count));

const slope: Formula = ({ cross, seriesSquares }, out, count) => {
  for (let i = 0; i < count; i++) out[i] = seriesSquares[i] > 0 ? cross[i] / seriesSquares[i] : Number.NaN;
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
 * `Σ r / Σ b` over the periods where the benchmark rises. It is NaN if there are none.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example upCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const upCapture = /* @__PURE__ */ defineAgainst({
  name: "upCapture",
  meaning: "the share of the benchmark's gains that it takes",
  heading: ["up", "capture"],
  unit: "share",
  options: ["benchmark"],
  reads: () => fromSample("upCapture"),
  formula: /* @__PURE__ */ just("upCapture"),
});

/**
 * `Σ r / Σ b` over the periods where the benchmark falls. It is NaN if there are none.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
 */
export const downCapture = /* @__PURE__ */ defineAgainst({
  name: "downCapture",
  meaning: "the share of the benchmark's losses that it takes",
  heading: ["down", "capture"],
  unit: "share",
  options: ["benchmark"],
  reads: () => fromSample("downCapture"),
  formula: /* @__PURE__ */ just("downCapture"),
});
