import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { random } from "../../bench/data.js";
import * as library from "../../src/index.js";
import { createPool } from "../../src/parallel/node.js";
import { anyOptions, anyTargetKind, makeTarget } from "../arbitraries.js";
import { expectClose, expectError, isoDays, LAYOUTS, randomColumns } from "../helpers.js";
import { absoluteTolerance, excesses, observed, optionsFor, plainMeasure, sum, TAKES } from "../reference/measures.js";

const { Panel, periodic, resample, rolling, targetFromYield, downsideDeviation } = library;

const LAST_DAY = {
  day: (date) => date.getTime(),
  week: (date) => date.getTime() + 864e5 * (6 - ((date.getUTCDay() + 6) % 7)),
  month: (date) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0),
  quarter: (date) => Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - (date.getUTCMonth() % 3) + 3, 0),
  year: (date) => Date.UTC(date.getUTCFullYear(), 11, 31),
};

/** The rows of each calendar period, by its last day. */
function rowsBy(unit, dates) {
  const groups = {};
  for (const [row, date] of dates.entries()) {
    const key = new Date(LAST_DAY[unit](new Date(date))).toISOString().slice(0, 10);
    groups[key] = [...(groups[key] ?? []), row];
  }
  return groups;
}

const anyTable = fc
  .tuple(
    fc.nat(),
    fc.constantFrom(1, 3, 35),
    fc.integer({ min: 1, max: 120 }),
    fc.constantFrom(1, 0.7, 0.05),
    fc.constantFrom("asset-major", "period-major"),
  )
  .map(([seed, assets, periods, density, layout]) => {
    const { uniform } = random(seed);
    const dates = isoDays(4000, "1969-11-20")
      .filter(() => uniform() < density)
      .slice(0, periods);
    const columns = randomColumns(seed, assets, periods);
    return { columns, dates, panel: Panel.wrap(LAYOUTS[layout](columns).data, { assets, periods, layout, dates }) };
  });
const anyUnit = fc.constantFrom(...Object.keys(LAST_DAY));
const anyMeasure = fc.constantFrom(...Object.keys(TAKES));

test("resample equals its plain twin", () => {
  const property = fc.property(anyTable, anyUnit, fc.boolean(), ({ columns, dates, panel }, to, log) => {
    const [result, groups] = [resample(panel, { to, log }), rowsBy(to, dates)];
    expect(result.dates).toEqual(Object.keys(groups));
    for (const [i, column] of columns.entries()) {
      const expected = Object.values(groups).map((rows) => {
        const own = observed(rows.map((row) => column[row]));
        if (own.length === 0) return Number.NaN;
        return log ? sum(own) : own.reduce((product, r) => product * (1 + r), 1) - 1;
      });
      expectClose(result.column(i), expected, 1e-12, 1e-14);
    }
  });
  fc.assert(property);
});

test("resample keeps a lone return and a total loss exact, and refuses what it cannot join", () => {
  const date = isoDays(7);
  expect([...resample({ date, a: [1e-20, 0.1, 0.3, 0, -0.7, 5, null] }, { to: "day" }).data]).toEqual([
    1e-20,
    0.1,
    0.3,
    0,
    -0.7,
    5,
    Number.NaN,
  ]);
  expect(resample({ date, a: [0.1, 0.37, -1, 0.3, 0.011, 0.7, 0.1] }, { to: "week" }).data[0]).toBe(-1);
  expectError(() => resample([0.1], { to: "month" }), "INVALID_DATES", /Dates are needed/);
  expectError(() => resample({ date, a: Array(7).fill(0) }, { to: "M" }), "INVALID_OPTION", /"month"/);
  expectError(
    () => resample({ date: date.toReversed(), a: Array(7).fill(0) }, { to: "day" }),
    "INVALID_DATES",
    /ascend/,
  );
  expectError(
    () => resample({ date, a: [0, -Infinity, 0, 0, 0, 0, 0] }, { to: "year" }),
    "INVALID_VALUE",
    /infinite.*2024-01-02/,
  );
  expectError(
    () => resample({ date, a: Array(7).fill(1e100) }, { to: "year" }),
    "INVALID_VALUE",
    /too large to compound/,
  );
});

test("periodic equals the measure of each calendar period", { tags: "slow" }, () => {
  const anyLeast = fc.constantFrom(undefined, 3);
  const property = fc.property(
    anyTable,
    anyUnit,
    anyMeasure,
    anyTargetKind,
    anyOptions,
    anyLeast,
    ({ columns, dates, panel }, by, measure, kind, options, minPeriods) => {
      const { mar, marOf } = makeTarget(kind, "asset-major", columns.length, dates.length);
      const result = periodic(panel, { ...optionsFor(measure, { ...options, mar }), measure, by, minPeriods });
      const groups = rowsBy(by, dates);
      expect(result.dates).toEqual(Object.keys(groups));
      for (const [i, column] of columns.entries()) {
        const expected = Object.values(groups).map((rows) => {
          const cut = (series) => (Array.isArray(series) ? rows.map((row) => series[row]) : series);
          const own = optionsFor(measure, { ...options, mar: cut(marOf(i)) });
          return excesses(cut(column), own.mar ?? 0).length >= (minPeriods ?? 1)
            ? plainMeasure(measure, cut(column), own)
            : Number.NaN;
        });
        expectClose(result.column(i), expected, 1e-10, absoluteTolerance(measure), measure);
      }
    },
  );
  fc.assert(property, { numRuns: 200 });
});

test("periodic takes columns that are longer than a tile, and many assets", () => {
  for (const [assets, periods] of [
    [2, 17_000],
    [1100, 40],
  ]) {
    const [dates, columns] = [isoDays(periods, "1970-01-01"), randomColumns(1, assets, periods, ["none"])];
    const last = Object.values(rowsBy("month", dates)).at(-1);
    const result = periodic(Panel.fromColumns(columns, { dates }), { by: "month" });
    expectClose(
      result.column(assets - 1).at(-1),
      plainMeasure(
        "downsideDeviation",
        last.map((row) => columns[assets - 1][row]),
      ),
    );
  }
});

test("with skipMissing, a window holds an asset's last observations", () => {
  const anyWindow = fc.constantFrom(1, 4, 20, Infinity);
  const property = fc.property(
    anyTable,
    anyMeasure,
    anyTargetKind,
    anyOptions,
    anyWindow,
    ({ columns, dates, panel }, measure, kind, given, window) => {
      const options = { ...given, missing: undefined };
      const { mar, marOf } = makeTarget(kind, "asset-major", columns.length, dates.length);
      const result = rolling(panel, {
        ...optionsFor(measure, { ...options, mar }),
        measure,
        window,
        skipMissing: true,
      });
      for (const [i, column] of columns.slice(-3).map((each, k, some) => [columns.length - some.length + k, each])) {
        const target = TAKES[measure].includes("mar") ? marOf(i) : undefined;
        const kept = [...column.keys()].filter(
          (t) => !Number.isNaN(column[t] + (Array.isArray(target) ? target[t] : 0)),
        );
        const expected = column.map((_, t) => {
          const rows = kept.filter((row) => row <= t).slice(-window);
          if (rows.at(-1) !== t || (window < Infinity && rows.length < window)) return Number.NaN;
          const cut = (series) => (Array.isArray(series) ? rows.map((row) => series[row]) : series);
          return plainMeasure(measure, cut(column), optionsFor(measure, { ...options, mar: cut(target) }));
        });
        expectClose(result.column(i), expected, 1e-10, absoluteTolerance(measure), measure);
      }
    },
  );
  fc.assert(property);
  expectError(
    () => rolling([0], { window: 1, skipMissing: true, missing: "propagate" }),
    "INVALID_OPTION",
    /skipMissing/,
  );
});

describe('periodsPerYear: "auto"', () => {
  const dates = isoDays(400);
  const [returns] = randomColumns(4, 1, 400, ["none"]);
  const on = (keep) => returns.map((r, t) => (keep(new Date(dates[t]), t) ? r : Number.NaN));
  const table = {
    date: dates,
    coin: returns,
    stock: on((date) => date.getUTCDay() % 6 !== 0),
    fund: on((date) => date.getUTCDate() === 15),
    odd: on((_, t) => t % 17 === 0),
    none: on(() => false),
  };
  const PER_YEAR = { coin: 365, stock: 252, fund: 12, odd: 365.25 / 17, none: 1 };
  const CALLS = {
    sortinoRatio: {},
    downsideVariance: {},
    downsideSummary: {},
    standardErrors: { methods: ["IFiid"], cleanOutliers: true },
    rolling: { window: 5, skipMissing: true },
    periodic: { by: "quarter" },
  };
  const pick = (result, name) =>
    result instanceof Panel
      ? [...result.column(name)]
      : (result[name] ?? Object.values(result).map((field) => field[name]));

  test.each(Object.keys(CALLS))("%s gives each asset its own, on the pool too", async (call) => {
    const pool = createPool({ threads: 2 });
    const options = { ...CALLS[call], periodsPerYear: "auto" };
    const results = [library[call](table, options), await pool[call](table, options).finally(() => pool.close())];
    for (const [name, periodsPerYear] of Object.entries(PER_YEAR)) {
      const expected = pick(library[call](table, { ...options, periodsPerYear }), name);
      for (const result of results) expect(pick(result, name)).toEqual(expected);
    }
  });

  test("the order of the dates does not matter", () => {
    const reversed = { date: dates.toReversed(), stock: table.stock.toReversed() };
    expectClose(
      downsideDeviation(reversed, { periodsPerYear: "auto" }).stock,
      plainMeasure("downsideDeviation", table.stock, { periodsPerYear: 252 }),
    );
  });

  test("matrices and portfolios take one number, from the periods that they use", () => {
    const pair = { date: dates, coin: table.coin, stock: table.stock };
    const calls = [
      [(periodsPerYear) => library.semiCovariance(pair, { periodsPerYear }), 365],
      [(periodsPerYear) => library.semiCovariance(pair, { periodsPerYear, overlap: "complete" }), 252],
      [(periodsPerYear) => library.portfolioDownside(pair, { coin: 0.5, stock: 0.5 }, { periodsPerYear }), 252],
      [(periodsPerYear) => library.portfolioDownside(pair, { coin: 1, stock: 0 }, { periodsPerYear }), 365],
    ];
    for (const [call, perYear] of calls) expect(call("auto")).toEqual(call(perYear));
  });

  test("it needs two dates or more", () => {
    const auto = { periodsPerYear: "auto" };
    expectError(() => downsideDeviation([0.1, 0.2], auto), "INVALID_DATES", /Dates are needed/);
    expectError(() => downsideDeviation({ date: ["2025-01-02"], a: [0] }, auto), "INVALID_DATES", /fewer than two/);
    expectError(() => new library.DownsideAccumulator({ assets: 1 }).summary(auto), "INVALID_OPTION", /keeps no dates/);
  });

  test("the pool resamples and converts prices as the library does", async () => {
    const pool = createPool({ threads: 2 });
    const prices = { date: dates, a: table.stock.map(Math.exp), b: table.coin.map(Math.exp) };
    expect((await pool.resample(table, { to: "week" })).data).toEqual(resample(table, { to: "week" }).data);
    expect((await pool.returnsFromPrices(prices, { gaps: "bridge" })).data).toEqual(
      library.returnsFromPrices(prices, { gaps: "bridge" }).data,
    );
    await pool.close();
  });
});

describe("targetFromYield", () => {
  const yields = { date: ["2025-01-06", "2025-01-02", "2025-01-03"], bill: [0.06, 0.12, null] };
  const returns = (date, a = date.map(() => 0)) => ({ date, a });

  test("each date takes the latest yield on or before it", () => {
    const table = returns(["2025-01-01", "2025-01-02", "2025-01-05", "2025-02-06"], [null, 0, 0, 0]);
    const target = targetFromYield(yields, table, { periodsPerYear: 12 });
    expect([target.dates, target.names]).toEqual([table.date, ["bill"]]);
    expectClose(target.data, [Number.NaN, 0.01, 0.01, 0.005]);
    expectClose(
      targetFromYield(yields, table, { periodsPerYear: 12, compounding: "geometric" }).data[1],
      1.12 ** (1 / 12) - 1,
      1e-13,
    );
    expectClose(downsideDeviation(table, { mar: target }).a, Math.sqrt((2e-4 + 2.5e-5) / 3));
  });

  test("a return without a recent yield is refused", () => {
    const options = { periodsPerYear: 12 };
    expectError(
      () => targetFromYield(yields, returns(["2025-01-01"]), options),
      "MISMATCH",
      /no yield on or before 2025-01-01/,
    );
    expectError(
      () => targetFromYield(yields, returns(["2025-02-07"]), options),
      "MISMATCH",
      /from 2025-01-06, too old/,
    );
    const quarterly = { date: ["2024-07-01", "2024-10-01"], y: [0.12, 0.24] };
    expectClose(targetFromYield(quarterly, returns(["2025-03-31"]), options).data, [0.02]);
    expectError(() => targetFromYield(quarterly, returns(["2025-04-30"]), options), "MISMATCH", /too old/);
    expectError(
      () => targetFromYield({ ...yields, more: [1, 1, 1] }, returns(["2025-01-06"]), options),
      "MISMATCH",
      /2 columns/,
    );
    expectError(() => targetFromYield(yields, returns(["2025-01-06"])), "INVALID_OPTION", /periodsPerYear/);
  });
});

test("in a time zone, instants become wall-clock times, and dates stay", () => {
  const date = [new Date("2025-03-02T15:00Z"), "2025-03-04T00:00+09:00", "2025-03-05", "2025-03-06T09:30"];
  const expected = ["2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06T09:30:00.000Z"];
  const zone = { timeZone: "Asia/Tokyo" };
  expect(Panel.from({ date, a: [0, 0, 0, 0] }, zone).dates).toEqual(expected);
  expect(
    Panel.from(
      date.map((each) => ({ date: each, a: 0 })),
      zone,
    ).dates,
  ).toEqual(expected);
  expect(Panel.from([0, 0, 0, 0], { ...zone, dates: date }).dates).toEqual(expected);
  expect(Panel.from(Panel.from([0], { dates: [date[0]] }), zone).dates).toEqual(["2025-03-03"]);
  expectError(() => Panel.from([0], { timeZone: "Tokyo" }), "INVALID_OPTION", /IANA/);
});
