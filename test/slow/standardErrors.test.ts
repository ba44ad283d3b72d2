/** @module-tag slow */
import { expect, test } from "vitest";
import { METHODS, simulate } from "../../bench/simulations/standardErrors.js";

test.each([
  [0, 0.003],
  [0, 0.02],
  [0.5, 0.003],
  [0.5, 0.02],
])("the errors match the true sampling error at φ = %d, volatility %d", (phi, volatility) => {
  const result = simulate({ tails: "Gaussian", phi, volatility }, 500, 1000 * volatility);
  for (const method of METHODS.filter((name) => phi === 0 || name.includes("cor"))) {
    expect(result[method].ratio, method).toSatisfy((ratio) => ratio >= 0.87 && ratio <= 1.1);
  }
});
