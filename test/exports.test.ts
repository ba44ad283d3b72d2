import { expect, test } from "vitest";
import { TAKES } from "./reference/measures.js";

// An exported name is kept for good, so each new one should be a decision.
test.each([
  [
    "../src/index.js",
    [
      ...Object.keys(TAKES),
      "DownsideAccumulator",
      "DownsideRiskError",
      "Panel",
      "downsideSummary",
      "fitDistribution",
      "confidenceInterval",
      "downsideBeta",
      "efficientFrontier",
      "upsideDeviation",
      "optimalPortfolio",
      "periodic",
      "portfolioDownside",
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
  ["../src/io/index.js", ["readPanels", "readReturns"]],
])("%s exports its public names and no others", async (path, names) => {
  expect(Object.keys(await import(path)).sort()).toEqual(names.sort());
});
