/** Workbooks, the overview, rows from a database, and the advice that a newcomer gets. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { read as readWorkbook, utils } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { downsideSummary, Panel } from "../../src/index.js";
import { EXAMPLE, run, runJson, scratchFolder } from "../files.js";
import { expectClose, expectRejection } from "../helpers.js";
import { read } from "../io/read.js";

const { folder, write } = scratchFolder();

describe("a workbook", () => {
  const path = join(folder, "table.xlsx");

  async function sheetsOf(args) {
    expect((await run([...args, "-o", path])).status).toBe(0);
    return Object.values(readWorkbook(readFileSync(path), { cellNF: true }).Sheets);
  }

  const rowsOf = (sheet, raw = false) => utils.sheet_to_json(sheet, { header: 1, raw });

  test("has readable headings, real dates and number formats, and says how it came about", async () => {
    const input = write("private/in.csv", "date,A\n2025-01-31,-0.1\n2025-02-28,0.1\nSource: ours\n");
    const [table, about] = await sheetsOf([
      input,
      "--annualize",
      "--to",
      "2025-02",
      "--measures",
      "observations,maxDrawdown,volatility,end",
    ]);
    expect(rowsOf(table)).toEqual([
      ["Asset", "Count", "Maximum drawdown", "Volatility (a year)", "End"],
      ["A", "2", "10.00%", "48.99%", "2025-02-28"],
    ]);
    expect(table.E2).toMatchObject({ t: "n", v: 45716 });
    const said = rowsOf(about).join("\n");
    expect(said).toMatch(
      /Input,in\.csv\n.*--annualize,yes\n--to,2025-02-28\n.*Note,The dates are monthly.*Warning,.*Source: ours/s,
    );
    expect(said).not.toMatch(/private/);
  });

  test("keeps names as text", async () => {
    const names = ["=1+1", "007", "<b>&", "a\u0007b", "_x0041_", "2025-01-31"];
    const bytes = await (await (await analyze(Panel.from([names.map(() => 0.1)], { names }))).summary()).encode("xlsx");
    const { Table } = readWorkbook(bytes).Sheets;
    expect(names.map((_, row) => Table[`A${row + 2}`]).map(({ t, v, f }) => [t, v, f])).toEqual(
      names.map((name) => ["s", name, undefined]),
    );
  });

  test("is read back without a flag", async () => {
    await sheetsOf(["periodic", EXAMPLE, "--by", "month", "--measure", "totalReturn"]);
    const [back, first] = await Promise.all([path, EXAMPLE].map((each) => read(readFileSync(each))));
    expect([back.dates, Object.keys(back.columns), back.warnings]).toEqual([
      first.dates,
      Object.keys(first.columns),
      "",
    ]);
    const numbersOf = ({ columns }) =>
      Object.values(columns)
        .flat()
        .map((value) => value ?? Number.NaN);
    expectClose(numbersOf(back), numbersOf(first), 1e-10);
    const best = ["optimize", EXAMPLE, "--columns", "Equity,Credit,Trend"];
    await sheetsOf(best);
    expectClose(
      await runJson(["portfolio", EXAMPLE, "--weights", path]),
      (await runJson(best)).filter(({ weight }) => weight),
      1e-9,
    );
  });

  test("is refused for a table that no sheet holds", async () => {
    const analysis = await analyze(Panel.wrap(new Float64Array(16_384), { assets: 16_384, periods: 1 }));
    await expectRejection((await analysis.drawdowns()).encode("xlsx"), "TOO_LARGE", /16,384 columns.*16,385.*Parquet/);
  });
});

test("the overview has eight fields, and three more with a benchmark", async () => {
  const fields =
    "observations,compoundReturn,volatility,downsideDeviation,sharpeRatio,sortinoRatio,maxDrawdown,valueAtRisk";
  const table = async (measures, ...more) =>
    (await run([EXAMPLE, "--measures", measures, "--format", "csv", ...more])).stdout;
  const benchmark = ["--benchmark-column", "Market Index"];
  expect(await table("overview")).toBe(await table(fields));
  expect(await table("overview", ...benchmark)).toBe(await table(`${fields},beta,alpha,downCapture`, ...benchmark));
  expect(Object.keys(downsideSummary([0.1, -0.1], { measures: "overview" })).join()).toBe(fields);
});

describe("long rows in memory", () => {
  const rows = [
    { id: 1, day: new Date("2025-02-28"), fund: "a", nav: "99.00", ret: "-0.1000" },
    { id: 2, day: new Date("2025-01-31"), fund: "a", nav: "110.00", ret: null },
    { id: 3, day: new Date("2025-01-31"), fund: 7, nav: 50n, ret: 0.2 },
  ];
  const totalsOf = async (input, options) =>
    (await (await analyze(input, { assetColumn: "fund", ...options })).summary({ measures: ["totalReturn"] })).rows();

  test("need only their column of assets", async () => {
    const expected = [
      { asset: "a", totalReturn: -0.1 },
      { asset: "7", totalReturn: 0.2 },
    ];
    expectClose(await totalsOf(rows), expected, 1e-14);
    expectClose(
      await totalsOf({ fund: ["a", "7"], on: ["2025-01-31", "2025-01-31"], x: [-0.1, 0.2] }),
      expected,
      1e-14,
    );
    expectClose((await totalsOf(rows, { prices: true }))[0].totalReturn, -0.1, 1e-14);
  });

  test.each([
    [rows.map(({ ret, ...row }) => ({ ...row, x: 1 })), {}, "AMBIGUOUS_FILE", /"nav", "x".*`valueColumn`/],
    [
      rows.map(({ day, ...row }) => ({ ...row, bought: day, sold: day })),
      {},
      "AMBIGUOUS_FILE",
      /"bought", "sold".*`dateColumn`/,
    ],
    [rows, { valueColumn: "price" }, "MISMATCH", /"price", which the rows lack/],
    [[...rows, rows[0]], {}, "INVALID_DATES", /twice for "a"/],
    [[], {}, "INVALID_INPUT", /no rows/],
  ])("are refused where they leave a doubt: %#", (input, options, code, pattern) =>
    expectRejection(totalsOf(input, options), code, pattern),
  );
});

test.each([
  [["--measures", "cagr"], 2, /Did you mean compoundReturn\?\n/],
  [["--measures", "sharpe"], 2, /Did you mean sharpeRatio\?/],
  [["--sort", "CVaR"], 2, /Did you mean expectedShortfall\?/],
  [["--measures", "max_drawdown"], 2, /Did you mean maxDrawdown\?/],
  [["--measures", "overview,beta"], 2, /"overview" or "all" alone/],
  [["--benchmark", "Market Index"], 1, /no file "Market Index".*--benchmark-column "Market Index"/],
  [["--yield", "T-Bill"], 1, /--yield-column "T-Bill"/],
  [["absent.csv"], 1, /no file or folder "absent.csv"/],
])("%j gets advice", async (flags, status, pattern) =>
  expect(await run([EXAMPLE, ...flags])).toMatchObject({ status, stderr: expect.stringMatching(pattern) }),
);

test("so do an unknown command, and a measure of a window", async () => {
  expect((await run(["stats", EXAMPLE])).stderr).toMatch(
    /no file or command "stats". The commands are summary, report/,
  );
  expect(await run(["rolling", EXAMPLE, "--window", "3", "--measure", "sortino"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/mean sortinoRatio\?/),
  });
});

test("the help starts with the commands and three examples, and that of a command has all its flags", async () => {
  const { stdout } = await run(["--help"]);
  expect(stdout).toMatch(/^Usage.*\n\n.*\n\nCommands:\n(.+\n){8}\nExamples:\n(.+\n){3}\n/);
  expect(stdout.split("\n").length).toBeLessThan(70);
  expect((await run(["help", "summary"])).stdout).toMatch(/Conventions:.*--ddof.*--ragged.*ulcerIndex/s);
});

test("the table of a portfolio ends with its own risk", async () => {
  const args = ["portfolio", write("two.csv", "A,B\n-0.2,0\n0.2,0\n"), "--weights", write("w.csv", "A,0.5\nB,0.5")];
  expect((await run(args)).stdout).toMatch(/^Portfolio +100\.0% +7\.07%$/m);
  expect(await runJson(args)).toHaveLength(2);
});
