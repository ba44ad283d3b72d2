import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { Panel } from "../../src/index.js";
import { expectError } from "../helpers.js";

const COLUMNS = {
  day: ["2025-02-28", "2025-01-31", "2025-01-31"],
  ticker: ["b", "7203", "b"],
  ret: [0.02, null, -0.01],
};
const KEYS = { date: "day", asset: "ticker", value: "ret" };
const typed = { ...COLUMNS, day: COLUMNS.day.map((day) => new Date(day)) };
const rows = COLUMNS.day.map((day, i) => ({ day, ticker: COLUMNS.ticker[i], ret: COLUMNS.ret[i] }));

test.each([
  ["rows", rows],
  [
    "rows from a SQL driver",
    rows.map(({ day, ticker, ret }) => ({ day: new Date(day), ticker: +ticker || ticker, ret: ret?.toFixed(6) })),
  ],
  ["columns", COLUMNS],
  ["apache-arrow", arrow.tableFromArrays(typed)],
  ["flechette", flechette.tableFromArrays(typed)],
])("Panel.fromLong takes %s", (_, input) => {
  const { names, dates, data } = Panel.fromLong(input, KEYS);
  expect([names, dates, [...data]]).toEqual([
    ["b", "7203"],
    ["2025-01-31", "2025-02-28"],
    [-0.01, 0.02, Number.NaN, Number.NaN],
  ]);
});

test("the keys default to their own names, and no rows give an empty panel", () => {
  expect([...Panel.fromLong([{ asset: "a", date: "2025-01-31", value: 0.5 }]).data]).toEqual([0.5]);
  expect(Panel.fromLong([]).assets).toBe(0);
});

test("`timeZone` turns instants into wall-clock times, and leaves plain dates alone", () => {
  const date = [
    new Date("2025-01-10T05:00Z"),
    "2025-03-09T06:59:00Z",
    "2025-03-09T07:00:00Z",
    "2025-07-01T06:00:00+02:00",
    "2025-07-02",
  ];
  const panel = Panel.fromLong(
    { date, asset: date.map(() => "a"), value: date.map(() => 0) },
    { timeZone: "America/New_York" },
  );
  expect(panel.dates).toEqual([
    "2025-01-10",
    "2025-03-09T01:59:00.000Z",
    "2025-03-09T03:00:00.000Z",
    "2025-07-01",
    "2025-07-02",
  ]);
});

test.each([
  [
    [...rows, { ...rows[0], day: "2025-02-28T00:00Z" }],
    KEYS,
    "INVALID_DATES",
    /2025-02-28 appears twice for "b".*row 3/,
  ],
  [[{ ...rows[0], ret: "" }], KEYS, "INVALID_VALUE", /text "".*row 0/],
  [[{ ...rows[0], ret: "1,5" }], KEYS, "INVALID_VALUE", /text "1,5"/],
  [[{ ...rows[0], ret: Infinity }], KEYS, "INVALID_VALUE", /infinite/],
  [[{ ...rows[0], ticker: null }], KEYS, "INVALID_VALUE", /asset of row 0 is null/],
  [[{ ...rows[0], day: 20250131 }], KEYS, "INVALID_DATES", /row 0/],
  [rows, {}, "MISMATCH", /no column "asset".*"ticker".*option `asset`/],
  [{ ...COLUMNS, ret: [1] }, KEYS, "MISMATCH", /3, 3, 1/],
  [[1, 2], KEYS, "INVALID_INPUT", /row objects/],
  [rows, { ...KEYS, timeZone: "Mars" }, "INVALID_OPTION", /IANA/],
])("refusal %#", (input, options, code, message) => expectError(() => Panel.fromLong(input, options), code, message));
