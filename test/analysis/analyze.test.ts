import { createReadStream, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as arrow from "apache-arrow";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, test, vi } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { analyze as analyzeOnWeb } from "../../src/analysis/web.js";
import { Panel, returnsFromPrices } from "../../src/index.js";
import { readReturns } from "../../src/io/index.js";
import { EXAMPLE, run, runJson, scratchFolder } from "../files.js";
import { expectClose, expectRejection, isoDays } from "../helpers.js";
import { portfolioSample } from "./portfolioSample.js";

const { write } = scratchFolder();
const FUNDS = { paths: [EXAMPLE] };
const MONTHS = ["2025-01-31", "2025-02-28", "2025-03-31", "2025-04-30"];
const SMALL = { date: MONTHS, a: [0.1, -0.2, 0.25, -0.1], b: [null, 0.01, -0.02, 0.03] };
const summaryOf = async (input, options) => (await analyze(input, options)).summary();
const firstOf = async (input, options) => (await summaryOf(input, options)).rows()[0];

test.each([
  ["summary", { annualize: true, se: true }, ["--annualize", "--se"]],
  ["rolling", { window: 12, measure: "maxDrawdown" }, ["--window", "12", "--measure", "maxDrawdown"]],
  [
    "periodic",
    { by: "year", measure: "beta", benchmarkColumn: "Market Index" },
    ["--by", "year", "--measure", "beta", "--benchmark-column", "Market Index"],
  ],
  ["drawdowns", { top: 2 }, ["--top", "2"]],
  ["semicovariance", { overlap: "complete" }, ["--overlap", "complete"]],
  ["optimize", { frontier: 3 }, ["--frontier", "3"]],
])("%s gives the command's bytes", async (command, options, flags) => {
  const funds = await analyze({ paths: [pathToFileURL(EXAMPLE)] });
  for (const format of ["csv", "json"]) {
    const bytes = await (await funds[command](options)).encode(format);
    expect(new TextDecoder().decode(bytes)).toBe((await run([command, EXAMPLE, ...flags, "--format", format])).stdout);
  }
});

test("rows hold NaN and infinities as numbers, and any name is a key", async () => {
  const analysis = await analyze(JSON.parse('{"__proto__": [0.1, 0.2], "none": [null, null]}'));
  expect((await analysis.summary()).rows().map(({ sortinoRatio }) => sortinoRatio)).toEqual([Infinity, Number.NaN]);
  expect(Object.entries((await analysis.rolling({ window: 2 })).rows()[1].values)).toEqual([
    ["__proto__", 0],
    ["none", Number.NaN],
  ]);
});

test("drawdowns have dates in every format, or without dates, periods", async () => {
  const report = await (await analyze(SMALL, { columns: ["a"] })).drawdowns({ top: 5 });
  const expected = [
    { asset: "a", depth: expect.closeTo(0.2, 14), start: MONTHS[1], trough: MONTHS[1], recovery: MONTHS[2] },
    { asset: "a", depth: expect.closeTo(0.1, 14), start: MONTHS[3], trough: MONTHS[3], recovery: null },
  ];
  const asText = (row) => ({
    ...row,
    ...Object.fromEntries(
      ["start", "trough", "recovery"].map((key) => [key, row[key] && new Date(row[key]).toISOString().slice(0, 10)]),
    ),
  });
  expect(report.rows()).toEqual(expected);
  expect((await parquetReadObjects({ file: (await report.encode("parquet")).buffer })).map(asText)).toEqual(expected);
  expect(
    arrow
      .tableFromIPC(await report.encode("arrow"))
      .toArray()
      .map((row) => asText(row.toJSON())),
  ).toEqual(expected);
  expect((await (await analyze([100, 110, 99, 110], { prices: true })).drawdowns({ top: 1 })).rows()).toMatchObject([
    { start: 2, trough: 2, recovery: 3 },
  ]);
  expectClose(
    (await (await analyze(SMALL)).drawdowns()).rows().map(({ values }) => values.b),
    [Number.NaN, 0, -0.02, 0],
  );
});

describe("with", () => {
  test("reads nothing again, and a new target replaces the old", async () => {
    const monthly = await analyze(createReadStream(EXAMPLE), {
      annualMar: 0.06,
      compounding: "geometric",
      annualize: true,
    });
    const quarterly = await monthly.with({ marColumn: "T-Bill", resample: "quarter", periodsPerYear: 4 });
    expect((await quarterly.summary()).rows()).toEqual(
      (await summaryOf(FUNDS, { marColumn: "T-Bill", resample: "quarter", periodsPerYear: 4 })).rows(),
    );
    expect(
      [monthly, quarterly, await quarterly.with({ resample: undefined })].map((each) => each.returns().periods),
    ).toEqual([180, 60, 180]);
    expect(quarterly.returns().names).not.toContain("T-Bill");
  });

  test("finds a column that was left out, and refuses another way of reading", async () => {
    const one = await analyze(FUNDS, { columns: ["Credit"] });
    expect((await one.summary({ benchmarkColumn: "Market Index" })).rows()).toMatchObject([
      { asset: "Credit", downsideBeta: expect.any(Number) },
    ]);
    expect((await one.with({ columns: undefined })).returns().names).toHaveLength(7);
    await expectRejection(one.with({ percent: true }), "INVALID_OPTION", /`percent`.*analyze again/);
  });
});

test("returns() gives each asset's own, and a portfolio gets those that they share", async () => {
  const prices = { date: isoDays(4), stock: [100, null, 110, 99], coin: [10, 5, 10, 11] };
  const options = { prices: true, periodsPerYear: 365, annualMar: 0.365 };
  const analysis = await analyze(prices, options);
  expectClose(analysis.returns().data, [Number.NaN, 0.1, -0.1, -0.5, 1, 0.1]);
  const { panel: returns, mar, periodsPerYear } = await portfolioSample(prices, options);
  expectClose([returns.data, { mar, periodsPerYear }], [[0.1, -0.1, 0, 0.1], { mar: 0.001, periodsPerYear: 365 }]);
  expect([analysis.returns().dates, returns.dates]).toEqual([prices.date.slice(1), prices.date.slice(2)]);
});

test.each([
  ["missing", [Number.NaN, Number.NaN, -0.1, Number.NaN, -0.5, 1, 0.1, 0]],
  ["bridge", [Number.NaN, 0.1, -0.1, Number.NaN, -0.5, 1, 0.1, 0]],
  ["carry", [0, 0.1, -0.1, Number.NaN, -0.5, 1, 0.1, 0]],
  ["shared", [0.1, -0.1, 0, 0.1]],
])("gaps: %s means the same to the function, the reader and the analysis", async (gaps, expected) => {
  const prices = { date: isoDays(5), stock: [100, null, 110, 99, null], coin: [10, 5, 10, 11, 11] };
  const text = `date,stock,coin\n${prices.date.map((date, t) => [date, prices.stock[t] ?? "", prices.coin[t]]).join("\n")}`;
  const panels = [
    returnsFromPrices(prices, { gaps }),
    await readReturns(text, { prices: true, gaps }),
    (await analyze(text, { prices: true, gaps })).returns(),
  ];
  for (const panel of panels) expectClose(panel.data, expected);
  expect(new Set(panels.map(({ dates }) => dates.join())).size).toBe(1);
});

test("returns of different frequencies meet over their common life", async () => {
  // The index starts in the middle of January, so only February and March count.
  const days = isoDays(76, "2025-01-15");
  const table = {
    date: days,
    fund: days.map((date) => (MONTHS.includes(date) ? 1.001 ** Number(date.slice(8)) - 1 : null)),
    index: days.map(() => 0.001),
  };
  const row = await firstOf(table, { marColumn: "index", resample: "quarter" });
  expectClose(row, { observations: 1, mean: 1.001 ** 59 - 1, downsideDeviation: 0 }, 1e-12, 1e-14);
  await expectRejection(
    summaryOf(table, { marColumn: "index", resample: "week" }),
    "MISMATCH",
    /monthly.*daily.*--resample month.*`resample`/,
  );
});

test("a benchmark, yields, weights and bounds may be files or values", async () => {
  const index = { date: MONTHS, index: SMALL.a.map((r) => r / 2) };
  const path = write("index.csv", `date,index,other\n${MONTHS.map((date, t) => [date, index.index[t], 0]).join("\n")}`);
  for (const options of [
    { benchmark: index },
    { benchmark: index.index },
    { benchmark: { paths: [path] }, benchmarkColumn: "index" },
  ])
    expectClose(
      await firstOf(SMALL, {
        ...options,
        measures: ["beta", "downsideBeta"],
        yield: { date: MONTHS, y: [6, 6, 6, 6] },
      }),
      { beta: 2, downsideBeta: 2 },
    );

  const analysis = await analyze(Panel.from(SMALL));
  const best = (await analysis.optimize({ bounds: { a: { min: 0.3 } } })).rows();
  expectClose(
    best.map(({ weight }) => weight),
    [0.3, 0.7],
    1e-9,
  );
  for (const weights of [best, { a: 0.3, b: 0.7 }, "asset;weight\na;30%\nb;70%"])
    expectClose(
      (await analysis.portfolio({ weights })).rows().map(({ contribution }) => contribution),
      best.map(({ contribution }) => contribution),
      1e-8,
    );
});

test("a rolling beta ends on a date that only a benchmark of its own has", async () => {
  const days = isoDays(6);
  const [fund, index] = [
    { date: [0, 1, 2, 4].map((t) => days[t]), fund: [100, 120, 96, 134.4] },
    { date: [0, 1, 3, 5].map((t) => days[t]), index: [100, 110, 99, 118.8] },
  ];
  const report = await (await analyze(fund, { prices: true, benchmark: index })).rolling({
    measure: "beta",
    window: 2,
    skipMissing: true,
  });
  expect(report.rows().filter(({ values }) => values.fund > 0)).toEqual(
    [3, 5].map((t) => ({ date: days[t], values: { fund: expect.closeTo(2, 12) } })),
  );
});

const DAYS = isoDays(40);
const daily = (at) => ({ date: DAYS, a: DAYS.map((_, t) => at(t)) });
const calm = daily((t) => (t % 2 ? 0.01 : -0.01));

describe("warnings", () => {
  test.each([
    ["LARGE_TARGET", "summary", SMALL, { mar: 0.04 }, /48% a year/],
    ["LARGE_TARGET", "summary", SMALL, { riskFree: 0.04 }, /--risk-free comes to 48%/],
    ["PRICE_SPIKE", "summary", daily((t) => (t === 9 ? 1000 : 100)), { prices: true }, /"a" at 2024-01-10/],
    ["LONG_WINDOW", "rolling", SMALL, { window: 4 }, /^"b" has fewer returns than the 4/],
    ["UNUSED_OPTION", "summary", SMALL, { measures: ["semiVariance"], method: "full" }, /--method changes nothing/],
    ["UNUSED_OPTION", "summary", SMALL, { measures: ["omegaRatio"], annualize: true }, /--annualize/],
    ["UNUSED_OPTION", "periodic", SMALL, { by: "year", measure: "valueAtRisk", annualize: true }, /--annualize/],
    ["UNUSED_OPTION", "summary", SMALL, { level: 0.9 }, /--level/],
    ["RUIN", "summary", daily((t) => (t === 5 ? -1 : 0.01)), { measures: ["maxDrawdown"] }, /-100%/],
    [
      "NOT_MONOTONE",
      "summary",
      daily((t) => (t === 5 ? -0.3 : 0.01)),
      { measures: ["valueAtRisk"], model: "modified" },
      /"a"/,
    ],
    [
      "NOT_MONOTONE",
      "periodic",
      daily((t) => (t === 5 ? -0.3 : 0.01)),
      { by: "year", measure: "valueAtRisk", model: "modified" },
      /"a"/,
    ],
    ["SPARSE_DATES", "summary", daily((t) => (t > 9 && t < 25 ? null : 0.01)), { annualize: true }, /85%/],
    [
      "CALENDARS",
      "optimize",
      { ...daily((t) => (t % 8 < 5 ? 200 - t : null)), b: DAYS.map((_, t) => (t % 8 > 2 ? 100 - t : null)) },
      { prices: true },
      /carry/,
    ],
    ["YIELD_UNIT", "summary", calm, { yield: daily(() => 0.04) }, /fractions/],
    ["LOOKS_LIKE_PRICES", "summary", daily(() => 100), {}, /--prices/],
  ])("%s in %s, case %#", async (code, command, input, given, message) => {
    const [{ prices, ...options }, onWarning] = [given, vi.fn()];
    const analysis = await analyze(input, { prices, onWarning });
    const { warnings } = await analysis[command](options);
    expect(warnings).toEqual([expect.objectContaining({ code, message: expect.stringMatching(message) })]);
    expect(onWarning.mock.calls.flat()).toEqual(warnings);
    await expectRejection(analysis[command]({ ...options, strict: true }), "WARNING", message);
  });

  test("the reader's are in every report, and nothing goes to the console", async () => {
    const [text, warn] = ["Monthly returns\ndate,a\n2025-01-31,0.1\n", vi.spyOn(console, "warn")];
    const analysis = await analyze(text);
    for (const report of [await analysis.summary(), await analysis.semicovariance()])
      expect(report.warnings).toMatchObject([{ code: "SKIPPED_LINES" }]);
    expect(warn).not.toHaveBeenCalled();
    await expectRejection(analyze(text, { strict: true }), "WARNING", /Monthly returns/);
  });

  test("a quiet file passes under strict, and a warning leaves no output file", async () => {
    expect(await runJson(["summary", EXAMPLE, "--strict", "--annualize", "--measures", "all"])).toHaveLength(7);
    const path = write("kept.csv", "old");
    expect(await run([EXAMPLE, "--mar", "4%", "--strict", "--output", path])).toMatchObject({ status: 1, stdout: "" });
    expect(readFileSync(path, "utf8")).toBe("old");
  });
});

test.each([
  [() => analyze(SMALL, { annualise: true }), "INVALID_OPTION", /did you mean `annualize`/],
  [() => analyze(SMALL, { annualMar: "4%" }), "INVALID_OPTION", /`annualMar` must be/],
  [() => analyze(SMALL, { mar: 0, annualMar: 0 }), "INVALID_OPTION", /^`mar` cannot be used with `annualMar`/],
  [() => analyze(SMALL, { decimal: "," }), "INVALID_OPTION", /`decimal`.*in memory/],
  [() => analyze("prices.csv"), "INVALID_INPUT", /paths/],
  [() => analyze({ paths: ["nowhere.csv"] }), "UNREADABLE_FILE", /nowhere/],
  [() => analyzeOnWeb(FUNDS), "INVALID_INPUT", /only in Node/],
  [() => analyze([0.1], { annualize: true }), "AMBIGUOUS_FILE", /`annualize`.*`periodsPerYear`/],
  [() => analyze(SMALL, { marColumn: "--to `from`" }), "MISMATCH", /"--to `from`"\. The assets are "a", "b"\.$/],
  [() => summaryOf({ a: [0, Infinity] }), "INVALID_VALUE", /infinite/],
  [() => summaryOf(SMALL, { measures: ["calmarRatio"] }), "INVALID_OPTION", /calmarRatio needs `annualize`/],
  [
    () => summaryOf(SMALL, { measures: ["skewness"], halfLife: 2 }),
    "INVALID_OPTION",
    /skewness does not go with `halfLife`/,
  ],
  [() => summaryOf(SMALL, { se: true, riskFree: 0 }), "INVALID_OPTION", /`riskFree`/],
  [
    () => summaryOf("date,A\n03/01/2025,0.1\n02/02/2025,-0.1\n01/03/2025,0.1\n", { measures: ["maxDrawdown"] }),
    "AMBIGUOUS_FILE",
    /`dateOrder`/,
  ],
  [async () => (await analyze(SMALL)).rolling(), "INVALID_OPTION", /`window` is required/],
  [async () => (await analyze(SMALL)).summary({ window: 3 }), "INVALID_OPTION", /"window"/],
  [async () => (await summaryOf(SMALL)).encode("pdf"), "INVALID_OPTION", /`format`/],
])("refusal %#", (call, code, message) => expectRejection(call(), code, message));

test("the command names the flag", async () => {
  expect((await run([EXAMPLE, "--measures", "skewness", "--half-life", "2"])).stderr).toBe(
    "error: skewness does not go with --half-life.\n",
  );
});
