/** The measures of how deep and how long the value lies below its peak. Each drawdown is `1 − value / peak`. */

import { define } from "../define.js";
import { just } from "../measure.js";
import { readLog, readTailShare } from "../rates.js";
import { fromSample } from "../sources/samples.js";

/**
 * The last drawdown. It is 0 at a peak, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example currentDrawdown([0.1, -0.2, 0.05]); // 0.16
 */
export const currentDrawdown = /* @__PURE__ */ define({
  name: "currentDrawdown",
  meaning: "how far the value ends below its peak",
  heading: ["current", "drawdown"],
  unit: "total",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("lastFall"),
  formula: /* @__PURE__ */ just("lastFall"),
});

/**
 * The most observations in a row below a peak. The one that recovers does not count. It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example longestDrawdown([0.1, -0.2, 0.05, 0.3, -0.1]); // 2
 */
export const longestDrawdown = /* @__PURE__ */ define({
  name: "longestDrawdown",
  meaning: "the most periods in a row below a peak",
  heading: ["longest", "drawdown"],
  unit: "count",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("longestFall"),
  formula: /* @__PURE__ */ just("longestFall"),
});

/**
 * The mean depth of the falls that `worstDrawdowns` would list. It is 0 without a fall, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example averageDrawdown([0.1, -0.2, 0.05, 0.3, -0.1]); // 0.15
 */
export const averageDrawdown = /* @__PURE__ */ define({
  name: "averageDrawdown",
  meaning: "the mean depth of the falls",
  heading: ["average", "drawdown"],
  unit: "total",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("depths", "fallCount"),
  formula: ({ depths, fallCount }, out, count, _, math) => math.average(out, count, depths, fallCount, 0),
});

/**
 * The mean of the drawdowns of all periods (Becker and Moore, 2006). It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example painIndex([0.1, -0.2, 0.05]); // 0.12
 */
export const painIndex = /* @__PURE__ */ define({
  name: "painIndex",
  meaning: "the mean of the drawdowns",
  heading: ["pain", "index"],
  unit: "total",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("fallSum"),
  formula: ({ fallSum, observations }, out, count, _, math) => math.average(out, count, fallSum, observations, 0),
});

/**
 * The mean of the deepest `⌊(n − 1)(1 − level)⌋ + 1` of the `n` drawdowns (Chekhlov, Uryasev and Zabarankin, 2005). It
 * is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example conditionalDrawdown([0.1, -0.2, 0.05], { level: 0.5 }); // 0.18
 */
export const conditionalDrawdown = /* @__PURE__ */ define({
  name: "conditionalDrawdown",
  meaning: "the mean of the deepest 5% of the drawdowns",
  heading: ["conditional", "drawdown"],
  unit: "total",
  options: ["log", "level"],
  isOrdered: true,
  settle: (options) => ({ ...readLog(options), share: readTailShare(options) }),
  reads: () => fromSample("fallTail"),
  formula: /* @__PURE__ */ just("fallTail"),
});
