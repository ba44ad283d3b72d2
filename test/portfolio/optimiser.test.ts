import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { makeMarket } from "../../bench/data.js";
import { efficientFrontier, optimalPortfolio, Panel, portfolioDownside, returnsFromPrices } from "../../src/index.js";
import { createPool } from "../../src/parallel/node.js";
import { hasShared, shared } from "../files.js";
import { expectClose, expectError, expectRejection, LAYOUTS, randomColumns, valuesFor } from "../helpers.js";
import { parseTable } from "../reference/cases.js";

test.skipIf(!hasShared)("it gives the figure in PyPortfolioOpt's tests", () => {
  const prices = parseTable(readFileSync(shared("data/stock_prices.csv"), "utf8"));
  const complete = Object.values(prices)[0].map((_, t) => Object.values(prices).every((column) => column[t] > 0));
  const returns = returnsFromPrices(
    Panel.fromColumns(Object.values(prices).map((column) => column.filter((_, t) => complete[t]))),
  );
  const expectedReturns = returns.names.map(
    (name) => returns.column(name).reduce((product, r) => product * (1 + r), 1) ** (252 / returns.periods) - 1,
  );
  const { downsideDeviation } = optimalPortfolio(returns, { expectedReturns, minReturn: 0.2, periodsPerYear: 252 });
  // Their figure comes from a solver that stops early, and they check it to 1e-4. SCS at 1e-10 gives the second one.
  expect(downsideDeviation).toBeCloseTo(0.091287, 4);
  expect(downsideDeviation).toBeCloseTo(0.091275623, 9);
});

const COLUMNS = randomColumns(2, 6, 80, ["none"]);
const PANEL = Panel.fromColumns(COLUMNS);

test.each(Object.keys(LAYOUTS))("%s: the risk is that of portfolioDownside over the complete periods", (layout) => {
  const columns = COLUMNS.map((column, i) => column.map((r, t) => (i === 2 && t < 9 ? Number.NaN : r)));
  const found = optimalPortfolio(LAYOUTS[layout](columns), {
    mar: "mean",
    maxWeight: valuesFor(layout, [1, 1, 0, 1, 1, 1]),
    periodsPerYear: 12,
  });
  const complete = Panel.fromColumns(columns.map((column) => column.slice(9)));
  expect(found.observations).toBe(71);
  const expected = portfolioDownside(complete, Object.values(found.weights), { mar: "mean", periodsPerYear: 12 });
  expectClose(
    [found.downsideDeviation, ...Object.values(found.contributions)],
    [expected.downsideDeviation, ...expected.contributions],
  );
});

describe("hard cases", () => {
  const least = optimalPortfolio(PANEL);

  test("a perfect hedge, cash, and more assets than periods have no risk", () => {
    expectClose(optimalPortfolio({ a: [-0.1, 0.1], b: [0.2, -0.2] }).weights, { a: 2 / 3, b: 1 / 3 }, 1e-9);
    for (const rate of [0, 0.001])
      expect(optimalPortfolio(Panel.fromColumns([...COLUMNS, Array(80).fill(rate)])).downsideDeviation).toBe(0);
    const wide = Panel.fromColumns(randomColumns(3, 300, 20, ["none"]));
    expect(optimalPortfolio(wide).downsideDeviation).toBe(0);
    expect(optimalPortfolio(wide, { objective: "maxSortino", minWeight: -1 }).sortinoRatio).toBe(Infinity);
  });

  test("twins, one asset and redundant constraints change nothing", () => {
    expectClose(
      optimalPortfolio(Panel.fromColumns([...COLUMNS, ...COLUMNS])).downsideDeviation,
      least.downsideDeviation,
      1e-10,
    );
    const whole = { weights: COLUMNS.map(() => 2), min: 2, max: 2 };
    expectClose(optimalPortfolio(PANEL, { constraints: [whole, whole] }).weights, least.weights, 1e-8);
    expect(optimalPortfolio([0.3, -0.4])).toMatchObject({ weights: 1, observations: 2 });
  });

  test.each([1e-120, 1e-8, 100, 1e100])("returns times %d", (scale) => {
    const scaled = Panel.fromColumns(COLUMNS.map((column) => column.map((r) => r * scale)));
    for (const objective of ["minRisk", "maxSortino"]) {
      expectClose(
        optimalPortfolio(scaled, { objective }).weights,
        optimalPortfolio(PANEL, { objective }).weights,
        1e-7,
        1e-9,
      );
    }
  });

  test("cash that is the target does not make the ratio infinite", () => {
    const options = { objective: "maxSortino", mar: 0.0001, periodsPerYear: 12 };
    const withCash = optimalPortfolio(Panel.fromColumns([Array(80).fill(0.0001), ...COLUMNS]), options);
    expectClose(withCash.sortinoRatio, optimalPortfolio(PANEL, options).sortinoRatio, 1e-8);
  });
});

test("a frontier is evenly spaced, and each point is the optimum for its return", () => {
  const size = { assets: 60, periods: 300 };
  const market = Panel.wrap(makeMarket(size), size);
  for (const options of [{}, { maxWeight: 0.05, periodsPerYear: 252 }, { minWeight: -0.1, mar: "mean" }]) {
    const points = efficientFrontier(market, { ...options, points: 7 });
    const [first, last] = [
      optimalPortfolio(market, options),
      optimalPortfolio(market, { ...options, objective: "maxReturn", maxRisk: 99 }),
    ];
    for (const [i, point] of points.entries()) {
      const minReturn = first.expectedReturn + ((last.expectedReturn - first.expectedReturn) * i) / 6;
      expectClose(point.expectedReturn, minReturn, 1e-7);
      expectClose(point.downsideDeviation, optimalPortfolio(market, { ...options, minReturn }).downsideDeviation, 1e-7);
    }
  }
  expect(efficientFrontier([0.1, -0.1])).toHaveLength(25);
  // Up to a tenth in the stock, the cash covers its loss.
  expectClose(efficientFrontier({ cash: [0.01, 0.01], stock: [-0.09, 0.3] })[0].weights.stock, 0.1, 1e-8);
});

const PAIR = { a: [-0.1, 0.3], b: [-0.02, 0.04] };

test.each([
  [{ minReturn: 0.2 }, "INFEASIBLE", /at most 0\.1, but minReturn asks for 0\.2/],
  [{ objective: "maxReturn", maxRisk: 0.01 }, "INFEASIBLE", /at least 0\.01414/],
  [{ maxWeight: 0.4 }, "INFEASIBLE", /sum of the weights can be at most 0\.8.*maxWeight/],
  [{ minWeight: 0.6, maxWeight: { a: 1, b: 0.5 } }, "INFEASIBLE", /asset "b"/],
  [
    {
      constraints: [
        { weights: { a: 1 }, min: 0.7 },
        { weights: { b: 1 }, min: 0.5 },
      ],
    },
    "INFEASIBLE",
    /constraints\[1\] can be at most 0\.3.*budget.*constraints\[0\]/,
  ],
  [{ objective: "maxSortino", riskFree: 0.2 }, "INFEASIBLE", /risk-free rate.*at most 0\.1\b/],
  [{ objective: "maxReturn" }, "INVALID_OPTION", /`maxRisk` is required/],
  [{ maxRisk: 0.1 }, "INVALID_OPTION", /goes with the objective "maxReturn"/],
  [{ budget: 0, mar: 0.01 }, "INVALID_OPTION", /scale the target/],
  [{ maxWeight: -Infinity }, "INVALID_OPTION", /finite/],
  [{ constraints: [{ weights: { c: 1 }, max: 1 }] }, "MISMATCH", /"c"/],
  [{ constraints: [{ weights: { a: 1 } }] }, "INVALID_OPTION", /bounds nothing/],
  [{ expectedReturns: { a: 1, b: null } }, "INVALID_VALUE", /missing for asset "b"/],
  [{ mar: [null, null] }, "MISSING_VALUE", /no complete period/],
])("refusal of %j", (options, code, message) => expectError(() => optimalPortfolio(PAIR, options), code, message));

test("too many assets are refused at once", () => {
  expectError(
    () => optimalPortfolio(Panel.wrap(new Float64Array(20_001), { assets: 20_001, periods: 1 })),
    "TOO_LARGE",
    /20,000 assets/,
  );
});

test("the pool gives the same, with progress, and stops on an abort", async () => {
  const pool = createPool({ threads: 1 });
  const progress = [];
  expect(await pool.efficientFrontier(PANEL, { points: 3, onProgress: (each) => progress.push(each) })).toEqual(
    efficientFrontier(PANEL, { points: 3 }),
  );
  expect(progress).toEqual([1, 2, 3].map((done) => ({ done, total: 3 })));
  const controller = new AbortController();
  const aborted = pool.efficientFrontier(PANEL, {
    points: 10_000,
    signal: controller.signal,
    onProgress: () => controller.abort("enough"),
  });
  await expect(aborted).rejects.toBe("enough");
  expect(await pool.optimalPortfolio(PAIR)).toEqual(optimalPortfolio(PAIR));
  await expectRejection(pool.optimalPortfolio(PAIR, { minReturn: 1 }), "INFEASIBLE", /at most/);
  await pool.close();
});
