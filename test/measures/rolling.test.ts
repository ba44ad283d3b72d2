import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { downsideDeviation, rolling, semiDeviation } from "../../src/index.js";
import { anyLayout, anyOptions, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, expectError, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { absoluteTolerance, excesses, optionsFor, plainMeasure, TAKES } from "../reference/measures.js";

const anyMeasure = fc.oneof(fc.constant("downsideDeviation"), fc.constantFrom(...Object.keys(TAKES)));
const SIZES = {
  short: [
    fc.integer({ min: 1, max: 50 }),
    fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(50, Infinity)),
    800,
  ],
  "across runs of the kernel": [fc.constantFrom(511, 513, 641, 1025, 1100), fc.constantFrom(7, 512, 600, Infinity), 24],
};

test.each(Object.keys(SIZES))("each window equals its recomputation: %s", { tags: "slow" }, (group) => {
  const [anyPeriods, anyWindow, numRuns] = SIZES[group];
  const anyCase = fc.tuple(
    fc.nat(),
    anyPeriods,
    anyWindow,
    anyMeasure,
    anyLayout,
    anyTargetKind,
    anyOptions,
    fc.constantFrom(undefined, 1, 3),
  );
  const property = fc.property(anyCase, ([seed, periods, window, measure, layout, kind, options, least]) => {
    const columns = randomColumns(seed, 3, periods);
    const { mar, marOf } = makeTarget(kind, layout, 3, periods);
    const minPeriods = least && Math.min(least, window);
    const result = rolling(LAYOUTS[layout](columns), {
      ...optionsFor(measure, { ...options, mar }),
      window,
      measure,
      minPeriods,
    });
    for (const [i, column] of columns.entries()) {
      const expected = column.map((_, t) => {
        const cut = (series) => (Array.isArray(series) ? series.slice(Math.max(t + 1 - window, 0), t + 1) : series);
        const own = optionsFor(measure, { ...options, mar: cut(marOf(i)) });
        const enough = excesses(cut(column), own.mar ?? 0).length >= (minPeriods ?? (window === Infinity ? 1 : window));
        return enough ? plainMeasure(measure, cut(column), own) : Number.NaN;
      });
      expectClose(result.column(i), expected, 1e-10, absoluteTolerance(measure), measure);
    }
  });
  fc.assert(property, { numRuns });
});

test("a ddof of 1 reaches the usual measure", () =>
  expectClose(rolling([-0.03, 0.01, -0.04], { window: 3, ddof: 1 }), [Number.NaN, Number.NaN, 0.05 / Math.SQRT2]));

test("a crash that has left the window leaves no trace", () => {
  for (const options of [{}, { measure: "downsidePotential" }, { measure: "lowerPartialMoment", order: 2.5 }]) {
    const after = (crash) => rolling([0.01, crash, -0.003, -1e-9, 0.02, 0.01, 0.03], { window: 3, ...options });
    expect(after(-1e9).slice(4)).toEqual(after(0).slice(4));
    expect(after(-1e9)[6]).toBe(0);
  }
});

test("long series end on the value of one call", () => {
  const returns = new Float64Array(2e6).map((_, t) => [0.0123, -0.0311, 0.0457][t % 3]);
  expectClose(rolling(returns, { window: Infinity }).at(-1), downsideDeviation(returns), 1e-14, 0);
  expectClose(rolling(returns, { window: 900_000 }).at(-1), 0.0311 / Math.sqrt(3), 1e-14, 0);
  expect(rolling(returns.subarray(0, 1e5), { window: 5, measure: "semiDeviation" }).at(-1)).toBe(
    semiDeviation(returns.subarray(99_995, 1e5)),
  );
});

test("a series gives an array, and anything else a panel with its names and dates", () => {
  expect(rolling([-0.02, 0, 0.01], { window: 2, measure: "downsidePotential" })).toEqual(
    Float64Array.of(Number.NaN, 0.01, 0),
  );
  const panel = rolling({ date: isoDays(2), a: [1, 2] }, { window: 1 });
  expect([panel.names, panel.dates]).toEqual([["a"], isoDays(2)]);
  expect(rolling([], { window: 3 })).toHaveLength(0);
});

test.each([
  [[1], undefined, "INVALID_OPTION", /`window` is required/],
  [[1], 21, "INVALID_OPTION", /\{ window: 21 \}/],
  [[1], { window: 2.5 }, "INVALID_OPTION", /whole number/],
  [[1], { window: 2, minPeriods: 3 }, "INVALID_OPTION", /from 1 to 2/],
  [[1], { window: 2, fit: "normal" }, "INVALID_OPTION", /does not support `fit`/],
  [[1], { window: 2, styleIndex: [1] }, "INVALID_OPTION", /does not support `styleIndex`/],
  [[1], { window: 2, measure: "semiSD", mar: 0 }, "INVALID_OPTION", /semiSD does not take the option "mar"/],
  [[1, Infinity], { window: 5 }, "INVALID_VALUE", /infinite.*period 1/],
  [[1, -Infinity], { window: 5, mar: [0, null] }, "INVALID_VALUE", /infinite.*period 1/],
  [[1, Infinity], { window: 5, mar: "mean" }, "INVALID_VALUE", /infinite.*period 1/],
  [[1, null], { window: 1, missing: "error" }, "MISSING_VALUE", /period 1/],
  [{ date: isoDays(2).reverse(), a: [1, 2] }, { window: 1 }, "INVALID_DATES", /ascend/],
  [{ a: [1], b: [1, 2] }, { window: 1 }, "MISMATCH", /line up/],
])("refusal %#", (returns, options, code, message) => expectError(() => rolling(returns, options), code, message));

/** Series that are hard for windows around the mean. */
const HARD = {
  "ties at the mean": (t) => [0, 0.01, 0, -0.01][t % 4],
  "a constant": () => 0.1,
  "stale prices": (t, r) => (t % 5 ? 0 : r),
  "a trend": (t, r) => 0.001 * t + r,
  "noise far from 0": (_, r) => 0.125 + Math.round(r * 2 ** 30) / 2 ** 36,
  "a crash that leaves the window": (t, r) => ({ 70: -1e9, 90: 1e7 })[t] ?? r,
  "a long gap": (t, r) => (t > 60 && t < 200 ? Number.NaN : r),
};

test.each(Object.keys(HARD))("windows around the mean equal one call each: %s", (name) => {
  for (const [periods, window] of [
    [300, 17],
    [300, 64],
    [301, Infinity],
    [4200, 101],
  ]) {
    const returns = randomColumns(3, 1, periods, ["none"])[0].map((r, t) => HARD[name](t, r));
    for (const measure of ["downsideDeviation", "downsideFrequency", "downsidePotential", "upsidePotentialRatio"]) {
      const expected = returns.map((_, t) =>
        library[measure](returns.slice(Math.max(t + 1 - window, 0), t + 1), { mar: "mean" }),
      );
      expectClose(
        rolling(returns, { window, measure, mar: "mean", minPeriods: 1 }),
        expected,
        name.includes("far") ? 1e-6 : 1e-12,
        0,
        measure,
      );
    }
  }
});

test("powers hold at any scale, and past one run of the kernel", () => {
  const [returns] = randomColumns(8, 1, 2700, ["scattered"]);
  for (const order of [0.1, 1.5, 3, 4]) {
    const expected = plainMeasure("kappaRatio", returns.slice(-40), { order });
    for (const scale of [1e-250, 1e-100, 1, 1e100]) {
      const scaled = returns.map((r) => r * scale);
      expectClose(rolling(scaled, { window: 40, minPeriods: 1, measure: "kappaRatio", order }).at(-1), expected, 1e-11);
      expectClose(library.kappaRatio(scaled.slice(-40), { order }), expected, 1e-11);
    }
  }
  expectClose(
    rolling(returns, { window: 200, minPeriods: 1 }).at(-1),
    plainMeasure("downsideDeviation", returns.slice(-200)),
  );
});

test.each([
  ["rolling", { window: 2 }, 6],
  ["returnsFromPrices", {}, 4],
])("%s writes into `out`, which must fit and lie apart", (name, options, length) => {
  const memory = Float64Array.from({ length: 20 }, (_, i) => 1 + Math.sin(i) / 2);
  const panel = library.Panel.wrap(memory.subarray(0, 6), { assets: 2, periods: 3 });
  const call = (out, input = panel) => library[name](input, { ...options, out });
  const out = memory.subarray(6, 6 + length);
  expect(call(out).data).toBe(out);
  expect(out).toEqual(call(undefined).data);
  expectError(() => call(memory.subarray(5, 5 + length)), "INVALID_OPTION", /overlaps/);
  expectError(() => call(out, { a: [1, 2, 3], b: memory.subarray(4, 7) }), "INVALID_OPTION", /overlaps/);
  expectError(() => call(new Float64Array(3)), "MISMATCH", /3 values/);
  expectError(() => call(new Float32Array(length)), "INVALID_OPTION", /Float64Array/);
});
