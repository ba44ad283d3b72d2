/** Accounts, trade logs, weights and bounds, in the ways that people save them. Expected values are by hand. */
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { fixture, run, runJson, scratchFolder } from "../files.js";
import { expectClose, expectRejection } from "../helpers.js";
import { WRITERS } from "./formats.js";
import { read } from "./read.js";

const { write } = scratchFolder();

const rowsOf = (table) => [
  Object.keys(table),
  ...Object.values(table)[0].map((_, i) => Object.values(table).map((column) => column[i] ?? "")),
];
const csvOf = (table, delimiter = ",", spell = String) =>
  rowsOf(table)
    .map((row) => row.map((cell) => (typeof cell === "number" ? spell(cell) : cell)).join(delimiter))
    .join("\r\n");

const SAVERS = Object.entries({
  CSV: csvOf,
  "German CSV": (table) => csvOf(table, ";", (value) => value.toLocaleString("de", { minimumFractionDigits: 2 })),
  "UTF-16 with tabs": (table) => Buffer.from(`\ufeff${csvOf(table, "\t")}`, "utf16le"),
  "CSV with a title and a note": (table) => `Statement\n\n${csvOf(table)}\n\nSource: our books\n`,
  gzip: (table) => gzipSync(csvOf(table)),
  JSON: (table) =>
    JSON.stringify(
      rowsOf(table)
        .slice(1)
        .map((row) => Object.fromEntries(Object.keys(table).map((key, i) => [key, row[i]]))),
    ),
  ...WRITERS,
});

const days = (...numbers) => numbers.map((day) => `2024-01-${String(day).padStart(2, "0")}`);
const ACCOUNT = { date: days(4, 5, 8, 9), deposit: [1000, null, 500, -200], value: [1000, 1100, 1490, 1588] };
const TRADES = {
  date: days(4, 4, 5, 9),
  symbol: ["X", "Y", "X", "X"],
  qty: [5, 7, 5, 9],
  profit: [150, -50, -110, 198],
};
const RETURNS = [0.1, -0.1, 0.2];

describe.each(SAVERS)("saved as %s", (_, save) => {
  const funds = fixture("layouts/four-funds.csv");

  test("an account", async () => {
    const { columns, dates } = await read(await save(ACCOUNT), { flowColumn: "deposit" });
    expectClose(columns, { value: RETURNS }, 1e-14);
    expect([Object.keys(columns), dates]).toEqual([["value"], days(5, 8, 9)]);
  });

  test("a trade log", async () => {
    const { columns, dates } = await read(await save(TRADES), { capital: 1000, idle: "weekdays" });
    expect([columns, dates]).toEqual([{ profit: [0.1, -0.1, 0, 0.2] }, days(4, 5, 8, 9)]);
  });

  test("weights", async () => {
    const table = {
      Sector: ["a", "b", null],
      "Weight (%)": [60, 40, 100],
      Fund: ["Alpha Equity", "Beta Credit", "Total"],
    };
    const rows = await runJson(["portfolio", funds, "--weights", write("weights", await save(table))]);
    expect(rows.map(({ asset, weight }) => [asset, weight])).toEqual([
      ["Alpha Equity", 0.6],
      ["Beta Credit", 0.4],
    ]);
  });

  test("bounds", async () => {
    const table = {
      Group: ["Debt", "debt", null],
      Name: ["Beta Credit", "Gamma Trend", "DEBT"],
      "Max %": [null, null, 30],
    };
    const rows = await runJson(["optimize", funds, "--bounds", write("bounds", await save(table))]);
    expectClose(rows[1].weight + rows[2].weight, 0.3, 1e-9);
  });
});

describe("an account", () => {
  const flowColumn = "deposit";

  test("may be split over files, newest first", async () => {
    const [header, ...rows] = csvOf(ACCOUNT).split("\r\n");
    const files = [[rows[3], rows[2]], rows.slice(0, 3)].map((own) => ({
      name: "mine.csv",
      source: [header, ...own].join("\n"),
    }));
    expectClose((await read({ files }, { flowColumn, duplicates: "last" })).columns, { mine: RETURNS }, 1e-14);
  });

  test("is set against the levels of a benchmark beside it", async () => {
    const text = csvOf({ ...ACCOUNT, cash: [1, 2, 3, 4], index: [100, 105, 99.75, 109.725] });
    const analysis = await analyze(text, { flowColumn, benchmarkColumn: "index", measures: ["beta"] });
    expectClose((await analysis.summary()).rows(), [{ beta: 2 }], 1e-12);
  });

  test.each([
    [{ value: [1000, 0, 500, 600] }, "INVALID_VALUE", /On 2024-01-05, "value" is worth 0/],
    [{ value: [1000, 1100, 400, 600] }, "INVALID_VALUE", /On 2024-01-08, "value" is worth -100 before its flow/],

    [{ deposit: [1, "some", 2, 3] }, "INVALID_VALUE", /"some".*line 3/],
    [{ equity: [1, 2, 3, 5] }, "AMBIGUOUS_FILE", /"value", "equity".*--value-column/],
  ])("with %j is refused", (change, code, pattern) =>
    expectRejection(read(csvOf({ ...ACCOUNT, ...change }), { flowColumn }), code, pattern),
  );

  test("read as prices points to the option", async () => {
    expect((await read(csvOf(ACCOUNT), { prices: true })).warnings).toMatch(/LOOKS_LIKE_FLOWS.*--flow-column/);
  });
});

describe("a trade log", () => {
  test("dates each trade by its close, and takes its net profit", async () => {
    const text =
      "Entry Time,Exit Time,Gross PnL,Net PnL,Cum PnL\n2024-01-02 10:00,2024-01-04 11:00,$110,$100,$100\n2024-01-03 10:00,2024-01-04 15:00,($50),($55),$45";
    const { columns, dates } = await read(text, { capital: 1000, idle: "days" });
    expect([columns, dates]).toEqual([{ "Net PnL": [expect.closeTo(0.045, 15)] }, days(4)]);
  });

  test("gives each strategy, or each name in `assetColumn`, its own capital", async () => {
    const expected = { X: [0.15, -110 / 1150, 198 / 1040], Y: [-0.05, null, null] };
    expect((await read(csvOf(TRADES), { capital: 1000, assetColumn: "symbol" })).columns).toEqual(expected);
    expect((await read(csvOf(TRADES).replace("symbol", "strategy"), { capital: 1000 })).columns).toEqual(expected);
  });

  test("without dates has a period for each trade", async () => {
    expect(await read("profit\n100\n-110\n198", { capital: 1000 })).toMatchObject({
      columns: { profit: RETURNS },
      dates: undefined,
    });
  });

  test.each([
    [{ capital: 5 }, "INVALID_VALUE", /On 2024-01-05, "profit" has lost all of its capital/],
    [{ capital: 0 }, "INVALID_OPTION", /capital/],
    [{ capital: 9, prices: true }, "INVALID_OPTION", /--prices and --capital/],
    [{ capital: 9, duplicates: "last" }, "INVALID_OPTION", /--duplicates/],
  ])("under %j is refused", (options, code, pattern) => expectRejection(read(csvOf(TRADES), options), code, pattern));

  test("read as returns points to the option", async () => {
    expect((await read("date,profit\n2024-01-02,150\n2024-01-03,-80")).warnings).toMatch(/--capital/);
  });
});

test("idle days lie within each asset's life, keep a weekend's own rows, and carry a price", async () => {
  const text = csvOf({ date: days(4, 6, 9, 10), a: [0.1, 0.2, 0.3, null], b: [null, null, 0.4, 0.5] });
  expect(await read(text, { idle: "weekdays" })).toMatchObject({
    dates: days(4, 5, 6, 8, 9, 10),
    columns: { a: [0.1, 0, 0.2, 0, 0.3, null], b: [null, null, null, null, 0.4, 0.5] },
  });
  expect((await read(csvOf({ date: days(4, 7), a: [2, 3] }), { idle: "days", prices: true })).columns.a).toEqual([
    0, 0, 0.5,
  ]);
  await expectRejection(read("a\n0.1\n0.2", { idle: "days" }), "AMBIGUOUS_FILE", /--idle needs dates/);
});

describe("weights and bounds", () => {
  const funds = fixture("layouts/four-funds.csv");
  const weightsIn = async (content) =>
    (await runJson(["portfolio", funds, "--weights", write("w", content)])).map(({ weight }) => weight);

  test.each([
    "Alpha Equity,0.6\nBeta Credit,0.4",
    ",0\nAlpha Equity,0.6\nBeta Credit,0.4",
    "Alpha Equity,Beta Credit\n60%,40%",
    '{"Alpha Equity": 0.6, "Beta Credit": 0.4}',
    ",asset,weight\n0,Alpha Equity,0.6\n1,Beta Credit,0.4",
    "As of,2024-01-31\nasset,Weight (%)\nAlpha Equity,0.6\nBeta Credit,0.4\n,1",
  ])("may be written as %j", async (text) => expect(await weightsIn(text)).toEqual([0.6, 0.4]));

  test.each([
    [["--max-weight", "30"], 1, /error: --max-weight is 30, which means 3000%/],
    [["--max-weight", "30", "--min-weight=-10"], 0, /warning: --max-weight is 30/],
    [["--max-weight", "2"], 0, /warning: --max-weight is 2/],
    [["--max-weight", "30", "--budget", "100"], 0, /^(?!.*max-weight)/s],
    [["--bounds", "asset,max (%)\nBeta Credit,0.3"], 1, /a fraction or a percentage/],
    [["--bounds", "asset,min,upper\nBeta Credit,0,0.3"], 1, /"upper" is unknown/],
  ])("%j is not passed over", async ([flag, value, ...more], status, pattern) => {
    const result = await run(["optimize", funds, flag, flag === "--bounds" ? write("b", value) : value, ...more]);
    expect(result).toMatchObject({ status, stderr: expect.stringMatching(pattern) });
  });
});
