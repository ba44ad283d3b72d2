/** The best and the worst return, and the typical gain and loss. */

import { define } from "../define.js";
import { just } from "../measure.js";
import { fromSample } from "../sources/samples.js";
import { fromShortfalls } from "../sources/shortfalls.js";

/**
 * The highest return, with its sign. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example bestReturn([0.02, -0.01, 0.03, -0.05]); // 0.03
 */
export const bestReturn = /* @__PURE__ */ define({
  name: "bestReturn",
  meaning: "the highest return",
  heading: ["best", "return"],
  unit: "rate",
  options: [],
  reads: () => fromSample("best"),
  formula: /* @__PURE__ */ just("best"),
});

/**
 * The lowest return, with its sign. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example worstReturn([0.02, -0.01, 0.03, -0.05]); // -0.05
 */
export const worstReturn = /* @__PURE__ */ define({
  name: "worstReturn",
  meaning: "the lowest return",
  heading: ["worst", "return"],
  unit: "rate",
  options: [],
  reads: () => fromSample("worst"),
  formula: /* @__PURE__ */ just("worst"),
});

/**
 * The mean of `r − mar` over the periods above the target. It is 0 if there are none, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example averageGain([0.02, -0.01, 0.03, -0.05]); // 0.025
 */
export const averageGain = /* @__PURE__ */ define({
  name: "averageGain",
  meaning: "the mean gain over the target, among the gains",
  heading: ["average", "gain"],
  unit: "rate",
  options: ["mar", "periodWeights", "fit"],
  reads: () => fromShortfalls("gain", "above"),
  formula: ({ gain, above }, out, count, _, math) => math.average(out, count, gain, above, 0),
});

/**
 * The mean of `mar − r` over the periods below the target. It is 0 if there are none, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example averageLoss([0.02, -0.01, 0.03, -0.05]); // 0.03
 */
export const averageLoss = /* @__PURE__ */ define({
  name: "averageLoss",
  meaning: "the mean shortfall, among the shortfalls",
  heading: ["average", "loss"],
  unit: "rate",
  options: ["mar", "periodWeights", "fit"],
  reads: () => fromShortfalls("shortfall", "below"),
  formula: ({ shortfall, below }, out, count, _, math) => math.average(out, count, shortfall, below, 0),
});
