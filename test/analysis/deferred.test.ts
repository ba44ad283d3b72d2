import { utimesSync } from "node:fs";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, onTestFinished, test, vi } from "vitest";
import { run } from "../../src/analysis/run.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";
import { Study } from "../../src/analysis/study.js";
import { ChunkQueue } from "../../src/analysis/work/chunkQueue.js";
import { Collection } from "../../src/io/fill/collection.js";
import { DeferredReader } from "../../src/io/fill/deferred.js";
import { csvText } from "../../src/io/write/csv.js";
import { scratchFolder } from "../files.js";
import { expectRejection, isoDays } from "../helpers.js";
import { IN_PROCESS } from "./inProcess.js";

// Each asset is a chunk of its own, and any work is worth a helper.
const limits = vi.hoisted(() => ({ THREAD_BYTES: 1, LONG_WORK: 0, CHUNK_WORK: 1, WORTH_A_COPY: 40 }));
vi.mock("../../src/analysis/runtime/thresholds.js", () => limits);

const { write } = scratchFolder();
const decode = vi.spyOn(DeferredReader.prototype, "decode");
const fromHelpers = vi.spyOn(Study.prototype, "addFindings");
const DATES = isoDays(90);

/** Each gives the keys by which the rows are sorted. */
const LAYOUTS = {
  "by asset": ({ asset, t }) => [asset, t],
  "newest first": ({ asset, t }) => [asset, -t],
  "by date": ({ asset, t }) => [t, asset],
  "by month, and then by asset": ({ asset, t }) => [Math.floor(t / 30), asset, t],
  "by month, with the assets in changing order": ({ asset, t }) => [Math.floor(t / 30), t < 30 ? asset : -asset, t],
};

/** Each changes one row in the second half of the table. */
const FAULTS = {
  none() {},
  missing: (rows, row) => Object.assign(rows[row], { value: null }),
  code: (rows, row) => Object.assign(rows[row], { value: -99.99 }),
  infinite: (rows, row) => Object.assign(rows[row], { value: Infinity }),
  repeated: (rows, row) => rows.splice(row, 0, { ...rows[row], value: 0.5 }),
  nameless: (rows, row) => Object.assign(rows[row], { asset: null }),
};

function fileOf({ assets, layout = "by asset", fault = "none", rowGroupSize = 100, pageSize = 2 ** 20, seed = 1 }) {
  const isAlive = ({ asset, t }) => t >= (asset % 3) * 10 && (asset % 4 !== 1 || t % 17 !== 0);
  const rows = Array.from({ length: assets }, (_, asset) =>
    DATES.map((_, t) => ({ asset, t, value: 1 + Math.sin(seed + 31 * asset + t) / 50 })),
  )
    .flat()
    .filter(isAlive);
  const keysOf = LAYOUTS[layout];
  rows.sort((a, b) => keysOf(a).reduce((order, key, i) => order || key - keysOf(b)[i], 0));
  FAULTS[fault](rows, rows.length - 1 - (seed % (rows.length >> 1)));
  const columnData = [
    { name: "date", data: rows.map(({ t }) => DATES[t]) },
    { name: "ticker", data: rows.map(({ asset }) => (asset === null ? null : `A${asset}`)) },
    { name: "value", data: rows.map(({ value }) => value), type: "DOUBLE" },
  ];
  return write("long.parquet", new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize, pageSize })));
}

async function outcome(path, [command, options], defersValues, platform = IN_PROCESS) {
  try {
    const { result, study } = await run(command, options, { input: { paths: [path] }, platform, defersValues });
    return { csv: csvText(result), warnings: study.messages.warnings, notes: study.messages.notes };
  } catch ({ code, message }) {
    return { code, message };
  }
}

const tables = fc.record({
  assets: fc.integer({ min: 6, max: 12 }),
  layout: fc.constantFrom("by asset", "by asset", ...Object.keys(LAYOUTS)),
  fault: fc.constantFrom("none", "none", ...Object.keys(FAULTS)),
  rowGroupSize: fc.integer({ min: 40, max: 300 }),
  pageSize: fc.constantFrom(200, 2 ** 20),
  seed: fc.nat(1000),
});
const index = { date: DATES, index: DATES.map((_, t) => 1 + Math.sin(t) / 50) };
const settings = fc.constantFrom(
  { prices: true },
  { prices: true, benchmark: index, duplicates: "last", na: -99.99 },
  { percent: true, na: -99.99, to: DATES[70] },
  { prices: true, benchmarkColumn: "A3" },
  { prices: true, gaps: "shared" },
  { prices: true, commonPeriod: true },
  { columns: ["A5", "A2"] },
);
const calls = fc.constantFrom(
  ["summary", { measures: "overview" }],
  ["summary", { every: "month", sort: "mean" }],
  ["rolling", { window: 10 }],
  ["drawdowns", { top: 2 }],
  ["semicovariance", {}],
);

test("values that stay in their file give what values in memory give, on any threads", async () => {
  let deferred = 0;
  const property = fc.asyncProperty(tables, settings, calls, async (table, options, [command, own]) => {
    const path = fileOf(table);
    const on = (threads, defers) => outcome(path, [command, { ...options, ...own, threads }], defers);
    const inMemory = await on(1, false);
    decode.mockClear();
    for (const threads of [1, 2, 4]) expect(await on(threads, true)).toEqual(inMemory);
    deferred += +(decode.mock.calls.length > 0 && "csv" in inMemory);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 120) });
  expect(deferred).toBeGreaterThan(10);
});

test("a real worker takes its assets from the file, within a row group of many pages", async () => {
  const path = fileOf({ assets: 3000, rowGroupSize: 1e6, pageSize: 50_000 });
  const inMemory = await outcome(path, ["summary", { prices: true, threads: 1 }], false);
  fromHelpers.mockClear();
  decode.mockClear();
  expect(await outcome(path, ["summary", { prices: true, threads: 2 }], true, NODE)).toEqual(inMemory);
  expect(decode).toHaveBeenCalled();
  expect(fromHelpers).toHaveBeenCalled();
});

test.each([
  ["by asset", 0],
  ["by date", 1],
])(
  "a table of few rows, sorted %s, has %d parts read by a helper, which measures either way",
  async (layout, parts) => {
    const path = fileOf({ assets: 12, layout });
    const absorb = vi.spyOn(Collection.prototype, "absorb");
    const alone = await outcome(path, ["summary", { prices: true, threads: 1 }], false);
    Object.assign(limits, { THREAD_BYTES: 5000, LONG_WORK: Infinity });
    onTestFinished(() => {
      Object.assign(limits, { THREAD_BYTES: 1, LONG_WORK: 0 });
      absorb.mockRestore();
    });
    fromHelpers.mockClear();
    expect(await outcome(path, ["summary", { prices: true, threads: 2 }], true)).toEqual(alone);
    expect(absorb).toHaveBeenCalledTimes(parts);
    expect(fromHelpers).toHaveBeenCalled();
  },
);

test("a file that changes between its dates and its values is refused", async () => {
  const path = fileOf({ assets: 9 });
  const onProgress = () => utimesSync(path, 1, 1);
  const source = { input: { paths: [path] }, platform: NODE, defersValues: true };
  await expectRejection(run("summary", { prices: true, threads: 1, onProgress }, source), "UNREADABLE_FILE", /changed/);
});

test("each thread gets neighbouring chunks, and each chunk goes out once", () => {
  const queue = new ChunkQueue(7);
  const taken = [-1, undefined, 0, 4, 5, 6, 1].map((previous) => queue.take(previous));
  expect(taken).toEqual([0, 4, 1, 5, 6, 3, 2]);
  expect(queue.take(2)).toBeUndefined();
});
