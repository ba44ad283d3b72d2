/** The measures of the worst returns. Losses are positive. */

import { normalDensity, normalQuantile } from "../../distributions/normal.js";
import { choice, type Options } from "../../options.js";
import { kurtosisOf, skewnessOf } from "../centralMoments.js";
import { modifiedQuantile, modifiedShortfall } from "../cornishFisher.js";
import { define } from "../define.js";
import type { Formula, Reading } from "../measure.js";
import { TAIL_MODELS } from "../options.js";
import { readTailShare } from "../rates.js";
import { fromSample } from "../sources/samples.js";
import type { Variant } from "../variant.js";

function readTail(options: Options): Partial<Variant> {
  return {
    share: readTailShare(options),
    model: choice("model", options.model, TAIL_MODELS) ?? "historical",
  };
}

function readsTail({ model }: Variant, historical: "quantile" | "tailMean"): Reading {
  if (model === "historical") return fromSample(historical);
  return model === "gaussian" ? fromSample("squares") : fromSample("squares", "cubes", "fourths");
}

/** A loss in deviations below the mean. `z` is the normal quantile of the `share`. */
interface Losses {
  gaussian(z: number, share: number): number;
  modified(z: number, share: number, S: number, K: number): number;
}

function tailFormula(historical: "quantile" | "tailMean", losses: Losses): Formula {
  return (statistics, out, count, { model, share = 0 }) => {
    const { centre, squares, observations, [historical]: values } = statistics;
    if (model === "historical") {
      for (let i = 0; i < count; i++) out[i] = 0 - values[i];
      return;
    }
    const z = quantileOf(share);
    const normal = losses.gaussian(z, share);
    for (let i = 0; i < count; i++) {
      // A constant series has no shape, and needs none.
      const isBent = model === "modified" && squares[i] > 0;
      const loss = isBent ? losses.modified(z, share, skewnessOf(statistics, i), kurtosisOf(statistics, i)) : normal;
      out[i] = loss * Math.sqrt(squares[i] / observations[i]) - centre[i] + 0;
    }
  };
}

let latest = { share: 0.5, z: 0 };

/** The normal quantile. It caches the latest, since a table of short histories asks for it thousands of times. */
function quantileOf(share: number): number {
  if (share !== latest.share) latest = { share, z: normalQuantile(share) };
  return latest.z;
}

/**
 * The loss per period that only the share `1 − level` of the returns exceeds: `−quantile(r, 1 − level)`, or that of a
 * normal or Cornish–Fisher `model` (Favre and Galeano, 2002). It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example valueAtRisk([0.02, -0.01, 0.03, -0.05, 0.01], { level: 0.75 }); // 0.01
 */
export const valueAtRisk = /* @__PURE__ */ define({
  name: "valueAtRisk",
  meaning: "the loss that only the worst 5% of periods exceed",
  heading: ["value", "at risk"],
  unit: "rate",
  options: ["level", "model"],
  settle: readTail,
  reads: (variant) => readsTail(variant, "quantile"),
  formula: /* @__PURE__ */ tailFormula("quantile", {
    gaussian: (z) => -z,
    modified: (z, _, S, K) => -modifiedQuantile(z, S, K),
  }),
});

/**
 * The mean loss per period among the worst returns: `−mean` of the lowest `⌊(n − 1)(1 − level)⌋ + 1`, or that of a
 * normal or Cornish–Fisher `model` (Boudt, Peterson and Croux, 2008). It is NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example expectedShortfall([0.02, -0.01, 0.03, -0.05, 0.01], { level: 0.75 }); // 0.03
 */
export const expectedShortfall = /* @__PURE__ */ define({
  name: "expectedShortfall",
  meaning: "the mean loss in those worst periods",
  heading: ["expected", "shortfall"],
  unit: "rate",
  options: ["level", "model"],
  settle: readTail,
  reads: (variant) => readsTail(variant, "tailMean"),
  formula: /* @__PURE__ */ tailFormula("tailMean", {
    gaussian: (z, share) => normalDensity(z) / share,
    modified: modifiedShortfall,
  }),
});

/** Φ⁻¹(0.99) / Φ⁻¹(0.75). */
const NORMAL_RANGE_RATIO = 3.449048519068741;

/**
 * The range of the tails over that of the quartiles: `(q99 − q1) / (q75 − q25) / 3.449`, which is 1 for a normal
 * distribution. Equal quartiles give Infinity, or NaN for a constant series.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example tailWeight([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.754
 */
export const tailWeight = /* @__PURE__ */ define({
  name: "tailWeight",
  meaning: "the tails against the quartiles; 1 is normal",
  heading: ["tail", "weight"],
  options: [],
  reads: () => fromSample("rangeRatio"),
  formula({ rangeRatio }, out, count) {
    for (let i = 0; i < count; i++) out[i] = rangeRatio[i] / NORMAL_RANGE_RATIO;
  },
});
