/** The hard cases of the rest of the risk table, by hand. */
import { describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { expectClose, expectError, isoDays, randomColumns } from "../helpers.js";
import { plainRisk } from "../reference/risk.js";

const {
  compoundReturn,
  downsideBeta,
  downsideSummary,
  drawdowns,
  expectedShortfall,
  kappaRatio,
  maxDrawdown,
  rolling,
  sharpeRatio,
  totalReturn,
  trackingError,
  ulcerIndex,
  valueAtRisk,
  volatility,
  worstDrawdowns,
} = library;
const series = (length, at) => Float64Array.from({ length }, (_, t) => at(t));

describe("moments", () => {
  // Multiples of 2^−20 add to 1e6 exactly.
  const small = series(500, (t) => ((t * 7) % 11) * 2 ** -20);
  const large = small.map((r) => 1e6 + r);

  test("returns near 1e6 keep a tiny spread", () => {
    for (const name of ["volatility", "skewness", "excessKurtosis"])
      expectClose(library[name](large), plainRisk(name, [...small]), 1e-11, 0, name);
    expectClose(
      library.beta(
        large,
        large.map((r) => 2 * r),
      ),
      0.5,
      1e-12,
      0,
    );
    expectClose(
      volatility(large, { periodWeights: { halfLife: 50 } }),
      volatility(small, { periodWeights: { halfLife: 50 } }),
      1e-12,
      0,
    );
  });

  test.each([7, 30])("and so does a window of %i after an outlier has left", (window) => {
    const rolled = rolling(large.with(100, -1e15), { measure: "volatility", window });
    for (let end = 100 + window; end < 500; end++)
      expectClose(rolled[end], plainRisk("volatility", [...small.subarray(end + 1 - window, end + 1)]), 1e-11, 0);
  });

  test("a constant series has no spread and no shape", () => {
    const constant = series(1001, () => 0.1);
    const measures = [
      "volatility",
      "sharpeRatio",
      "skewness",
      "excessKurtosis",
      "jarqueBera",
      "tailWeight",
      "valueAtRisk",
      "expectedShortfall",
    ];
    expect(Object.values(downsideSummary(constant, { measures, model: "modified" }))).toEqual([
      0,
      Infinity,
      Number.NaN,
      Number.NaN,
      Number.NaN,
      Number.NaN,
      -0.1,
      -0.1,
    ]);
    expect(rolling(constant, { measure: "volatility", window: 30 }).at(-1)).toBe(0);
  });

  test("a fixed distance from a series is no spread either", () => {
    const [index] = randomColumns(3, 1, 200, ["none"]);
    const fund = index.map((r) => r + 0.001);
    expect([trackingError(fund, index), sharpeRatio(fund, { mar: index })]).toEqual([0, Infinity]);
    expect(rolling(fund, { measure: "sharpeRatio", mar: index, window: 20 }).at(-1)).toBe(Infinity);
  });

  test("weights", () => {
    const [returns, periodWeights] = [
      [0.01, -0.02, 0.04],
      [1, 1, 2],
    ];
    // The mean is 0.0175, the squares add up to 0.002475, and the divisor is 4 − 6 / 4.
    const deviation = Math.sqrt(0.002475 / 2.5);
    expectClose(
      downsideSummary(returns, { measures: ["volatility", "sharpeRatio", "upsideFrequency"], periodWeights }),
      {
        volatility: deviation,
        sharpeRatio: 0.0175 / deviation,
        upsideFrequency: 0.75,
      },
    );
    expectClose(volatility(returns, { periodWeights, ddof: 0 }), Math.sqrt(0.002475 / 4));
  });

  test("a constant benchmark has no downside beta, however far the target", () => {
    const [returns] = randomColumns(1, 1, 50, ["none"]);
    for (const mar of [0, 1e6])
      expect(
        downsideBeta(
          returns,
          series(50, () => -0.013),
          { mar },
        ),
      ).toBeNaN();
  });

  test("one asset's missing target leaves the others' digits alone", () => {
    const panel = library.Panel.fromColumns(randomColumns(2, 4, 300, ["none"]));
    const [whole, holed] = [0, Number.NaN].map((first) =>
      kappaRatio(panel, { order: 3, mar: { perAsset: [first, 0, 0, 0] } }),
    );
    expect(holed).toEqual(whole.with(0, Number.NaN));
  });
});

describe("compounding", () => {
  test("a million periods neither overflow nor underflow", () => {
    const [gains, losses] = [series(1e6, (t) => (t === 9e5 ? -0.25 : 0.01)), series(1e6, () => -0.01)];
    expectClose([totalReturn(gains), maxDrawdown(gains)], [Infinity, 0.25]);
    expectClose(compoundReturn(gains), Math.expm1((999_999 * Math.log(1.01) + Math.log(0.75)) / 1e6));
    expectClose([totalReturn(losses), compoundReturn(losses), maxDrawdown(losses)], [-1, -0.01, 1]);
    expectClose(rolling(gains, { measure: "maxDrawdown", window: 300_000 }).at(-1), 0.25);
    expectClose(rolling(losses, { measure: "compoundReturn", window: Infinity }).at(-1), -0.01);
  });

  test("a value that no double holds can still recover", () => {
    const returns = series(4000, (t) => (t < 2000 ? -0.5 : 1));
    expectClose([totalReturn(returns), drawdowns(returns).at(-2)], [0, -0.5]);
    expect(worstDrawdowns(returns)).toMatchObject([{ depth: 1, start: 0, recovery: 3999 }]);
  });

  test.each([-1, -1.5])("a return of %d is ruin for good", (loss) => {
    const returns = series(40, (t) => (t === 10 || t === 12 ? loss : 0.5));
    expect([totalReturn(returns), compoundReturn(returns), maxDrawdown(returns), drawdowns(returns).at(-1)]).toEqual([
      -1, -1, 1, -1,
    ]);
    expectClose(ulcerIndex(returns), Math.sqrt(0.75));
    expectClose(rolling(returns, { measure: "totalReturn", window: 4 }).slice(15, 17), [-1, 1.5 ** 4 - 1]);
    expectClose(rolling(returns, { measure: "maxDrawdown", window: 4 }).slice(15, 17), [1, 0]);
  });

  test("a price that returns to its high has recovered", () => {
    for (const log of [false, true]) {
      for (let low = 50; low < 100; low++) {
        const returns = library.returnsFromPrices([100, low, (low + 100) / 2, 100, 99.5], { log });
        expect(worstDrawdowns(returns, { log }).map(({ recovery }) => recovery)).toEqual([2, null]);
      }
    }
  });
});

describe("tails", () => {
  const length = 200_001;
  test.each([
    ["ascending", (t) => t, -10_000, -5000],
    ["descending", (t) => length - 1 - t, -10_000, -5000],
    ["constant", () => 0.25, -0.25, -0.25],
    ["mostly zero", (t) => (t % 100 === 1 ? -1 : 0), 0, 2000 / 10_001],
    ["seasonal", (t) => t % 20, 0, 0],
  ])("a long %s series", (_, at, atRisk, shortfall) => {
    const returns = series(length, at);
    expectClose([valueAtRisk(returns), expectedShortfall(returns)], [atRisk, shortfall]);
    expectClose(rolling(returns, { measure: "expectedShortfall", window: Infinity }).at(-1), shortfall);
  });

  test("rounding in 1 − level does not move the count", () => {
    const returns = series(11, (t) => t - 10);
    expect([expectedShortfall(returns, { level: 0.9 }), valueAtRisk(returns, { level: 0.9 })]).toEqual([9.5, 9]);
    expect(rolling(returns, { measure: "expectedShortfall", level: 0.9, window: 11 }).at(-1)).toBe(9.5);
  });

  test("a far normal quantile", () =>
    expectClose(valueAtRisk([-1, 1], { model: "gaussian", level: 1 - 2 ** -30 }), 6.009353565530742, 1e-13));
});

test("a geometric capture does not depend on the calls before it", () => {
  const capture = () =>
    downsideSummary([0.5, -0.1, 3], { measures: ["upCapture"], benchmark: [0.6, -0.2, 1.5], capture: "geometric" });
  const expected = { upCapture: Math.sqrt(1.5 * 4) - 1 };
  expectClose(capture(), expected);
  const many = Array.from({ length: 30 }, (_, t) =>
    Array.from({ length: 3000 }, (_, asset) => Math.sin(t + asset) / 10),
  );
  downsideSummary(many, { measures: "all" });
  expectClose(capture(), expected);
});

test('"all" is what the other options allow', () => {
  const fields = (options) => Object.keys(downsideSummary([0.1, -0.1], { measures: "all", ...options }));
  const added = (options) => fields(options).filter((name) => !fields().includes(name));
  expect(fields()).not.toContain("kappaRatio");
  expect(added({ periodsPerYear: 12 })).toEqual(["calmarRatio", "martinRatio"]);
  expect(added({ benchmark: [0, 0] })).toEqual([
    "beta",
    "alpha",
    "downsideBeta",
    "trackingError",
    "informationRatio",
    "upCapture",
    "downCapture",
    "correlation",
    "rSquared",
    "treynorRatio",
  ]);
  expect(fields({ periodWeights: [1, 2] }).slice(-5)).toEqual([
    "upsideFrequency",
    "volatility",
    "sharpeRatio",
    "averageGain",
    "averageLoss",
  ]);
});

test("a summary with an order, and the Sortino ratio of a fit with a risk-free return", () => {
  const returns = [0.02, -0.01, 0.03, -0.05, 0.06];
  expectClose(downsideSummary(returns, { measures: ["omegaRatio", "kappaRatio"], order: 3 }), {
    omegaRatio: 11 / 6,
    kappaRatio: 0.01 / Math.cbrt(0.000126 / 5),
  });
  expectClose(
    library.sortinoRatio(returns, { fit: "normal", riskFree: 0.004 }),
    0.006 / library.downsideDeviation(returns, { fit: "normal" }),
  );
});

const backwards = { date: isoDays(3).reverse(), a: [0.1, -0.1, 0.1] };

test.each([
  ...["maxDrawdown", "ulcerIndex", "drawdowns", "worstDrawdowns"].map((name) => [
    () => library[name](backwards),
    "INVALID_DATES",
    /ascend|oldest/,
  ]),
  [() => downsideSummary(backwards, { measures: ["calmarRatio"], periodsPerYear: 1 }), "INVALID_DATES", /calmarRatio/],
  [() => library.calmarRatio([0.1]), "INVALID_OPTION", /`periodsPerYear` is required/],
  [() => valueAtRisk([0.1], { level: 95 }), "INVALID_OPTION", /`level`/],
  [() => valueAtRisk([0.1], { model: "normal" }), "INVALID_OPTION", /`model`/],
  [() => valueAtRisk([0.1], { periodsPerYear: 12 }), "INVALID_OPTION", /"periodsPerYear"/],
  [() => maxDrawdown([0.1], { periodWeights: [1] }), "INVALID_OPTION", /"periodWeights"/],
  [() => volatility([0.1], { fit: "normal" }), "INVALID_OPTION", /"fit"/],
  [() => sharpeRatio([0.1], { riskFree: "2%" }), "INVALID_OPTION", /`riskFree`/],
  [() => worstDrawdowns([0.1], { top: 0 }), "INVALID_OPTION", /`top`/],
  [
    () => downsideSummary([0.1], { measures: ["skewness"], periodWeights: [1] }),
    "INVALID_OPTION",
    /skewness does not take `periodWeights`/,
  ],
  [() => downsideSummary([0.1], { measures: ["beta"] }), "INVALID_OPTION", /`benchmark` is required/],
  [() => downsideSummary([0.1], { measures: ["sharpe"] }), "INVALID_OPTION", /`measures`.*"sharpe"/],
  [() => rolling([0.1], { window: 1, measure: "skewness" }), "INVALID_OPTION", /`measure`/],
  [() => rolling([0.1], { window: 1, measure: "valueAtRisk", model: "gaussian" }), "INVALID_OPTION", /`model`/],
  [() => library.standardErrors([0.1], { measure: "sortinoRatio", riskFree: 0 }), "INVALID_OPTION", /riskFree/],
  [() => library.beta([0.1], 0.1), "INVALID_INPUT", /benchmark/],
  [() => library.alpha([0.1, 0.2], [0.1, null], { missing: "error" }), "MISSING_VALUE", /period 1/],
  ...["volatility", "maxDrawdown", "valueAtRisk", "tailWeight", "drawdowns"].map((name) => [
    () => library[name]([0, Infinity]),
    "INVALID_VALUE",
    /infinite.*period 1/,
  ]),
  [() => rolling([0, Infinity], { window: 1, measure: "maxDrawdown" }), "INVALID_VALUE", /infinite.*period 1/],
])("refusal %#", expectError);
