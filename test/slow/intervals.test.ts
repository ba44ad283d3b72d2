/** @module-tag slow */
import { expect, test } from "vitest";
import { coverage } from "../../bench/simulations/intervals.js";

test.each([36, 120, 240])("at %i periods, the 95% interval covers as it should", (periods) => {
  const shares = (tails) =>
    coverage({ tails, phi: 0, volatility: 0.02 }, periods, 2000, ["downsideDeviation", "semiDeviation"]);
  for (const share of shares("Gaussian")) expect(Math.abs(share - 0.95)).toBeLessThanOrEqual(0.02);
  for (const share of shares("Student t")) expect(share).toBeGreaterThanOrEqual(0.9);
});
