import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { clearProgress, progressBar } from "../../src/cli/progress.js";
import { BIN, command, EXAMPLE, fixture, ROOT, readJson, run, runJson } from "../files.js";
import { expectClose, isoDays } from "../helpers.js";

const byAsset = (rows, field) => Object.fromEntries(rows.map((row) => [row.asset, row[field]]));
const expected = readJson(fixture("files/expected.json"));
const findCase = (file, call, options) =>
  readJson(fixture(file)).find(
    (item) => item.call === call && JSON.stringify(item.options) === JSON.stringify(options),
  );
const SMALL = "date,A,B\n2025-01-31,-0.02,0.01\n2025-02-28,0,-0.04\n2025-03-31,0.01,0\n";

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

test.each(Object.entries(expected.flags))("%s gives the result of the clean file", async (name, flags) => {
  expectClose(
    byAsset(await runJson([fixture(`files/${name}`), ...flags]), "downsideDeviation"),
    expected.downsideDeviation,
    expected.tolerance,
  );
});

test.each([
  ["measures.json", { mar: { column: "T-Bill" } }, ["--mar-column", "T-Bill"]],
  ["fitted.json", { mar: 0, fit: "lognormal" }, ["--fit", "lognormal"]],
  [
    "fitted.json",
    { mar: 0, fit: "normal", styleIndex: { column: "Market Index" } },
    ["--fit", "normal", "--style-column", "Market Index"],
  ],
])("%s %j", async (file, options, flags) => {
  const rows = await runJson([EXAMPLE, "--columns", "New Fund,Credit", ...flags]);
  const { "New Fund": first, Credit: second } = findCase(file, "downsideDeviation", options).expected;
  expectClose(
    rows.map((row) => row.downsideDeviation),
    [first, second],
    1e-8,
  );
});

test("--annualize says what it took, and --annual-mar divides by it", async () => {
  const { stdout, stderr } = await run(["-", "--annualize", "--annual-mar", "12%", "--format", "json"], SMALL);
  expect(stderr).toMatch(/monthly: 12 periods/);
  expectClose(JSON.parse(stdout)[0].downsideVariance, (12 * (0.03 ** 2 + 0.01 ** 2)) / 3);
  expectClose((await runJson(["-", "--annual-mar", "12%"], SMALL))[0].downsideVariance, (0.03 ** 2 + 0.01 ** 2) / 3);
});

test("rolling", async () => {
  const flags = ["rolling", "-", "--window", "2", "--measure", "downsidePotential"];
  expect((await run([...flags, "--format", "csv"], SMALL)).stdout).toBe(
    "date,A,B\n2025-01-31,,\n2025-02-28,0.01,0.02\n2025-03-31,0,0.02\n",
  );
  expect((await runJson(flags, SMALL))[1]).toEqual({ date: "2025-02-28", values: { A: 0.01, B: 0.02 } });
  expect((await run(flags, SMALL)).stdout).toMatch(/^2025-03-31 +0\.00% +2\.00%$/m);
});

test("semicovariance", async () => {
  const { columns, expected: matrix } = findCase("portfolio.json", "semiCovariance", {
    mar: "mean",
    overlap: "complete",
  });
  const rows = await runJson(["semicovariance", EXAMPLE, "--columns", columns.join(), "--overlap", "complete"]);
  expectClose(
    rows.flatMap(({ values }) => Object.values(values)),
    matrix.data,
    1e-11,
  );
});

test.each([[["--se"]], [["rolling", "--window", "12"]], [["semicovariance"]]])(
  "--threads changes nothing in %j",
  async (args) => {
    expect(await runJson([...args, EXAMPLE, "--threads", "2"])).toEqual(await runJson([...args, EXAMPLE]));
  },
);

test("an open day and month order stops only what depends on it", async () => {
  const text = "date,A\n03/01/2025,0.1\n02/02/2025,-0.1\n01/03/2025,0.1\n";
  expect(await run(["-"], text)).toMatchObject({ status: 0, stderr: expect.stringMatching(/--date-order/) });
  for (const args of [
    ["-", "--se"],
    ["-", "--annualize"],
    ["rolling", "-", "--window", "2"],
  ]) {
    expect(await run(args, text)).toMatchObject({ status: 1, stderr: expect.stringMatching(/error: .*--date-order/) });
  }
});

test("--help has examples and fits 80 columns, and --version is the package's", () => {
  const { stdout, status } = command(["--help"]);
  expect([status, stdout.includes("Examples:"), stdout.split("\n").filter((line) => line.length > 80)]).toEqual([
    0,
    true,
    [],
  ]);
  expect(command(["--version"]).stdout.trim()).toBe(readJson(join(ROOT, "package.json")).version);
});

test.each([
  [["-", "--mar", "0", "--annual-mar", "1%"], /cannot be used with/],
  [["-", "--style-column", "B"], /needs --fit/],
  [["-", "--fit", "normal", "--se"], /cannot be used with/],
  [["rolling", "-"], /--window/],
  [["rolling", "-", "--window", "2", "--measure", "semiSD", "--mar", "0"], /takes no target/],
  [["rolling", "-", "--window", "2", "--measure", "kappaRatio"], /order/],
  [["--prices", "rolling", "-", "--window", "2"], /must come after/],
  [["semicovariance", "-", "--se"], /unknown option/],
])("%j is bad usage", async (args, message) => {
  expect(await run(args, SMALL)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a closed pipe ends quietly", async () => {
  const child = spawn(process.execPath, [BIN, "rolling", "-", "--window", "2", "--format", "csv"]);
  child.stdin.end(
    `date,A\n${isoDays(50_000, "1900-01-01")
      .map((date) => `${date},-0.01\n`)
      .join("")}`,
  );
  child.stdout.once("data", () => child.stdout.destroy());
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([errors, status]).toEqual([[], 0]);
});

test("the progress bar shows only on a terminal, and only after a while", () => {
  vi.useFakeTimers();
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const { isTTY } = process.stderr;
  for (const terminal of [false, true]) {
    process.stderr.isTTY = terminal;
    const show = progressBar("work");
    show({ done: 1, total: 4 });
    vi.advanceTimersByTime(500);
    show({ done: 2, total: 4 });
    clearProgress();
  }
  process.stderr.isTTY = isTTY;
  expect(write.mock.calls.flat()).toEqual([expect.stringMatching(/^\rwork \[#+-+\] 50%/), "\r\x1b[K"]);
});

test("the main entry loads no reader, command or pool, and CSV loads no other format", async () => {
  const loaded = (code) => {
    const hook =
      'import { writeSync } from "node:fs"; export function load(url, context, next) { writeSync(1, url + "\\n"); return next(url, context); }';
    const register = `import { register } from "node:module"; register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)});`;
    return spawnSync(process.execPath, ["--input-type=module", "-e", `${register} ${code}`], {
      cwd: ROOT,
      encoding: "utf8",
    }).stdout;
  };
  const main = loaded('await import("downside-risk");');
  expect(main).toMatch(/dist\/index\.js/);
  expect(
    main
      .match(/(?<=dist\/)chunks\/.*/g)
      .map((path) => readFileSync(join(ROOT, "dist", path), "utf8"))
      .join(),
  ).not.toMatch(/^\/\/ src\/(io|cli|parallel)\//m);
  expect(main).not.toMatch(/dist\/(io|cli|parallel)\/|node:|node_modules\/(?!@assemblyscript\/loader)/);
  const csv = loaded(
    `await (await import("downside-risk/io")).readReturns(${JSON.stringify(readFileSync(EXAMPLE, "utf8"))});`,
  );
  expect(csv).toMatch(/papaparse/);
  expect(csv).not.toMatch(/hyparquet|flechette|excel|zip|xlsx|pako|parquet-|arrow-/);
});
