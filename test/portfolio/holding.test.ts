/** Portfolios that people can hold: limits on trading, drifting weights, and samples without risk. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { makeMarket } from "../../bench/data.js";
import { solveWithScs } from "../../bench/scs.js";
import { analyze } from "../../src/analysis/node.js";
import { downsideDeviation, optimalPortfolio, Panel, portfolioDownside, portfolioReturns } from "../../src/index.js";
import { EXAMPLE, fixture, run, runJson, scratchFolder } from "../files.js";
import { expectClose, expectRejection } from "../helpers.js";

const { write } = scratchFolder();
const TWO = { stock: [-0.1, 0.2, -0.02, 0.04], bond: [0.02, -0.03, -0.01, 0.04] };
const refusal = (call, code, pattern) => expectRejection((async () => call())(), code, pattern);

describe("portfolioReturns", () => {
  const date = ["2024-11-15", "2024-11-30", "2024-12-31", "2025-01-31"];
  const table = { date, a: [0.1, 0.1, -0.5, 0.2], b: [0, 0, 0.1, 0] };
  const weights = { a: 0.5, b: 0.25 };

  // Held from the start, a is worth 0.55, 0.605, 0.3025, 0.363, and b 0.25, 0.25, 0.275, 0.275. Cash stays at 0.25.
  test.each([
    ["period", [0.05, 0.05, -0.225, 0.1]],
    ["month", [0.05, 1.105 / 1.05 - 1, -0.225, 0.1]],
    ["year", [0.05, 1.105 / 1.05 - 1, 0.8275 / 1.105 - 1, 0.1]],
    ["never", [0.05, 1.105 / 1.05 - 1, 0.8275 / 1.105 - 1, 0.888 / 0.8275 - 1]],
  ])("rebalanced each %s", (rebalance, expected) =>
    expectClose([...portfolioReturns(table, weights, { rebalance })], expected, 1e-13),
  );

  test("starts with the youngest asset that it holds", () => {
    const late = { a: [1, 1, 0], b: [null, 0, 1], c: [null, null, null] };
    expect([...portfolioReturns(late, { a: 0.5, b: 0.5, c: 0 }, { rebalance: "never" })]).toEqual([
      Number.NaN,
      0.5,
      1 / 3,
    ]);
  });

  test("has the risk of portfolioDownside", () => {
    const value = fc.option(
      fc.double({ min: -0.5, max: 0.5, noNaN: true }).map((each) => Math.round(each * 1e4) / 1e4),
      { nil: Number.NaN },
    );
    const columns = fc.array(fc.array(value, { minLength: 9, maxLength: 9 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(columns, (given) => {
        const [panel, held] = [Panel.fromColumns(given), [0.7, -0.2, 0.4]];
        expectClose(
          downsideDeviation(portfolioReturns(panel, held)),
          portfolioDownside(panel, held).downsideDeviation,
          1e-12,
          1e-16,
        );
      }),
    );
  });

  test.each([
    [
      () => portfolioReturns(table, { a: 3, b: 0 }, { rebalance: "never" }),
      "INVALID_VALUE",
      /Before 2025-01-31.*0 or less/,
    ],
    [() => portfolioReturns(TWO, { stock: 1, bond: 0 }, { rebalance: "month" }), "INVALID_DATES", /dates/],
    [() => portfolioReturns(table, weights, { rebalance: "day" }), "INVALID_OPTION", /rebalance/],
  ])("refuses %s", refusal);
});

describe("--weights adds a portfolio", () => {
  const weights = write("weights.csv", "asset,weight\nEquity,60%\nCredit,40%\n");

  test("with the risk that the command portfolio gives, whichever assets are shown", async () => {
    const rows = await runJson([EXAMPLE, "--weights", weights, "--columns", "Trend", "--resample", "quarter"]);
    const parts = await runJson(["portfolio", EXAMPLE, "--weights", weights, "--resample", "quarter"]);
    expect(rows.map(({ asset }) => asset)).toEqual(["Trend", "Portfolio"]);
    expectClose(rows[1].downsideDeviation, parts[0].contribution + parts[1].contribution, 1e-12);
  });

  test.each([["rolling", "--window", "12"], ["periodic", "--by", "year"], ["drawdowns"]])("to %s", async (...args) => {
    const alone = write("alone.csv", "asset,weight\nEquity,1\n");
    const { values } = (await runJson([...args, EXAMPLE, "--weights", alone, "--rebalance", "year"])).at(-1);
    expectClose(values.Portfolio, values.Equity, 1e-12);
  });

  test("of prices on different calendars, bought at `from`", async () => {
    const prices = {
      date: ["2025-01-02", "2025-01-03", "2025-01-04", "2025-01-06", "2025-01-07"],
      stock: [5, 10, null, 10, 20],
      coin: [7, 10, 5, 5, 5],
    };
    const options = {
      prices: true,
      from: "2025-01-04",
      weights: { stock: 0.5, coin: 0.5 },
      rebalance: "never",
      window: 1,
      measure: "compoundReturn",
    };
    const found = (await (await analyze(prices, options)).summary({ measures: ["observations", "mean"] })).rows();
    expectClose(found[2], { observations: 2, mean: (-0.25 + 1.25 / 0.75 - 1) / 2 }, 1e-13);
  });
});

describe("limits", () => {
  test("a turnover of 20% moves a tenth from one asset to the other", () => {
    expectClose(
      optimalPortfolio(TWO, { current: { stock: 1 }, maxTurnover: 0.2 }).weights,
      { stock: 0.9, bond: 0.1 },
      1e-14,
    );
  });

  test("the command takes them from a file and flags", async () => {
    const current = write("current.csv", "asset,weight\nEquity,1\n");
    const rows = await runJson([
      "optimize",
      EXAMPLE,
      "--columns",
      "Equity,Credit",
      "--current",
      current,
      "--max-turnover",
      "20%",
      "--max-gross",
      "1",
      "--min-weight=-Infinity",
    ]);
    expectClose(
      rows.map(({ weight }) => weight),
      [0.9, 0.1],
      1e-12,
    );
  });

  // Half of each has an expected return of 0.0175, and shortfalls of 0.04 and 0.015.
  const risk = Math.sqrt((0.04 ** 2 + 0.015 ** 2) / 4);
  test.each([
    [
      { current: { stock: 1 }, maxTurnover: 0.1, maxWeight: 0.6 },
      "INFEASIBLE",
      /turnover can be at least 0.8.* 0.8 would be enough/,
    ],
    [{ current: { bond: 1 }, maxTurnover: 0.1, minReturn: 0.0175 }, "INFEASIBLE", / 1 would be enough/],
    [
      { minWeight: -1, maxWeight: 2, maxGross: 1, minReturn: 0.0425 },
      "INFEASIBLE",
      /gross leverage.* 2 would be enough/,
    ],
    [
      { current: { stock: 1 }, maxTurnover: 0.1, objective: "maxReturn", maxRisk: risk },
      "INFEASIBLE",
      /maxTurnover` of 1(.001)? would be enough/,
    ],
    [{ maxTurnover: 0.1 }, "INVALID_OPTION", /go together/],
    [{ maxGross: -1 }, "INVALID_OPTION", /maxGross/],
  ])("%j is refused", (options, code, pattern) => refusal(() => optimalPortfolio(TWO, options), code, pattern));
});

describe("where the risk is zero", () => {
  test("it is 0, the ratio is infinite, and the analysis warns", async () => {
    const edge = { A: [-0.01, 0.01, 0.01], C: [0.02, -0.02, 0.01] };
    expect(optimalPortfolio(edge, { objective: "maxSortino" })).toMatchObject({
      downsideDeviation: 0,
      sortinoRatio: Infinity,
      contributions: { A: 0, C: 0 },
    });
    expect(portfolioDownside({ a: [0.1], b: [0.2], c: [0.3] }, { a: -1, b: -1, c: 1 }).downsideDeviation).toBe(0);
    expect((await run(["optimize", fixture("optima/edge.csv")])).stderr).toMatch(/artefact of a short sample/);
  });

  test("a return without limit is called unbounded", () => {
    const options = {
      objective: "maxReturn",
      maxRisk: 0.01,
      minWeight: -Infinity,
      maxWeight: { a: Infinity, b: Infinity },
    };
    return refusal(() => optimalPortfolio({ a: [0.02, 0.01], b: [0.01, 0.01] }, options), "UNBOUNDED", /unbounded/);
  });
});

test.each([10, 1e9, Infinity])("bounds of ±%d that do not bind change nothing", (wide) => {
  const [found, narrow] = [wide, 5].map((bound) =>
    optimalPortfolio(TWO, { objective: "maxReturn", maxRisk: 0.1, minWeight: -bound, maxWeight: bound }),
  );
  expectClose(found.weights, narrow.weights, 1e-9);
  expect(found.downsideDeviation).toBeLessThanOrEqual(0.1);
});

test("many assets with shorts and groups agree with a general solver", async () => {
  const size = { assets: 120, periods: 400 };
  const panel = Panel.wrap(makeMarket(size), size);
  const each = (value) => panel.names.map((_, asset) => value(asset));
  const constraints = [0, 1, 2].map((group) => ({
    weights: each((asset) => +(asset % 10 === group)),
    min: 0.15,
    max: 0.2,
  }));
  const bounds = { minWeight: each(() => -0.03), maxWeight: each(() => 0.05), constraints };
  const { weights } = await solveWithScs(
    { ...bounds, excess: each((asset) => panel.column(asset)), expected: each(() => 0) },
    1e-9,
  );
  expectClose(
    optimalPortfolio(panel, bounds).downsideDeviation,
    portfolioDownside(panel, weights).downsideDeviation,
    1e-6,
  );
});
