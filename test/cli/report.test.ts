import { expect, test } from "vitest";
import { run, runJson, runOnTerminal, scratchFolder } from "../files.js";
import { expectClose } from "../helpers.js";

const { write } = scratchFolder();
const FILE = write(
  "funds.csv",
  "date,a,b,young,none,index\n2025-01-31,-0.02,0.01,,,-0.01\n2025-02-28,-0.06,-0.01,,,-0.03\n2025-03-31,0.03,0.02,-0.1,,0.02\n",
);
const assetsOf = async (...flags) => (await runJson([FILE, ...flags])).map(({ asset }) => asset);

test("--measures picks the fields, in their order", async () => {
  const [a] = await runJson([FILE, "--measures", "upsideDeviation,semiSD", "--benchmark-column", "index"]);
  expect(Object.keys(a)).toEqual(["asset", "upsideDeviation", "semiSD", "downsideBeta"]);
  expectClose(a, { upsideDeviation: 0.03 / Math.sqrt(3), downsideBeta: 2 });
});

test("--sort puts NaN last either way, and --top and --min-periods cut the list", async () => {
  expect(await assetsOf("--sort", "downsideDeviation")).toEqual(["b", "index", "a", "young", "none"]);
  expect(await assetsOf("--sort", "downsideDeviation", "--descending", "--measures", "mean")).toEqual([
    "young",
    "a",
    "index",
    "b",
    "none",
  ]);
  expect(await assetsOf("--sort", "downsideDeviation", "--descending", "--min-periods", "3", "--top", "1")).toEqual([
    "a",
  ]);
  expect((await run([FILE, "--min-periods", "3"])).stderr).toMatch(/Left out 2 of 5 assets/);
});

test("weights, the divisor and intervals", async () => {
  expectClose((await runJson([FILE, "--half-life", "1"]))[0].downsideVariance, (0.0004 + 2 * 0.0036) / 7);
  expectClose((await runJson(["semicovariance", FILE, "--mar", "0", "--ddof", "1"]))[0].values.a, 0.002);
  expect((await runJson([FILE, "--interval", "90%"]))[0].intervals.downsideDeviation).toEqual({
    lower: 0,
    upper: "Infinity",
  });
});

test("the table states its target, units and dates, and piped, has one line for each asset", async () => {
  const { stdout } = await run([FILE, "--annualise", "--annual-mar", "12%", "--se"]);
  expect(stdout.match(/^a .*/gm)).toEqual([expect.stringMatching(/^a +3 +-1\.67% +15\.2\d?% /)]);
  expect(stdout).toMatch(/^asset +\/period +\/year/m);
  expect(stdout).toMatch(/Target: 12% per year\. 3 periods of returns, 2025-01-31 to 2025-03-31/);
});

test("on a terminal it keeps to the width", async () => {
  const { stdout } = await runOnTerminal([FILE], 60);
  expect(Math.max(...stdout.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(60);
  expect(stdout.match(/^a .*/gm).length).toBeGreaterThan(1);
});

test.each([
  [["--measures", "kappaRatio"], /does not know "kappaRatio"/],
  [["--sort", "risk"], /--sort does not know/],
  [["--descending"], /needs --sort/],
  [["--measures", "downsideBeta"], /--benchmark-column/],
  [["--interval", "95"], /95%/],
  [["--interval", "95%", "--ddof", "1"], /--ddof/],
  [["--half-life", "3", "--se"], /cannot be used with/],
  [["--annualise", "--periods-per-year", "12"], /cannot be used with/],
])("%j is bad usage", async (flags, message) => {
  expect(await run([FILE, ...flags])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
