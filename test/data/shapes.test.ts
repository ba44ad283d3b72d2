import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { downsidePotential, Panel, returnsFromPrices } from "../../src/index.js";
import { expectClose, expectError } from "../helpers.js";

describe("result shapes", () => {
  test("series", () => {
    for (const series of [
      [-1, 1],
      Float32Array.of(-1, 1),
      runInNewContext("Float64Array.of(-1, 1)"),
      Object.freeze([null, -1, 1]),
    ]) {
      expect(downsidePotential(series)).toBe(0.5);
    }
  });

  test("named columns may differ in length, and dates are no asset", () => {
    expect(downsidePotential({ a: [-1, 1], b: [-3], c: [] })).toEqual({ a: 0.5, b: 3, c: Number.NaN });
    expect(downsidePotential({ DATE: [new Date(0), "2020-01-01"], a: [-1, 1] })).toEqual({ a: 0.5 });
    expect(downsidePotential({})).toEqual({});
  });

  test("rows with absent keys", () => {
    expect(
      downsidePotential([
        { Date: "2020-01-01", a: -1 },
        { b: -2, Date: "2020-01-02", a: 1 },
      ]),
    ).toEqual({ a: 0.5, b: 2 });
  });

  test("any name is data", () => {
    const expected = JSON.parse('{"__proto__": 1, "constructor": 2}');
    for (const text of ['{"__proto__": [-1], "constructor": [-2]}', '[{"__proto__": -1}, {"constructor": -2}]']) {
      const result = downsidePotential(JSON.parse(text));
      expect(Object.entries(result)).toEqual(Object.entries(expected));
      expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    }
  });

  test("a matrix has periods as rows", () => {
    expect(
      downsidePotential([
        [-1, -2, null],
        [1, -4, -5],
      ]),
    ).toEqual(Float64Array.of(0.5, 3, 5));
  });
});

describe("targets", () => {
  const returns = { date: ["2025-01-31", "2025-02-28", "2025-03-31"], a: [null, 1, 1] };
  const dated = (date, values) => Panel.from({ date, values });

  test("a dated target is matched by date, in any order", () => {
    const mar = dated(["2025-03-31T00:00:00Z", "2024-01-01", "2025-02-28"], [4, 100, 2]);
    expect(downsidePotential(returns, { mar })).toEqual({ a: 2 });
  });

  test("per asset goes by name, although integer keys reorder", () => {
    expect(downsidePotential({ z: [0], 7203: [0] }, { mar: { perAsset: { 7203: 2, z: 1 } } })).toEqual({
      z: 1,
      7203: 2,
    });
    expect([...downsidePotential(Panel.from({ a: [0], b: [0] }), { mar: { perAsset: { b: 2, a: 1 } } })]).toEqual([
      1, 2,
    ]);
  });

  test.each([
    [returns, dated(["2025-02-28"], [0]), /no row for 2025-03-31/],
    [[1], dated(["2025-02-28"], [0]), /returns have none/],
    [[1, 2], [0], /1 values for 2 periods/],
    [{ a: [1, 2], b: [1] }, [0, 0], /must line up/],
    [[1], Panel.from([[1, 2]]), /Panel of 2 assets/],
    [{ a: [1] }, { perAsset: [0] }, /record by name/],
    [[[1]], { perAsset: { 0: 0 } }, /must be an array/],
    [{ a: [1], b: [1] }, { perAsset: { a: 0 } }, /no value for asset "b"/],
    [{ a: [1] }, { perAsset: { a: 0, c: 0 } }, /names "c"/],
  ])("a mismatch is refused: %#", (input, mar, message) => {
    expectError(() => downsidePotential(input, { mar }), "MISMATCH", message);
  });
});

test.each([
  [[0.1, "0.2"], undefined, "INVALID_VALUE", /text "0.2".*period 1/],
  [{ a: [true] }, undefined, "INVALID_VALUE", /true.*asset "a", period 0/],
  [
    [
      [1, 2],
      [3, "x"],
    ],
    undefined,
    "INVALID_VALUE",
    /asset "1", period 1/,
  ],
  [[{ a: 1 }, { a: "\u001b[2J" }], undefined, "INVALID_VALUE", /"\\u001b\[2J"/],
  [[-1e200], undefined, "INVALID_VALUE", /too large to square/],
  [[1], { mar: ["0"] }, "INVALID_VALUE", /`mar`, period 0/],
  [[1], { mar: [Infinity] }, "INVALID_VALUE", /infinite/],
  [[[1, 2], [3]], undefined, "INVALID_INPUT", /ragged: row 1/],
  [[new Float64Array(2)], undefined, "INVALID_INPUT", /Panel.fromColumns/],
  [new Int32Array(2), undefined, "INVALID_INPUT", /Int32Array/],
  [new Map(), undefined, "INVALID_INPUT", /Map/],
  [null, undefined, "INVALID_INPUT", /null/],
  [{ a: 1 }, undefined, "INVALID_INPUT", /Column "a"/],
  [{ date: ["2025-02-30"], a: [1] }, undefined, "INVALID_DATES", /2025-02-30/],
  [
    { date: ["2025-02-01", "2025-02-01T01:00+01:00"], a: [1, 2] },
    undefined,
    "INVALID_DATES",
    /2025-02-01 appears twice/,
  ],
  [[1], 0.01, "INVALID_OPTION", /\{ mar: 0.01 \}/],
  [[1], { MAR: 0 }, "INVALID_OPTION", /did you mean `mar`\?/],
  [[1], { mehtod: "full" }, "INVALID_OPTION", /did you mean `method`\?/],
  [[1], { periodsPerYear: 12 }, "INVALID_OPTION", /downsidePotential does not take the option "periodsPerYear"/],
  [[1], { method: "Full" }, "INVALID_OPTION", /"full", "subset"/],
  [[1], { mar: Number.NaN }, "INVALID_OPTION", /finite/],
  [[1], { mar: null }, "INVALID_OPTION", /not null/],
])("bad input %# names its cause, and the next call works", (input, options, code, message) => {
  expectError(() => downsidePotential(input, options), code, message);
  expect(downsidePotential([-1, 1])).toBe(0.5);
});

describe("returnsFromPrices", () => {
  test("simple and logarithmic", () => {
    expect(returnsFromPrices([100, 110, 99])).toEqual(Float64Array.of(0.1, -0.1));
    expectClose(returnsFromPrices([1, Math.E, 1e-30], { log: true }), [1, Math.log(1e-30) - 1]);
    expect(returnsFromPrices([])).toHaveLength(0);
  });

  test("a long series has no seams", () => {
    expect(new Set(returnsFromPrices(Array.from({ length: 20000 }, (_, t) => 1 + (t % 2))))).toEqual(
      new Set([1, -0.5]),
    );
  });

  test("nothing is filled forward, and returns take the later date", () => {
    const panel = returnsFromPrices({ date: ["2025-01", "2025-02", "2025-03", "2025-04"], a: [1, null, 2, 3] });
    expect([...panel.column("a")]).toEqual([Number.NaN, Number.NaN, 0.5]);
    expect(panel.dates).toEqual(["2025-02-01", "2025-03-01", "2025-04-01"]);
  });

  test("refusals", () => {
    expectError(() => returnsFromPrices({ a: [1, 0] }), "INVALID_VALUE", /above 0, not 0: asset "a", period 1/);
    expectError(() => returnsFromPrices({ date: ["2025-02", "2025-01"], a: [1, 2] }), "INVALID_DATES", /must ascend/);
  });
});
