/** Other libraries' tables, and other copies of this one. */
import { createRequire } from "node:module";
import { table } from "arquero";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import { expectError } from "../helpers.js";

const { Panel, DownsideAccumulator, DownsideRiskError, downsidePotential, returnsFromPrices } = library;
const DATES = ["2025-01-31", "2025-02-28"];
const plain = ({ names, dates, data }) => ({ names, dates, data: [...data] });

test("Panel.from takes a Map in its order, and an Arquero table as it is filtered", () => {
  const map = new Map([
    ["b", [0.1, null]],
    [7203, Float32Array.of(0.5, 0)],
    ["date", DATES],
  ]);
  expect(plain(Panel.from(map))).toEqual({ names: ["b", "7203"], dates: DATES, data: [0.1, Number.NaN, 0.5, 0] });
  const filtered = table({ day: [...DATES, "2025-03-31"].map((date) => new Date(date)), a: [0.1, 0.2, 9] }).filter(
    "d.a < 1",
  );
  expect(plain(Panel.from(filtered))).toEqual({ names: ["a"], dates: DATES, data: [0.1, 0.2] });
  expect(Panel.fromLong(table({ date: DATES, asset: ["x", "x"], value: [0.1, 0.2] })).names).toEqual(["x"]);
});

test.each(["time", "Timestamp", "datetime"])("without a date key, %s holds the dates", (key) => {
  const times = DATES.map(Date.parse);
  for (const values of [
    DATES,
    times,
    times.map((time) => time / 1000),
    times.map((time) => BigInt(time) * 1_000_000n),
  ]) {
    for (const input of [{ [key]: values, a: [1, 2] }, values.map((value, t) => ({ [key]: value, a: t + 1 }))]) {
      expect(plain(Panel.from(input))).toEqual({ names: ["a"], dates: DATES, data: [1, 2] });
    }
  }
  expectError(() => returnsFromPrices({ [key]: times.toReversed(), close: [110, 100] }), "INVALID_DATES", /ascend/);
  expect(Panel.from({ [key]: [0.1, 0.2] }).names).toEqual([key]);
});

test.each([
  [DATES.map((date) => ({ date, ticker: "a", value: 0.1 })), "INVALID_VALUE", /Panel\.fromLong/],
  [["a", "b"].map((ticker) => ({ date: DATES[0], ticker, value: 0.1 })), "INVALID_DATES", /Panel\.fromLong/],
  [{ day: DATES, a: [0, 0] }, "INVALID_VALUE", /name the key `date`/],
  [new Map([["a", [0]]]), "INVALID_INPUT", /Panel\.from\(map\)/],
  [table({ a: [0] }), "INVALID_INPUT", /Panel\.from\(table\)/],
])("refusal %# names the call that works", (input, code, message) =>
  expectError(() => downsidePotential(input), code, message),
);

test("a Panel, an error and an accumulator from the CommonJS build work with the ES modules, and back", () => {
  const other = createRequire(import.meta.url)("downside-risk");
  expect(other.Panel).not.toBe(Panel);
  for (const [maker, user] of [
    [other, library],
    [library, other],
  ]) {
    const panel = maker.Panel.from({ date: DATES, a: [-1, 1] });
    expect(panel).toBeInstanceOf(user.Panel);
    expect([...user.downsidePotential(panel, { mar: maker.Panel.from({ date: DATES, a: [0, 2] }) })]).toEqual([1]);
    expect(() => maker.semiSD("x")).toThrow(user.DownsideRiskError);
  }
  expect(new Error("x")).not.toBeInstanceOf(DownsideRiskError);
  const theirs = new other.DownsideAccumulator({ assets: 1 }).pushPeriod([-1]);
  expect(new DownsideAccumulator({ assets: 1 }).merge(theirs).summary().observations[0]).toBe(1);
});
