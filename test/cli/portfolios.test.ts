import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLE, run, runJson, scratchFolder } from "../files.js";
import { expectClose } from "../helpers.js";
import { sum } from "../reference/measures.js";

const { folder, write } = scratchFolder();
const FUNDS = [EXAMPLE, "--columns", "Equity,Credit,Trend,Short Volatility,Market Index"];
const riskOf = (rows) => sum(rows.map(({ contribution }) => contribution));

// The figures are those of test/fixtures/optimal.json.
test("optimize prints weights with contributions, and portfolio reads them back", async () => {
  const weights = join(folder, "weights.csv");
  const { stderr } = await run(["optimize", ...FUNDS, "--output", weights]);
  expect(stderr).toMatch(/Used 147 of \d+ periods.*"[\w ]+" cuts them short[\s\S]*downside deviation 0.00358254/);
  expectClose(riskOf(await runJson(["portfolio", EXAMPLE, "--weights", weights])), 0.0035825391398019743, 1e-7);
});

test("bounds and groups come from a small table", async () => {
  const groups = write(
    "groups.csv",
    "\ufeffname;Group;max\r\nCredit;carry;\r\nShort Volatility;carry + options;\r\ncarry;;40,0 %\r\noptions;;1\r\n",
  );
  expectClose(riskOf(await runJson(["optimize", ...FUNDS, "--bounds", groups])), 0.00386933778105127, 1e-7);
  expectClose(
    riskOf(await runJson(["optimize", ...FUNDS, "--mar", "0.5%", "--max-weight", "30%"])),
    0.006674000523913471,
    1e-7,
  );
  expectClose(riskOf(await runJson(["optimize", ...FUNDS, "--max-risk", "0.6%"])), 0.006, 1e-9);
});

test("a frontier has a row for each point", async () => {
  const points = await runJson(["optimize", ...FUNDS, "--frontier", "4", "--threads", "1"]);
  expect(points.map(({ point }) => point)).toEqual([1, 2, 3, 4]);
  expectClose(points[0].downsideDeviation, 0.0035825391398019743, 1e-7);
  expect(Math.max(...Object.values(points[3].weights))).toBe(1);
});

test.each([
  ["--bounds", "asset,maximum\nCredit,0.1\n", /"maximum" is unknown/],
  ["--bounds", "asset,max\nCredt,0.1\n", /"Credt"/],
  ["--bounds", "asset,max\nCredit,0,1\n", /has 3 cells/],
  ["--bounds", "asset,max\nCredit,low\n", /max of "Credit" is "low"/],
  ["--bounds", "asset,group,min,max\nCredit,debt,,10%\ndebt,,20%,\n", /the group "debt" can be at most 0.1/],
  ["--weights", "asset,weight\nCredit,0.5\nCredit,0.5\n", /appears twice/],
  ["--weights", "asset,weight\nCredit,\n", /has no weight/],
  ["--weights", "asset,weight\nBonds,1\n", /"Bonds"/],
])("%s %j", async (flag, text, message) => {
  const result = await run([flag === "--bounds" ? "optimize" : "portfolio", EXAMPLE, flag, write("small.csv", text)]);
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(message) });
});
