/** Folders that other programs have written, pipes, links, and writes that fail. */
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { parquetMetadata } from "hyparquet";
import { describe, expect, test, vi } from "vitest";
import { analyze } from "../../src/analysis/node.js";
import { Study } from "../../src/analysis/study.js";
import { BIN, EXAMPLE, run, runJson, scratchFolder } from "../files.js";

const { folder, write } = scratchFolder();
const isWindows = process.platform === "win32";

const part = (name) => `date,ticker,return\n2024-01-02,${name},0.01\n2024-01-03,${name},-0.02\n`;

/** Writes a file for each path, whose asset is the letter that follows it, and returns the folder. */
function dataset(name, files) {
  for (const [path, content] of Object.entries(files))
    write(`${name}/${path}`, /^[A-Z]$/.test(content) ? part(content) : content);
  return join(folder, name);
}

const assetsIn = async (path) => (await runJson([path])).map(({ asset }) => asset);

describe("a folder", () => {
  test("of Spark or Hive hides what starts with _ or a dot", async () => {
    const path = dataset("hive", {
      _SUCCESS: "",
      "year=2024/part-0.csv": "A",
      "year=2024/_part-1.csv": "B",
      "year=2024/.part-2.csv": "C",
      "_tmp.year=2024/part-3.csv": "D",
      ".hive-staging_1/part-4.csv": "E",
      "_copy/part-5.csv": "F",
    });
    expect(await assetsIn(path)).toEqual(["A"]);
    expect(await assetsIn(join(path, "year=2024"))).toEqual(["A"]);
  });

  test("of ordinary files may have names that start with _", async () =>
    expect(await assetsIn(dataset("plain", { "_GSPC.csv": "A", "_old/x.csv": "B", "IBM.csv": "C" }))).toEqual([
      "A",
      "B",
      "C",
    ]));

  test("of a stream has the files that its log lists", async () => {
    const entry = (name, action = "add") => JSON.stringify({ path: `file:/elsewhere/day=1/${name}`, action });
    const path = dataset("stream", {
      "_spark_metadata/0": ["v1", entry("part-0.csv"), entry("part-1.csv")].join("\n"),
      "_spark_metadata/1": ["v1", entry("part-1.csv", "delete"), entry("part%202.csv")].join("\n"),
      "day=1/part-0.csv": "A",
      "day=1/part-1.csv": "B",
      "day=1/part 2.csv": "C",
      "day=1/part-3.csv": "D",
    });
    for (const each of [path, join(path, "day=1")]) expect((await assetsIn(each)).sort()).toEqual(["A", "C"]);
    expect((await run([path])).stderr).toMatch(/no writer has committed.*part-3/);
  });

  test.each(["_delta_log/0.json", "metadata/v1.metadata.json"])(
    "in a table with %s is refused, as the table is",
    async (log) => {
      const path = dataset(`with-${dirname(log)}`, { [log]: "{}", "data/year=2024/part-0.csv": "A" });
      for (const each of [path, join(path, "data"), join(path, "data/year=2024")])
        expect(await run([each])).toMatchObject({ status: 1, stderr: expect.stringMatching(/deleted rows/) });
    },
  );

  test.skipIf(isWindows)("is read without a link that leads nowhere", async () => {
    const path = dataset("links", { "a.csv": "A" });
    symlinkSync("gone.csv", join(path, "b.csv"));
    expect(await run([path])).toMatchObject({ status: 0, stderr: expect.stringMatching(/Skipped files.*b\.csv/) });
  });

  test("leaves its path out of the report, also for a file without an extension", async () => {
    const path = dataset("private-place", { one: `${part("A")}Source: ours`, two: part("B"), ".x.csv": "C" });
    const page = await (await analyze({ paths: [path] })).page();
    expect(page).toMatch(/"one"/);
    expect(page).not.toMatch(/private-place/);
  });
});

describe.skipIf(isWindows)("on a POSIX system", () => {
  const shell = (script) =>
    spawnSync("sh", ["-c", script, "sh", process.execPath, BIN], { cwd: folder, encoding: "utf8", timeout: 30_000 });

  test("a named pipe is read once, whichever input it is", () => {
    write("open.csv", "date,A\n01/02/2024,0.01\n01/03/2024,-0.02\n01/04/2024,0.03\n");
    execFileSync("mkfifo", [join(folder, "pipe")]);
    const piped = (args) => shell(`cat open.csv > pipe & "$@" ${args} --date-order dmy --format csv`);
    expect(piped("pipe --measures end").stdout).toBe("asset,end\nA,2024-04-01\n");
    expect(piped("open.csv --benchmark pipe --measures beta").stdout).toBe("asset,beta\nA,1\n");
    expect(shell('cat open.csv > pipe & "$@" pipe --annualize')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/--date-order/),
    });
  });

  test.each(["csv", "json", "table"])("redirected %s that does not fit is an error", (format) => {
    const { status, stderr } = shell(
      `trap '' XFSZ; ulimit -f 1; "$@" rolling "${EXAMPLE}" --window 3 --format ${format} > cut`,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(/error: .*the output/)]);
  });

  test("--output keeps the mode of the file that it replaces", async () => {
    const path = write("mode.csv", "old");
    chmodSync(path, 0o666);
    await run([EXAMPLE, "--output", path]);
    expect([statSync(path).mode & 0o777, readFileSync(path, "utf8").slice(0, 6)]).toEqual([0o666, "asset,"]);
  });

  test("--output writes through a link that leads nowhere yet", async () => {
    symlinkSync("later.csv", join(folder, "latest.csv"));
    await run([EXAMPLE, "--output", join(folder, "latest.csv")]);
    expect(lstatSync(join(folder, "latest.csv")).isSymbolicLink()).toBe(true);
    expect(readFileSync(join(folder, "later.csv"), "utf8")).toMatch(/^asset,/);
  });

  test("--output takes a name of 253 bytes in Chinese", async () => {
    const name = `${"险".repeat(83)}.csv`;
    expect((await run([EXAMPLE, "--output", join(folder, name)])).status).toBe(0);
    expect(readdirSync(folder)).toContain(name);
  });
});

test("under a time zone, no format calls a wall clock's times UTC", async () => {
  const text = "time,A\n2024-01-02T14:30:00Z,0.01\n2024-01-02T15:30:00Z,-0.02\n";
  const analysis = await analyze(text, { timeZone: "America/New_York" });
  const report = await analysis.rolling({ window: 1 });
  expect(report.rows()[0].date).toBe("2024-01-02T09:30:00.000");
  expect((await analysis.summary({ measures: ["end"] })).rows()[0].end).toBe("2024-01-02T10:30:00.000");
  for (const format of ["csv", "json"])
    expect(Buffer.from(await report.encode(format)).toString()).toMatch(/T09:30:00.000[,"]/);
  const arrow = tableFromIPC(await report.encode("arrow")).getChild("date");
  expect([arrow.type.timezone ?? null, arrow.get(0)]).toEqual([null, Date.UTC(2024, 0, 2, 9, 30)]);
  const { schema } = parquetMetadata(Uint8Array.from(await report.encode("parquet")).buffer);
  expect(schema[1].logical_type).toMatchObject({ type: "TIMESTAMP", isAdjustedToUTC: false });
  expect((await (await analyze(text)).rolling({ window: 1 })).rows()[0].date).toBe("2024-01-02T14:30:00.000Z");
});

test("a piped table of many assets with an accent in one name stays aligned", async () => {
  const names = Array.from({ length: 2000 }, (_, asset) => (asset === 7 ? "Socie\u0301te\u0301" : `A${asset}`));
  const { stdout } = await run(
    ["-", "--measures", "mean"],
    [names, names.map(() => 0.01), names.map(() => -0.02)].join("\n"),
  );
  const rows = stdout.split("\n").filter((line) => line.includes("-0."));
  expect([rows.length, new Set(rows.map((line) => line.normalize("NFC").length)).size]).toEqual([2000, 1]);
});

test("an error that is not ours ends the command with one line", async () => {
  const spy = vi.spyOn(Study.prototype, "report").mockImplementation(() => {
    throw new RangeError("Invalid array length");
  });
  const { status, stderr } = await run([EXAMPLE]).finally(() => spy.mockRestore());
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^error: .*fault in downside-risk.*Invalid array length\n$/),
  ]);
});
