/** Several files and folders on the way in, and files on the way out. */
import { spawnSync } from "node:child_process";
import { existsSync, linkSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as arrow from "apache-arrow";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, test, vi } from "vitest";
import { BIN, EXAMPLE, run, runJson, scratchFolder } from "../files.js";

vi.mock("../../src/analysis/input/cohort.js", async (original) => ({ ...(await original()), PIECE_VALUES: 400 }));

const { folder, write } = scratchFolder();
const SMALL = write("small.csv", "date,A,B\n2025-01-31,-0.02,0.01\n2025-02-28,0,-0.04\n2025-03-31,0.01,0\n");

test("a folder gives what one file gives, less its marker files", async () => {
  write("parts/ticker=A/data_0.csv", "date,ret\n2025-01-31,-0.02\n2025-02-28,0\n");
  write("parts/ticker=A/data_1.csv", "date,ret\n2025-03-31,0.01\n");
  write("parts/ticker=B/data_0.csv", "date,ret\n2025-01-31,0.01\n2025-02-28,-0.04\n2025-03-31,0\n");
  for (const marker of ["_SUCCESS", ".DS_Store", "ticker=A/.data_0.csv.crc", "_temporary/x.csv", "notes.md"])
    write(`parts/${marker}`, "junk");
  for (const command of [[], ["rolling", "--window", "2"], ["semicovariance"]]) {
    const expected = await runJson([...command, SMALL]);
    expect(await runJson([...command, join(folder, "parts")])).toEqual(expected);
    expect(
      await runJson([...command, join(folder, "parts/ticker=A"), join(folder, "parts/ticker=B/data_0.csv")]),
    ).toEqual(expected);
  }
  expect((await run([join(folder, "parts")])).stderr).toMatch(/^warning: Skipped files.*notes\.md"\.\n$/);
});

test("a folder without tables, and a Delta table, are refused", async () => {
  write("empty/_SUCCESS", "");
  write("delta/_delta_log/0.json", "{}");
  expect(await run([join(folder, "empty")])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/holds no file/),
  });
  expect(await run([join(folder, "delta")])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/deleted rows/),
  });
});

test.each([[["--mar-column", "T-Bill", "--annualize"]], [["rolling", "--window", "12", "--mar-column", "T-Bill"]]])(
  "%j gives the same a panel at a time",
  async (args) => {
    const whole = spawnSync(process.execPath, [BIN, ...args, EXAMPLE, "--format", "csv"], { encoding: "utf8" });
    expect((await run([...args, EXAMPLE, "--format", "csv"])).stdout).toBe(whole.stdout);
  },
);

describe("--output", () => {
  const READERS = {
    parquet: (bytes) => parquetReadObjects({ file: Uint8Array.from(bytes).buffer }),
    arrow: (bytes) =>
      arrow
        .tableFromIPC(bytes)
        .toArray()
        .map((row) => row.toJSON()),
  };

  describe.each([[[]], [["rolling", "--window", "12"]], [["semicovariance"]]])("%j", (command) => {
    test.each(["csv", "json"])("%s is what --format prints", async (format) => {
      const path = join(folder, `out.${format}`);
      expect(await run([...command, EXAMPLE, "--output", path])).toEqual({ status: 0, stdout: "", stderr: "" });
      expect(readFileSync(path, "utf8")).toBe((await run([...command, EXAMPLE, "--format", format])).stdout);
    });

    test.each(Object.keys(READERS))("%s holds the same numbers", async (format) => {
      const path = join(folder, `out.${format}`);
      await run([...command, EXAMPLE, "--output", path]);
      const plain = (value) => (value === "Infinity" ? Infinity : value);
      const expected = (await runJson([...command, EXAMPLE])).map(({ values, ...row }) =>
        Object.fromEntries(Object.entries({ ...row, ...values }).map(([key, value]) => [key, plain(value)])),
      );
      const rows = await READERS[format](readFileSync(path));
      expect(
        rows.map((row) => (row.date ? { ...row, date: new Date(row.date).toISOString().slice(0, 10) } : row)),
      ).toEqual(expected);
    });
  });

  test("it never replaces an input, under any name", async () => {
    linkSync(SMALL, join(folder, "link.csv"));
    write("in/a.csv", readFileSync(SMALL));
    for (const [input, output] of [
      [SMALL, SMALL],
      [SMALL, join(folder, "link.csv")],
      [join(folder, "in"), join(folder, "in/a.csv")],
    ]) {
      expect(await run([input, "--output", output])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/would replace/),
      });
    }
    expect(spawnSync(process.execPath, [BIN, "-", "--output", SMALL], { stdio: [openSync(SMALL, "r")] }).status).toBe(
      2,
    );
  });

  test("a failure leaves the old file, and nothing beside it", async () => {
    const path = write("kept/out.parquet", "old");
    const clash = write("clash.csv", "day,asset\n2025-01-31,0.1\n");
    expect(await run(["semicovariance", clash, "--output", path])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/called "asset"/),
    });
    expect([readdirSync(join(folder, "kept")), readFileSync(path, "utf8")]).toEqual([["out.parquet"], "old"]);
  });

  test.each([
    [["--output", "out.txt"], 2, /\.csv, \.json, \.parquet or \.arrow/],
    [["--output", "out.csv", "--format", "json"], 2, /does not go with/],
    [["--output", "nowhere/out.csv"], 1, /Cannot write nowhere\/out.csv: its folder does not exist/],
  ])("%j is refused", async (args, status, message) => {
    expect(await run([SMALL, ...args])).toMatchObject({ status, stderr: expect.stringMatching(message) });
  });

  test.skipIf(!existsSync("/dev/full"))("a full disk is one line of error", () => {
    const full = spawnSync(process.execPath, [BIN, SMALL], {
      stdio: [null, openSync("/dev/full", "w")],
      encoding: "utf8",
    });
    expect(full).toMatchObject({ status: 1, stderr: "error: Cannot write the output: the disk is full.\n" });
    const path = join(folder, "limited/out.csv");
    write("limited/other", "");
    const script = 'trap "" XFSZ; ulimit -f 1; exec "$@"';
    const limited = spawnSync(
      "sh",
      ["-c", script, "sh", process.execPath, BIN, "rolling", EXAMPLE, "--window", "2", "--output", path],
      { encoding: "utf8" },
    );
    expect([limited.status, limited.stderr, readdirSync(join(folder, "limited"))]).toEqual([
      1,
      expect.stringMatching(/^error: Cannot write .*\n$/),
      ["other"],
    ]);
  });
});
