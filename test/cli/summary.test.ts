import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLE, hasShared, ROOT, readJson, run, runJson, runOnTerminal, scratchFolder, shared } from "../files.js";
import { expectClose } from "../helpers.js";

const { write } = scratchFolder();
const SMALL = write("small.csv", "date,A,B\n2025-01-31,0.02,\n2025-02-28,-0.04,0.01\n");

async function checkCases(file, cases) {
  const matching = cases.filter(
    ({ call, options }) => call.startsWith("downside") && Object.keys(options).join() === "mar,method",
  );
  expect(matching.length).toBeGreaterThan(0);
  for (const { call, options, expected, tolerance } of matching) {
    const rows = await runJson([file, "--mar", `${options.mar}`, "--method", options.method]);
    expectClose(Object.fromEntries(rows.map((row) => [row.asset, row[call]])), expected, tolerance);
  }
}

test("agrees with the reference cases", () => checkCases(EXAMPLE, readJson(join(ROOT, "test/fixtures/measures.json"))));

test.skipIf(!hasShared)("agrees with the published and reference values on third-party tables", async () => {
  expect((await run([shared("data/portfolio_bacon.csv"), "--mar", "0.005"])).stdout).toMatch(/ 2\.55% .* 1\.37%/);
  await checkCases(
    shared("data/managers.csv"),
    readJson(shared("reference/measures.json")).filter(({ data }) => data === "managers.csv"),
  );
});

test("--se adds the errors of three measures", async () => {
  const rows = await runJson([EXAMPLE, "--se"]);
  const cases = readJson(join(ROOT, "test/fixtures/standard-errors.json")).filter(
    ({ options }) => !options.cleanOutliers,
  );
  expect(Object.keys(rows[0].standardErrors)).toEqual(["downsideDeviation", "semiDeviation", "sortinoRatio"]);
  for (const [measure, errors] of Object.entries(rows[0].standardErrors)) {
    expectClose(errors.IFiid, cases.find(({ options }) => options.measure === measure).expected.IFiid.Equity, 1e-10);
    expectClose(errors.IFcor, errors.IFiid, 0.3);
  }
});

test("on a terminal, the table fits 80 columns", async () => {
  const { stdout, status } = await runOnTerminal([EXAMPLE], 80);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Equity +180 .* 2\.56%/m);
  expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
});

test("flags reach the result", async () => {
  const [row, ...rest] = await runJson([SMALL, "--mar", "1%", "--periods-per-year", "4", "--columns", "A"]);
  expect(rest).toEqual([]);
  expectClose(row.downsideVariance, (0.05 ** 2 / 2) * 4);
});

test("JSON and CSV spell NaN and infinity", async () => {
  expect((await runJson([SMALL]))[1]).toMatchObject({ asset: "B", observations: 1, sortinoRatio: "Infinity" });
  expect((await runJson([SMALL, "--mar", "mean"]))[1].sortinoRatio).toBeNull();
  const lines = (await run([SMALL, "--format", "csv", "--mar", "mean"])).stdout.split("\n");
  expect(lines[0]).toMatch(/^asset,observations,mean,downsideDeviation,/);
  expect(lines[2]).toBe("B,1,0.01,0,0,0,0,0,0,,,");
});

test("names stay text", async () => {
  const file = write("names.csv", 'date,=1+1,"a;@b",\u001b[31mred\u009b\n2025-01-31,0.1,0.1,0.1\n');
  expect((await run([file, "--format", "csv"])).stdout).toMatch(/\n'=1\+1,.*\n"a;@b",/);
  for (const format of ["table", "csv", "json"])
    expect((await run([file, "--format", format])).stdout).not.toMatch(/[^\n\P{Cc}]/u);
  expect((await runJson([file]))[2].asset).toBe("\u001b[31mred\u009b");
});

test.each([
  [[], 2, /missing required argument/],
  [[SMALL, "--mar", "lots"], 2, /0\.5%/],
  [[SMALL, "--se", "--method", "subset"], 2, /--se.*subset/],
  [[SMALL, "--metod", "full"], 2, /--method/],
  [[SMALL, "--periods-per-year", "0"], 2, /above 0/],
  [[SMALL, "--columns", "C"], 1, /no asset named "C"/],
  [["nowhere.csv"], 1, /nowhere\.csv/],
  [[write("word.csv", "date,A\n2025-01-31,0.1\n2025-02-28,oops\n2025-03-31,0.1\n")], 1, /ine 3.*"oops"/],
])("failure %# has its exit code and message", async (args, status, message) => {
  expect(await run(args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
});
