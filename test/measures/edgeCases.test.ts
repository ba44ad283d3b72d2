import { describe, expect, test } from "vitest";
import * as risk from "../../src/index.js";
import { expectClose, expectError, LAYOUTS } from "../helpers.js";
import { optionsFor, TAKES } from "../reference/measures.js";

const R = [0.02, -0.01, 0.03, -0.05, 0.01];

test("hand calculations", () => {
  expectClose(risk.downsideDeviation(R), Math.sqrt(0.0026 / 5));
  expectClose(risk.downsideDeviation(R, { method: "subset", periodsPerYear: 12 }), Math.sqrt(0.0013 * 12));
  expectClose(risk.downsideDeviation(R, { potential: true }), 0.012);
  expectClose(risk.lowerPartialMoment(R, { order: 3 }), 0.000126 / 5);
  expect(risk.lowerPartialMoment(R, { order: 0 })).toBe(0.4);
  expect(risk.lowerPartialMoment(R, { order: 0, method: "subset" })).toBe(1);
  expectClose(risk.omegaRatio(R, { mar: -0.01 }), 2.25);
  expectClose(risk.upsidePotentialRatio(R), 0.02 / Math.sqrt(0.0013));
});

test.each(Object.keys(TAKES))("%s of no observations is NaN", (name) => {
  for (const returns of [[], [null, Number.NaN, undefined], new Array(3), new Float64Array(0)]) {
    expect(risk[name](returns, optionsFor(name, { order: 3 }))).toBeNaN();
  }
});

test("an empty subset contributes 0, and ratios follow IEEE division", () => {
  for (const method of ["full", "subset"]) {
    expect(risk.downsideDeviation([0.01, 0], { method })).toBe(0);
    expect(risk.downsidePotential([0.01, 0], { method })).toBe(0);
    expect(risk.lowerPartialMoment([0.01, 0], { method, order: 2.5 })).toBe(0);
    expect(risk.sortinoRatio([0.01, 0], { method })).toBe(Infinity);
    expect(risk.kappaRatio([0.01, 0], { method, order: 3 })).toBe(Infinity);
    expect(risk.upsidePotentialRatio([-0.01], { method })).toBe(0);
    expect(risk.sortinoRatio([0, 0], { method })).toBeNaN();
  }
  expect(risk.omegaRatio([0.01])).toBe(Infinity);
  expect(risk.downsideFrequency([0.005, 0.004], { mar: 0.005 })).toBe(0.5);
});

describe.each(Object.keys(LAYOUTS))("ties with the mean, %s", (layout) => {
  const first = (name, column, options?) => Object.values(risk[name](LAYOUTS[layout]([column]), options))[0];

  test("a return within rounding of the mean is no shortfall", () => {
    expectClose(first("semiVariance", [0.058, -0.04, 0.003, 0.007]), (0.047 ** 2 + 0.004 ** 2) / 2);
    for (const pattern of [
      [0.1, 0.2, 0.3],
      [0.07, -0.01, 0.03],
      [-0.0911, 0.0933, 0.0011],
    ]) {
      expect(first("downsideFrequency", Array(840).fill(pattern).flat(), { mar: "mean" })).toBe(1 / 3);
    }
  });

  test("a constant has a semideviation of exactly 0", () => {
    for (const value of [0.1, 0.007, -1 / 3]) {
      expect(first("semiDeviation", [...Array(300).fill(Number.NaN), ...Array(2520).fill(value)])).toBe(0);
    }
  });
});

test("a high order neither underflows nor overflows in kappa", () => {
  expectClose(risk.kappaRatio([-0.001, 0.003], { order: 400 }), 0.5 ** (-1 / 400));
  expectClose(risk.kappaRatio([-1000, 3000], { order: 400.5 }), 0.5 ** (-1 / 400.5));
});

test.each(["asset-major", "period-major"])("sums hold 1e-13 at 10 million observations, %s", (layout) => {
  // A repeating pattern makes rounding errors pile up in one direction, and its exact result is that of one cycle.
  const cycle = [0.0123, -0.0311, 0.0457, -0.0071, 0.0019];
  const data = new Float64Array(1e7).map((_, t) => cycle[t % 5]);
  const { observations, ...long } = risk.downsideSummary(risk.Panel.wrap(data, { assets: 1, periods: 1e7, layout }));
  expect(observations[0]).toBe(1e7);
  const short = risk.downsideSummary(cycle);
  for (const [name, [value]] of Object.entries(long)) expectClose(value, short[name], 1e-13, 0, name);
  expectClose(risk.downsideVariance(data), (0.0311 ** 2 + 0.0071 ** 2) / 5, 1e-13, 0);
});

describe("missing", () => {
  test("propagate spoils only the asset with the gap", () => {
    expect(risk.downsidePotential({ a: [-1, null], b: [-1, 1], short: [-1] }, { missing: "propagate" })).toEqual({
      a: Number.NaN,
      b: 0.5,
      short: 1,
    });
  });

  test("error names the return or the target", () => {
    const returns = { date: ["2025-01-31", "2025-02-28"], a: [1, 2], b: [1, null] };
    expectError(
      () => risk.semiDeviation(returns, { missing: "error" }),
      "MISSING_VALUE",
      /asset "b", period 1 \(2025-02-28\)/,
    );
    expectError(
      () => risk.omegaRatio([1, 2], { mar: [0, null], missing: "error" }),
      "MISSING_VALUE",
      /target is missing: period 1/,
    );
    expectError(
      () => risk.omegaRatio({ a: [1] }, { mar: { perAsset: { a: null } }, missing: "error" }),
      "MISSING_VALUE",
      /target is missing: asset "a"/,
    );
  });

  test("an asset without a target has no observations, but is still checked", () => {
    const summary = risk.downsideSummary([[-1], [2], [3]], { mar: { perAsset: [null] } });
    expect([summary.observations[0], summary.mean[0], summary.downsideDeviation[0]]).toEqual([
      0,
      Number.NaN,
      Number.NaN,
    ]);
    for (const measure of [risk.downsideDeviation, risk.omegaRatio]) {
      expectError(() => measure([[-Infinity], [1]], { mar: { perAsset: [null] } }), "INVALID_VALUE", /infinite/);
    }
  });
});
