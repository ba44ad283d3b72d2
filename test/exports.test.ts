import { expect, test } from "vitest";
import { TAKES } from "./reference/measures.js";
import { RISK_MEASURES } from "./reference/risk.js";

// An exported name is kept for good, so each new one should be a decision.
test.each([
  [
    "../src/index.js",
    [
      ...Object.keys(TAKES),
      ...RISK_MEASURES,
      "drawdowns",
      "worstDrawdowns",
      "DownsideAccumulator",
      "DownsideRiskError",
      "Panel",
      "downsideSummary",
      "fitDistribution",
      "confidenceInterval",
      "efficientFrontier",
      "upsideDeviation",
      "optimalPortfolio",
      "periodic",
      "portfolioDownside",
      "portfolioReturns",
      "resample",
      "targetFromYield",
      "returnsFromPrices",
      "rolling",
      "semiCovariance",
      "standardErrors",
    ],
  ],
  ["../src/parallel/node.js", ["createPool"]],
  ["../src/parallel/web.js", ["createPool"]],
  ["../src/analysis/node.js", ["analyze"]],
  ["../src/analysis/web.js", ["analyze"]],
  ["../src/io/index.js", ["readPanels", "readReturns"]],
])("%s exports its public names and no others", async (path, names) => {
  expect(Object.keys(await import(path)).sort()).toEqual(names.sort());
});
