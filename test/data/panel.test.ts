import { expect, test } from "vitest";
import { downsideDeviation, downsidePotential, kappaRatio, Panel, semiDeviation } from "../../src/index.js";
import { expectError } from "../helpers.js";

test("from copies any shape, with default names", () => {
  const panel = Panel.from([
    [1, 2],
    [3, null],
  ]);
  expect([panel.assets, panel.periods, panel.layout, panel.names, panel.dates]).toEqual([
    2,
    2,
    "asset-major",
    ["0", "1"],
    undefined,
  ]);
  expect([...panel.data]).toEqual([1, 3, 2, Number.NaN]);
  expect(Panel.from(panel, { names: ["a", "b"] }).data).not.toBe(panel.data);
});

test("dates are read as UTC and come out as ISO strings", () => {
  const dates = ["2025-01-31", new Date(Date.UTC(2025, 1, 28)), "2025-03-31T16:30", "2025-04-30T02:00:00+02:00"];
  expect(Panel.from([1, 2, 3, 4], { dates }).dates).toEqual([
    "2025-01-31",
    "2025-02-28",
    "2025-03-31T16:30:00.000Z",
    "2025-04-30",
  ]);
});

test("wrap copies nothing, and column is a view only of asset-major data", () => {
  const data = Float64Array.of(1, 2, 3, 4);
  Panel.wrap(data, { assets: 2, periods: 2 }).column(1)[0] = 9;
  const rows = Panel.wrap(data, { assets: 2, periods: 2, layout: "period-major", names: ["a", "b"] });
  rows.column("a")[0] = 7;
  expect(rows.data).toBe(data);
  expect([...rows.select(["b", "a"]).data]).toEqual([2, 4, 1, 9]);
});

test("an allocated panel starts as NaN, and its views outlive other work", () => {
  const panel = Panel.allocate({ assets: 2, periods: 3 });
  const view = panel.column(1);
  expect([...panel.data]).toEqual(Array(6).fill(Number.NaN));
  semiDeviation(Panel.allocate({ assets: 500, periods: 5000 }));
  semiDeviation(new Float64Array(1e6));
  view.set([-3, 0, 0]);
  expect([...downsidePotential(panel)]).toEqual([Number.NaN, 1]);
  expect([...downsidePotential(Panel.wrap(view, { assets: 1, periods: 3 }))]).toEqual([1]);
  expect([...view]).toEqual([-3, 0, 0]);
});

test("empty panels", () => {
  expect(semiDeviation(Panel.allocate({ assets: 0, periods: 4 }))).toHaveLength(0);
  for (const layout of ["asset-major", "period-major"]) {
    expect([...semiDeviation(Panel.wrap(new Float64Array(0), { assets: 1, periods: 0, layout }))]).toEqual([
      Number.NaN,
    ]);
  }
});

test("a transferred buffer is an error, not a result", () => {
  const panel = Panel.from([1, 2]);
  structuredClone(panel.data, { transfer: [panel.data.buffer] });
  expectError(() => semiDeviation(panel), "MISMATCH", /transferred/);
});

test.each([
  [() => Panel.allocate({ assets: 300_000, periods: 2520 }), "TOO_LARGE", /limit is 500,000,000/],
  [() => Panel.allocate({ assets: 1.5, periods: 2 }), "INVALID_OPTION", /whole number/],
  [() => Panel.wrap(new Float64Array(3), { assets: 2, periods: 2 }), "MISMATCH", /needs 4 values/],
  [() => Panel.wrap([1], { assets: 1, periods: 1 }), "INVALID_INPUT", /Float64Array/],
  [() => Panel.fromColumns([[1], [1, 2]]), "MISMATCH", /line up/],
  [() => Panel.fromColumns([[1], [2]], { names: ["a", "a"] }), "INVALID_OPTION", /"a" appears twice/],
  [() => Panel.from([1], { dates: [] }), "MISMATCH", /0 dates for 1 periods/],
  [() => Panel.from({ a: [1] }).column("b"), "MISMATCH", /no asset named "b"/],
  [() => Panel.from({ a: [1] }).column(1), "MISMATCH", /index below 1/],
  [() => semiDeviation([1], { mar: 0 }), "INVALID_OPTION", /does not take the option "mar"/],
  [() => kappaRatio([1]), "INVALID_OPTION", /`order` is required/],
  [() => kappaRatio([1], { order: 0 }), "INVALID_OPTION", /above 0/],
  [() => downsideDeviation([1], { potential: true, periodsPerYear: 12 }), "INVALID_OPTION", /does not go with/],
])("refusal %#", (run, code, message) => expectError(run, code, message));
