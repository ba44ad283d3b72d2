import fc from "fast-check";
import { expect, test } from "vitest";
import { returnsFromPrices } from "../../src/index.js";
import { anyLayout } from "../arbitraries.js";
import { expectClose, expectError, LAYOUTS, randomColumns } from "../helpers.js";

function plainReturns(prices, { gaps, log }) {
  return prices.slice(1).map((price, t) => {
    const previous = gaps === "bridge" ? prices.slice(0, t + 1).findLast((each) => each > 0) : prices[t];
    return log ? Math.log1p((price - previous) / previous) : (price - previous) / previous;
  });
}

test("returns equal their plain twin", () => {
  const anyRules = fc.record({ gaps: fc.constantFrom(undefined, "missing", "bridge"), log: fc.boolean() });
  const anySize = fc.tuple(fc.constantFrom(1, 3, 40), fc.integer({ min: 1, max: 150 }));
  const property = fc.property(
    fc.nat(),
    anySize,
    anyLayout,
    anyRules,
    fc.constantFrom(1e-7, 1, 20),
    (seed, size, layout, rules, swing) => {
      const columns = randomColumns(seed, ...size).map((column) => column.map((r) => 100 * Math.exp(swing * r)));
      const returns = returnsFromPrices(LAYOUTS[layout](columns), rules);
      for (const [i, column] of columns.entries())
        expectClose(returns.column(i), plainReturns(column, rules), 1e-13, 0);
    },
  );
  fc.assert(property);
});

test("a bridge keeps the move across a gap", () => {
  expectClose(returnsFromPrices([100, null, 90, 91], { gaps: "bridge" }), [Number.NaN, -0.1, 1 / 90]);
  expectClose(returnsFromPrices([100, null, 90, 91]), [Number.NaN, Number.NaN, 1 / 90]);
});

test("a total loss ends the asset", () => {
  for (const gaps of ["missing", "bridge"]) {
    expect([...returnsFromPrices([100, 110, 0, 0, null], { totalLoss: true, gaps })]).toEqual([
      0.1,
      -1,
      Number.NaN,
      Number.NaN,
    ]);
    expect([...returnsFromPrices([100, null, 0], { totalLoss: true, gaps })]).toEqual([Number.NaN, -1]);
    expect([...returnsFromPrices([null, 0, 0], { totalLoss: true, gaps })]).toEqual([Number.NaN, Number.NaN]);
  }
  expectError(() => returnsFromPrices([100, 0]), "INVALID_VALUE", /totalLoss.*\bna\b/);
  expectError(
    () => returnsFromPrices([100, 0, 90], { totalLoss: true }),
    "INVALID_VALUE",
    /not 0.*period 1.*no total loss/,
  );
  expect([...returnsFromPrices([100, -5, -1], { totalLoss: true })]).toEqual([-1, Number.NaN]);
  expectError(() => returnsFromPrices([100, 0], { totalLoss: true, log: true }), "INVALID_VALUE", /no logarithmic/);
  expectError(() => returnsFromPrices([Infinity, 1]), "INVALID_VALUE", /not Infinity/);
});
