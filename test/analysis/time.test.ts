/** Fresh prices, part periods, the years and the common period, against hand calculations. */
import { afterEach, describe, expect, test, vi } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { fixture, run } from "../files.js";
import { expectClose, expectRejection, isoDays } from "../helpers.js";

const summaryOf = async (input, options) => (await analyze(input, options)).summary();
const rowsOf = async (input, options) =>
  Object.fromEntries((await summaryOf(input, options)).rows().map((row) => [row.asset, row]));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

function weekdays(from, to) {
  return isoDays((Date.parse(to) - Date.parse(from)) / 864e5 + 1, from).filter((d) => new Date(d).getUTCDay() % 6);
}

/** A table from each column's values by date. */
function tableOf(columns) {
  const date = [...new Set(Object.values(columns).flatMap(Object.keys))].sort();
  const entries = Object.entries(columns).map(([name, own]) => [name, date.map((each) => own[each] ?? null)]);
  return { date, ...Object.fromEntries(entries) };
}

const on = (dates, at) => Object.fromEntries(dates.map((date, t) => [date, at(t)]));
const monthly = (day, count, year = 2024) =>
  Array.from({ length: count }, (_, month) => new Date(Date.UTC(year, month + !day, day)).toISOString().slice(0, 10));

describe("a part period is charged its share of a yearly target", () => {
  /** With returns of 0 and a target of 1% for a whole period, each shortfall in percent is a period's share. */
  async function sharesOf(date, options) {
    const periodsPerYear = { week: 52, month: 12, year: 1 }[options.resample];
    const analysis = await analyze(
      { date, a: date.map(() => +Boolean(options.prices)) },
      { ...options, periodsPerYear, annualMar: periodsPerYear / 100 },
    );
    const report = await analysis.rolling({ window: 1, measure: "downsidePotential" });
    return report.rows().map(({ values }) => 100 * values.a);
  }

  test.each([
    ["returns in the middle", weekdays("2024-01-22", "2024-03-12"), { resample: "month" }, [10 / 31, 1, 12 / 31]],
    [
      "prices in the middle",
      weekdays("2024-01-22", "2024-03-12"),
      { resample: "month", prices: true },
      [9 / 31, 1, 12 / 31],
    ],
    ["New Year and Good Friday", weekdays("2024-01-02", "2024-03-28"), { resample: "month" }, [1, 1, 1]],
    ["weekends", weekdays("2024-05-31", "2024-08-30"), { resample: "month", prices: true }, [1, 1, 1]],
    ["three weekdays", weekdays("2024-12-02", "2025-01-28"), { resample: "month" }, [1, 28 / 31]],
    ["weeks", weekdays("2024-01-04", "2024-01-18"), { resample: "week" }, [4 / 7, 1, 1]],
    ["one period", weekdays("2024-01-10", "2024-01-19"), { resample: "month" }, [10 / 31]],
    ["months dated at their start", monthly(1, 14).slice(9), { resample: "year" }, [92 / 366, 59 / 365]],
    ["prices in the middle of each month", monthly(15, 3), { resample: "month", prices: true }, [1, 1]],
    ["months in weeks", monthly(0, 3), { resample: "week" }, [1, 1, 1]],
  ])("%s", async (_, dates, options, shares) => expectClose(await sharesOf(dates, options), shares));

  const cash = { date: monthly(0, 18).slice(6), a: Array(12).fill(0) };
  const yearly = { resample: "year", annualMar: 0.1 };

  test("geometrically, as a fit's mean, and in a matrix for each asset on its own", async () => {
    const shares = [184 / 366, 181 / 365];
    const { a } = await rowsOf(cash, { ...yearly, compounding: "geometric" });
    expectClose(a.downsidePotential, (1.1 ** shares[0] + 1.1 ** shares[1] - 2) / 2);
    const fitted = await rowsOf(cash, { ...yearly, fit: "normal" });
    expectClose(fitted.a.downsidePotential, (0.1 * (shares[0] + shares[1])) / 2);

    const late = { ...cash, b: cash.a.map((value, t) => (t < 3 ? null : value)) };
    const [, { values }] = (await (await analyze(late, yearly)).semicovariance()).rows();
    expectClose(values.b, ((9.2 / 366) ** 2 + (0.1 * shares[1]) ** 2) / 2);
  });
});

describe("fresh prices", () => {
  const countOf = async (columns, options = {}) =>
    (await rowsOf(tableOf(columns), { prices: true, marColumn: "index", ...options })).fund.observations;
  const index = on(monthly(0, 6), (t) => 100 + t);

  test("last five days, and under an explicit rule, for ever", async () => {
    const fundFrom = (first) => on(weekdays(first, "2024-06-28"), (t) => 100 + t);
    expect(await countOf({ fund: fundFrom("2024-02-05"), index })).toBe(5);
    expect(await countOf({ fund: fundFrom("2024-02-06"), index })).toBe(4);
    expect(await countOf({ fund: fundFrom("2024-02-06"), index }, { gaps: "shared" })).toBe(5);
  });

  test("last a month between monthly series", async () =>
    expect(await countOf({ fund: on(monthly(15, 6), (t) => 100 + t), index })).toBe(5));

  test("never make a total loss stale", async () => {
    const dates = weekdays("2024-01-31", "2024-03-12");
    const fund = on(dates, (t) => (t === dates.length - 1 ? 0 : 100));
    const options = { prices: true, totalLoss: true, marColumn: "index", weights: { fund: 1 } };
    const rows = await rowsOf(tableOf({ fund, index }), options);
    for (const name of ["fund", "Portfolio"]) expectClose(rows[name], { observations: 2, mean: -0.5 });
  });
});

describe("returns of different frequencies", () => {
  // 2024's first quarter ends on Good Friday and a weekend, and its second on a weekend.
  const days = weekdays("2024-01-02", "2024-06-28").filter((date) => date !== "2024-03-29");
  const fund = on(monthly(0, 6), () => 0.01);

  test.each([
    ["2024-03-28", 3],
    ["2024-06-28", 6],
    ["2024-06-20", 5],
  ])("keep a month that lacks only its weekend: to %s", async (last, observations) => {
    const index = on(days.slice(0, days.indexOf(last) + 1), () => 0.001);
    const rows = await rowsOf(tableOf({ fund, index }), { marColumn: "index", resample: "month" });
    expect(rows.fund.observations).toBe(observations);
  });

  test("meet once a month in a portfolio, as do months that are dated differently", async () => {
    const options = { weights: { fund: 0.5, other: 0.5 }, measures: ["observations", "totalReturn"] };
    const early = await summaryOf(tableOf({ fund, other: on(monthly(28, 6), () => 0.03) }), options);
    expectClose(early.rows()[2], { observations: 6, totalReturn: 1.02 ** 6 - 1 });
    const mixed = tableOf({ fund, other: on(days, () => 0) });
    const resampled = await summaryOf(mixed, { ...options, resample: "quarter", rebalance: "month" });
    expectClose(resampled.rows()[2], { observations: 2, totalReturn: 1.005 ** 6 - 1 });
    expect([early, resampled].flatMap(codesOf)).toEqual([]);
    await expectRejection(summaryOf(mixed, options), "MISMATCH", /--resample month/);
  });
});

test("logarithmic returns are weighted as simple ones, and a portfolio cannot lose more than all in them", async () => {
  const table = { a: [Math.log(2), Math.log(0.25)], b: [0, 0] };
  const options = { log: true, measures: ["totalReturn"] };
  const { Portfolio } = await rowsOf(table, { ...options, weights: { a: 0.5, b: 0.5 } });
  expectClose(Portfolio.totalReturn, 1.5 * 0.625 - 1);
  await expectRejection(
    summaryOf(table, { ...options, weights: { a: 2, b: -1 } }),
    "INVALID_VALUE",
    /loses everything/,
  );
});

describe("the years", () => {
  const measures = ["start", "end", "years", "compoundReturn"];

  test("of an account run from its first value, and those of a log from its first trade", async () => {
    const account = "date,value,flow\n2024-01-01,100,\n2024-01-02,150,50\n2024-01-03,150,\n2024-12-31,180,\n";
    const { value } = await rowsOf(account, { flowColumn: "flow", annualize: true, measures });
    const growth = { years: 365 / 365.25, compoundReturn: 1.2 ** (365.25 / 365) - 1 };
    expectClose(value, { start: "2024-01-01", end: "2024-12-31", ...growth });
    const log = "date,profit\n2024-01-01,10\n2024-01-02,0\n2024-01-03,0\n2024-12-31,10\n";
    expectClose((await rowsOf(log, { capital: 100, annualize: true, measures })).profit, growth);
  });

  test("of monthly profits, and of a file of returns with a hole, are their count", async () => {
    const log = `date,profit\n${monthly(0, 12)
      .map((date) => `${date},1`)
      .join("\n")}`;
    expect((await rowsOf(log, { capital: 100, annualize: true, measures })).profit.years).toBe(1);
    const returns = { date: monthly(0, 12), a: monthly(0, 12).map((_, t) => (t === 5 ? null : 0.01)) };
    const { a } = await rowsOf(returns, { annualize: true, measures });
    expectClose(a, { start: "2024-01-31", years: 11 / 12, compoundReturn: 1.01 ** 12 - 1 });
  });

  test("without dates need the periods per year, and the moments count periods", async () => {
    const prices = { a: [null, 1, 2, 3, null], none: Array(5).fill(null) };
    const rows = await rowsOf(prices, { prices: true, measures, periodsPerYear: 4 });
    expect(rows).toMatchObject({ a: { start: 1, end: 3, years: 0.5 }, none: { start: null, years: Number.NaN } });
    expect((await rowsOf([0.1, 0.2], { measures }))[0]).toMatchObject({ start: 1, end: 2, years: Number.NaN });
  });

  test('stay outside "all", and sort the rows', async () => {
    const table = { date: monthly(0, 3), late: [null, 0.1, 0.1], early: [0.1, 0.1, 0.1] };
    const rows = (await summaryOf(table, { measures: "all", sort: "start" })).rows();
    expect(rows.map(({ asset, start, years }) => [asset, start, years])).toEqual([
      ["early", undefined, undefined],
      ["late", undefined, undefined],
    ]);
  });
});

test("the terminal shows the start and the end where its rows differ in them", async () => {
  const args = [fixture("spans/holding-ends.csv"), "--prices", "--measures", "totalReturn"];
  expect((await run(args)).stdout).toMatch(/start +end\nOak .* 2023-12-31 +2024-12-31\nElm .* 2024-06-30\n/);
  expect((await run([...args, "--common-period"])).stdout).not.toMatch(/start/);
  expect((await run([...args, "--format", "csv"])).stdout).toMatch(/^asset,totalReturn\n/);
});

describe("commonPeriod", () => {
  const measures = ["observations", "start", "end"];
  const daily = on(weekdays("2024-01-22", "2024-05-15"), (t) => 100 + t);
  const slow = on(monthly(0, 13, 2023).slice(11).concat(monthly(0, 8).slice(1)), (t) => 100 + t);

  test("gives prices on different calendars the same first and last value", async () => {
    const rows = await rowsOf(tableOf({ daily, slow }), { prices: true, commonPeriod: true, measures });
    const span = { start: "2024-01-31", end: "2024-04-30" };
    expect(rows).toMatchObject({ daily: span, slow: { ...span, observations: 3 } });
  });

  test("gives returns whole months, and heeds holdings and a benchmark that have no row", async () => {
    const returns = tableOf({ daily: on(Object.keys(daily), () => 0.001), slow: on(Object.keys(slow), () => 0.01) });
    const options = { commonPeriod: true, columns: ["slow"], measures, resample: "month" };
    for (const partner of [{ weights: { daily: 1 } }, { benchmarkColumn: "daily" }])
      expect((await rowsOf(returns, { ...options, ...partner })).slow).toMatchObject({
        start: "2024-02-29",
        end: "2024-04-30",
      });
  });

  test("names the two that exclude each other", () => {
    const table = { date: monthly(0, 4), all: [1, 1, 1, 1], old: [1, 1, null, null], young: [null, null, 1, 1] };
    const summary = summaryOf(table, { prices: true, commonPeriod: true });
    return expectRejection(summary, "MISMATCH", /"old" ends at 2024-02-29, and "young" starts at 2024-03-31/);
  });
});

describe("messages", () => {
  const date = monthly(0, 20);
  const fund = date.map((_, t) => (t % 2 ? 0.02 : -0.01));
  const lacking = (count) => ({ date, fund, index: fund.map((value, t) => (t < 20 - count ? value : null)) });

  test.each([{ benchmarkColumn: "index" }, { weights: { fund: 0.5, index: 0.5 } }])(
    "a partner is short once it leaves out over a tenth: %j",
    async (options) => {
      expect(codesOf(await summaryOf(lacking(1), options))).toEqual([]);
      expect((await summaryOf(lacking(3), options)).warnings).toMatchObject([
        { code: "SHORT_PARTNER", message: expect.stringMatching(/"index".*2024-01-31 to 2025-05-31.*--common-period/) },
      ]);
      expect(codesOf(await summaryOf(lacking(3), { ...options, commonPeriod: true }))).toEqual([]);
    },
  );

  test.each([
    [/less than a year/, { annualize: true, measures: ["calmarRatio"], from: "2024-10" }, { from: "2024-09" }],
    [/tail/, { measures: ["valueAtRisk"], level: 0.96 }, { level: 0.95 }],
    [/per period, which comes to 2.4% a year/, { measures: ["sharpeRatio"], riskFree: 0.002 }, { annualize: true }],
    [/target "index" runs/, { marColumn: "index" }, { commonPeriod: true }],
  ])("%s is a note, which strict lets pass", async (note, options, without) => {
    const notesOf = async (more) =>
      (await summaryOf(lacking(3), { columns: ["fund"], strict: true, ...options, ...more })).notes.join();
    expect(await notesOf({})).toMatch(note);
    expect(await notesOf(without)).not.toMatch(note);
  });

  afterEach(() => vi.unstubAllEnvs());

  test("Dates at local midnight get a warning that names the zone", async () => {
    vi.stubEnv("TZ", "Europe/Berlin");
    const local = { date: [new Date(2024, 0, 1), new Date(2024, 6, 1)], a: [0.1, -0.1] };
    expect((await summaryOf(local)).warnings).toMatchObject([
      { code: "DATES", message: expect.stringMatching(/`timeZone` to "Europe\/Berlin"/) },
    ]);
    const zoned = await summaryOf(local, { timeZone: "Europe/Berlin", measures: ["start"] });
    expect([zoned.warnings, zoned.rows()[0].start]).toEqual([[], "2024-01-01"]);
    expect(codesOf(await summaryOf({ ...local, date: ["2024-01-01", "2024-07-01"] }))).toEqual([]);
  });
});
