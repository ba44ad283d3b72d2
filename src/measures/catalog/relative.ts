/** The measures against a benchmark, over the periods that both have. */
import { choice } from "../../options.js";
import { defineAgainst } from "../benchmark.js";
import { deviation, sampleDdof } from "../centralMoments.js";
import type { Formula } from "../measure.js";
import { BETA_DEFINITIONS } from "../options.js";
import { readRates, withRates } from "../rates.js";
import { fromActive, fromSample } from "../sources/samples.js";
import type { Statistic } from "../statistics.js";

/** For a measure that the kernel computes whole. */
const just =
  (statistic: Statistic): Formula =>
  (statistics, out, count) =>
    out.set(statistics[statistic].subarray(0, count));

const slope: Formula = ({ cross, seriesSquares }, out, count) => {
  for (let i = 0; i < count; i++) out[i] = seriesSquares[i] > 0 ? cross[i] / seriesSquares[i] : Number.NaN;
};

/**
 * The slope of the excess returns on the benchmark's.
 *
 * @example
 * beta([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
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
 * The intercept of that line: the mean excess return that the benchmark does not explain.
 *
 * @example
 * alpha([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 0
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
 * How each asset moves with a benchmark when that falls short of the target.
 *
 * @example
 * downsideBeta([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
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
 * The volatility of the returns less the benchmark's.
 *
 * @example
 * trackingError([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 0.0252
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
 * The mean return above the benchmark's, over the tracking error.
 *
 * @example
 * informationRatio([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // -0.265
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
 * The sum of the returns over the benchmark's, in the periods where that rises.
 *
 * @example
 * upCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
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
 * The sum of the returns over the benchmark's, in the periods where that falls.
 *
 * @example
 * downCapture([-0.02, -0.06, 0.04], [-0.01, -0.03, 0.02]); // 2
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
