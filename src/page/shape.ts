/** The distribution of one asset's returns: two charts, and what they show in words. */
import type { Settings } from "../analysis/options/table.js";
import { downsideSummary, fitDistribution } from "../index.js";
import { drawHistogram, drawQuantiles } from "./charts.js";
import { byId, count, percent, ratio } from "./dom.js";

type Shape = Record<"observations" | "skewness" | "excessKurtosis" | "tailWeight" | "jarqueBera", number>;

/** Under this many returns, the test of normality is only approximate. */
const FEW = 100;

function inWords({ observations, skewness, excessKurtosis, tailWeight, jarqueBera }: Shape): string {
  if (!Number.isFinite(jarqueBera)) return "There are too few different returns to tell their shape.";
  const lean =
    Math.abs(skewness) < 0.25
      ? "Gains and losses have about equally long tails"
      : `The ${skewness < 0 ? "losses" : "gains"} have the longer tail`;
  const unlike = excessKurtosis > 0 ? "more common than" : "rarer than";
  const weight = Math.abs(excessKurtosis) < 0.5 ? "about as common as" : unlike;
  // A chi-squared distribution with two degrees of freedom.
  const p = Math.exp(-jarqueBera / 2);
  const verdict = p < 0.05 ? "so the returns are unlikely to be normal" : "so the returns may be normal";
  return [
    `${lean} (skewness ${ratio(skewness)}), and extreme returns are ${weight} in a normal distribution (excess kurtosis ${ratio(excessKurtosis)}; tail weight ${ratio(tailWeight)}, where 1 is normal).`,
    `The Jarque-Bera test gives ${ratio(jarqueBera)}, with a p-value ${p < 0.001 ? "below 0.001" : `of ${p.toFixed(3)}`}, ${verdict}.`,
    ...(observations < FEW ? [`With only ${count(observations)} returns, that is a rough guide.`] : []),
  ].join(" ");
}

/** Where the target moves, `target` is its mean. */
export function showShape(
  returns: Float64Array,
  target: number,
  targetMoves: boolean,
  { fit, level, model }: Settings,
): void {
  const measures = [
    "observations",
    "mean",
    "volatility",
    "valueAtRisk",
    "skewness",
    "excessKurtosis",
    "tailWeight",
    "jarqueBera",
  ] as const;
  const found = downsideSummary(returns, { measures, level, model });
  byId("shape").textContent = inWords(found);
  byId("histogram-caption").textContent =
    `Returns below the ${targetMoves ? "mean " : ""}target of ${percent(target)} are red. The curve is the ${fit ?? "normal"} distribution.`;
  drawHistogram(returns, target, found.valueAtRisk, fitDistribution(returns, { fit: fit ?? "normal" }).pdf);
  drawQuantiles(returns, found.mean, found.volatility || 0);
}
