/** The summary under `last` and `every`, and the durations of falls. */
import { tableFromIPC } from "apache-arrow";
import fc from "fast-check";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { EXAMPLE, hasShared, readJson, run, runJson, shared } from "../files.js";
import { expectClose, expectRejection, isoDays } from "../helpers.js";
import { anyLife, anyMix, anyResample, columnOf, openDays, pricePath, rowsInLife, tableOf } from "./markets.js";

const CASES = hasShared ? readJson(shared("cases/tables/expected.json")) : [];

describe.skipIf(!hasShared)("public tables, against pandas", () => {
  test("has its cases", () => expect(CASES.length).toBeGreaterThan(0));

  test.each(CASES.map((item) => [item.args.join(" "), item]))("%s", async (_, { args, assets, rows }) => {
    const found = await runJson(args.map((arg) => (arg.startsWith("../") ? shared(`cases/tables/${arg}`) : arg)));
    const withNaN = (list) =>
      list.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, value ?? Number.NaN])));
    if (rows) expectClose(withNaN(found), withNaN(rows), 1e-9);
    else expectClose(Object.fromEntries(found.map((row) => [row.asset, row])), assets, 1e-9);
  });
});

const summary = async (input, options) => (await (await analyze(input, options)).summary()).rows();
const dayAfter = (date) => new Date(Date.parse(date) + 864e5).toISOString().slice(0, 10);
const monthEnd = (date, back) =>
  new Date(Date.UTC(+date.slice(0, 4), +date.slice(5, 7) - back, 0)).toISOString().slice(0, 10);

/** The first day of a span that ends with a month. */
function firstDayOf(span, end) {
  const month = +end.slice(5, 7);
  const back = { mtd: 1, qtd: ((month - 1) % 3) + 1, ytd: month, "4m": 4, "1y": 12 }[span];
  return span === "all" ? undefined : dayAfter(monthEnd(end, back));
}

test("a span is a cut", async () => {
  const anyRows = fc.constantFrom(
    { last: ["mtd", "qtd", "ytd", "4m", "1y", "all"], to: "2025-02" },
    { every: "quarter" },
    { every: "quarter", last: ["4m", "all"] },
  );
  const anyPartner = fc.constantFrom({}, {}, { benchmarkColumn: "c" }, { weights: { a: 0.7, b: 0.3 } });
  const anyLives = fc.array(anyLife([0, 0, 0.1]), { minLength: 3, maxLength: 3 });
  let compared = 0;
  const property = fc.asyncProperty(
    anyMix,
    anyResample,
    anyRows,
    anyPartner,
    anyLives,
    async (mix, resample, own, partner, lives) => {
      const columns = lives.map((life, i) => [
        "abc"[i],
        columnOf(pricePath(life.seed), rowsInLife(openDays(life.seed % 2), life), mix),
      ]);
      const table = tableOf(Object.fromEntries(columns));
      fc.pre(table.date.at(-1) >= "2025-02");
      const periodsPerYear = { week: 52, month: 12, quarter: 4, year: 1 }[resample] ?? 252;
      const rebalance = partner.weights && mix.rebalance;
      const analysis = await analyze(table, {
        ...mix,
        ...partner,
        rebalance,
        resample,
        annualize: false,
        periodsPerYear,
      });
      for (const measures of ["all", ["start", "end"]]) {
        const cuts = new Map();
        for (const { asset, date, span, ...fields } of (await analysis.summary({ ...own, measures })).rows()) {
          // A cut without any return is refused.
          if (fields.observations === 0 || fields.start === null) continue;
          const to = date ?? "2025-02-28";
          const from = [firstDayOf(span ?? "qtd", to), mix.from].filter(Boolean).sort().at(-1);
          if (!cuts.has(`${from} ${to}`))
            cuts.set(`${from} ${to}`, (await analysis.summary({ from, to, measures })).rows());
          const cut = cuts.get(`${from} ${to}`).find((row) => row.asset === asset);
          // A span that is not covered has NaN, and a count of months has its own years.
          const ofYears = /^\d/.test(span) ? ["compoundReturn", "calmarRatio", "martinRatio"] : [];
          const names = Object.keys(fields).filter(
            (name) => !ofYears.includes(name) && !(span && Number.isNaN(fields[name])),
          );
          for (const name of names) {
            if (typeof fields[name] === "number")
              expectClose(fields[name], cut[name], 1e-8, 1e-12, `${asset} ${to} ${span} ${name}`);
            else expect(fields[name]).toBe(cut[name]);
          }
          compared += names.length;
        }
      }
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 60) });
  expect(compared).toBeGreaterThan(20_000);
});

const weekdays = (count, first) => isoDays(count, first).filter((date) => new Date(date).getUTCDay() % 6 !== 0);
const months = (count) => Array.from({ length: count }, (_, t) => monthEnd("2020-01-31", -t));
const steady = (dates, from = "", to = "9") => dates.map((date) => (date >= from && date <= to ? 0.01 : null));

describe("a span", () => {
  test.each([
    ["on the table's last date", "2024-05-15", {}, "2024-04-16"],
    ["with its month, if only a weekend follows", "2024-06-28", {}, "2024-06-03"],
    ["on a Thursday that a weekday follows", "2024-03-28", {}, "2024-02-29"],
    ["with the month that `to` names", "2024-03-28", { to: "2024-03" }, "2024-03-01"],
  ])("ends %s", async (_, last, options, start) => {
    const date = weekdays(200, "2024-01-01").filter((day) => day <= last);
    const [row] = await summary({ date, a: steady(date) }, { ...options, last: ["1m"], measures: ["start", "end"] });
    expect(row).toEqual({ asset: "a", span: "1m", start, end: last });
  });

  test("that an asset does not cover has NaN, but for its count and its dates", async () => {
    const date = months(48);
    const table = {
      date,
      whole: steady(date, "2021"),
      late: steady(date, "2021-02"),
      ended: steady(date, "", "2023-11-30"),
    };
    const rows = await summary(table, {
      last: ["3y"],
      annualize: true,
      measures: ["observations", "start", "years", "compoundReturn"],
    });
    expectClose(rows, [
      { observations: 36, start: "2021-01-31", years: 3, compoundReturn: 1.01 ** 12 - 1 },
      { observations: 35, start: "2021-02-28", years: Number.NaN, compoundReturn: Number.NaN },
      { observations: 35, start: "2021-01-31", years: Number.NaN, compoundReturn: Number.NaN },
    ]);
  });

  test("that the benchmark does not cover has no figure against it", async () => {
    const date = months(48);
    const a = date.map((_, t) => Math.sin(t) / 50);
    const table = { date, a, index: a.map((value, t) => (t < 30 ? null : value / 2)) };
    const rows = await summary(table, {
      last: ["1y", "3y"],
      benchmarkColumn: "index",
      measures: ["beta", "worstReturn"],
      strict: true,
    });
    expectClose(rows, [{ beta: 2 }, { beta: Number.NaN, worstReturn: Math.min(...a.slice(12)) }]);
  });

  test("is covered from a first return that follows a weekend and a holiday", async () => {
    const date = weekdays(362, "2023-01-03");
    const rows = await summary(
      { date, a: steady(date), b: steady(date, "2023-01-04") },
      { last: ["ytd"], measures: ["mean"] },
    );
    expectClose(rows, [{ mean: 0.01 }, { mean: Number.NaN }]);
  });

  test("whose first return bridges a long halt grows over the time that it really covers", async () => {
    const date = months(25);
    const a = date.map((_, t) => (t > 0 && t < 13 ? null : 100 * 1.01 ** t));
    const [{ compoundReturn }] = await summary(
      { date, a },
      { prices: true, annualize: true, last: ["1y"], measures: ["compoundReturn"] },
    );
    expectClose(compoundReturn, 1.01 ** 12 - 1, 2e-3);
  });

  test.each([["3 years"], ["0y"], ["1.5y"], [3]])("such as %j is refused with the spelling", (span) =>
    expectRejection(summary({ a: [0.1] }, { last: [span] }), "INVALID_OPTION", /6m, 3y, mtd, qtd, ytd or all/),
  );

  test("needs dates", () =>
    expectRejection(summary({ a: [0.1] }, { last: ["1y"] }), "AMBIGUOUS_FILE", /needs dates.*6m, 3y/));
});

test("`every` has a row for a part period, but no span ends after the table", async () => {
  const date = weekdays(75, "2024-01-01");
  const datesOf = async (options) =>
    (await summary({ date, a: steady(date) }, { every: "month", ...options })).map((row) => row.date);
  expect(await datesOf({})).toEqual(["2024-01-31", "2024-02-29", "2024-03-31"]);
  expect(await datesOf({ last: ["1m"] })).toEqual(["2024-01-31", "2024-02-29"]);
});

test("`sort` and `top` rank the assets within each date", async () => {
  const table = { date: ["2024-01-31", "2024-02-29"], a: [0.01, 0.06], b: [0.02, 0.04], c: [0.03, 0.05] };
  const rows = await summary(table, { every: "month", sort: "mean", descending: true, top: 2 });
  expect(rows.map(({ asset, date }) => `${date} ${asset}`)).toEqual([
    "2024-01-31 c",
    "2024-01-31 b",
    "2024-02-29 a",
    "2024-02-29 c",
  ]);
});

test("standard errors and intervals are those of the cut", async () => {
  const options = { columns: ["Equity", "New Fund"], se: true, interval: 0.9, measures: ["downsideDeviation"] };
  const [{ span, ...equity }, young] = await summary({ paths: [EXAMPLE] }, { ...options, last: ["3y"] });
  expect(equity).toEqual((await summary({ paths: [EXAMPLE] }, { ...options, from: "2023" }))[0]);
  expect([young.standardErrors.downsideDeviation.IFiid, young.intervals.downsideDeviation.lower]).toEqual([
    Number.NaN,
    Number.NaN,
  ]);
});

test("every format has the date and the span", async () => {
  const table = { date: months(2), a: [0.25, 0.5] };
  const report = await (await analyze(table)).summary({ every: "month", last: ["2m"], measures: ["mean"] });
  const text = async (format) => new TextDecoder().decode(await report.encode(format));
  const row = { asset: "a", date: "2020-02-29", span: "2m", mean: 0.375 };
  expect(await text("csv")).toBe("asset,date,span,mean\na,2020-02-29,2m,0.375\n");
  expect(JSON.parse(await text("json"))).toEqual([row]);
  expect(await parquetReadObjects({ file: (await report.encode("parquet")).buffer })).toEqual([
    { ...row, date: new Date(row.date) },
  ]);
  expect(
    tableFromIPC(await report.encode("arrow"))
      .get(0)
      .toJSON(),
  ).toEqual({ ...row, date: Date.parse(row.date) });
});

test("a terminal shows a few spans side by side, and always the durations of falls", async () => {
  const { stdout } = await run([
    EXAMPLE,
    "--last",
    "1y,3y",
    "--columns",
    "New Fund",
    "--measures",
    "observations,maxDrawdown",
  ]);
  expect(stdout).toMatch(/^ +1y +3y\nNew Fund\n {2}n +12 +24\n {2}maximum drawdown +14\.5% +n\/a\n/);
  expect((await run(["drawdowns", EXAMPLE, "--top", "1"])).stdout).toMatch(/recovery +peak +length +days\n/);
});

test("a fall from the first price lasts from that price to the last date", async () => {
  const table = { date: ["2024-01-05", "2024-01-08", "2024-01-09", "2024-01-11"], a: [100, 90, null, 95] };
  const [fall] = (await (await analyze(table, { prices: true })).drawdowns({ top: 1, durations: true })).rows();
  expect(fall).toMatchObject({ start: "2024-01-08", recovery: null, peak: "2024-01-05", length: 2, days: 6 });
});
