import { openAsBlob } from "node:fs";
import * as flechette from "@uwdata/flechette";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterEach, describe, expect, test, vi } from "vitest";
import { analyzeOn } from "../../src/analysis/analysis.js";
import { analyze } from "../../src/analysis/node.js";
import { NODE } from "../../src/analysis/runtime/nodePlatform.js";
import { Collection } from "../../src/io/fill/collection.js";
import { spawn } from "../../src/parallel/nodeThreads.js";
import { EXAMPLE, scratchFolder } from "../files.js";
import { expectRejection, isoDays } from "../helpers.js";
import { anyDamageTo } from "../io/read.js";
import { IN_PROCESS, platformWith, startInProcess } from "./inProcess.js";

const limits = vi.hoisted(() => ({ THREAD_BYTES: 1, LONG_WORK: Infinity, CHUNK_WORK: 1e7, WORTH_A_COPY: 40 }));
vi.mock("../../src/analysis/runtime/thresholds.js", () => limits);

const { write } = scratchFolder();
const absorb = vi.spyOn(Collection.prototype, "absorb");
afterEach(() => {
  absorb.mockClear();
  limits.LONG_WORK = Infinity;
  limits.CHUNK_WORK = 1e7;
});

/** All that a caller can see of reading. */
async function outcome(platform, input, options) {
  const warnings = [];
  try {
    const analysis = await analyzeOn(platform, input, { ...options, onWarning: (each) => warnings.push(each) });
    const { names, dates, data } = analysis.returns();
    return { names, dates, data: [...data], warnings };
  } catch ({ code, message }) {
    return { code, message, warnings };
  }
}

async function expectSameOnAnyThreads(input, options = {}, platform = IN_PROCESS) {
  const alone = await outcome(platform, input, { ...options, threads: 1 });
  for (const threads of [2, 5]) expect(await outcome(platform, input, { ...options, threads })).toEqual(alone);
  return alone;
}

function columnsOf({ assets, periods, layout, seed }) {
  const [dates, names] = [isoDays(periods), Array.from({ length: assets }, (_, asset) => `A${asset}`)];
  const value = (asset, t) => ((asset * 7 + t * t + seed) % 11 === 0 ? null : Math.sin(seed + 31 * asset + t) / 50);
  if (layout === "wide")
    return { date: dates, ...Object.fromEntries(names.map((name, i) => [name, dates.map((_, t) => value(i, t))])) };
  const cells = names.flatMap((_, asset) => dates.map((_, t) => [asset, t]));
  if (layout === "by date") cells.sort((a, b) => a[1] - b[1]);
  return {
    date: cells.map(([, t]) => dates[t]),
    ticker: cells.map(([asset]) => names[asset]),
    return: cells.map(([asset, t]) => value(asset, t)),
  };
}

const linesOf = (columns) => [
  Object.keys(columns).join(),
  ...columns.date.map((_, row) =>
    Object.values(columns)
      .map((column) => column[row])
      .join(),
  ),
];

const arrowAs = (format) => (columns) =>
  flechette.tableToIPC(flechette.tableFromArrays(columns, { maxBatchRows: 16 }), { format });

const FORMATS = {
  CSV: (columns) => Buffer.from(linesOf(columns).join("\n")),
  Parquet(columns) {
    const typeOf = (name) => (name === "date" || name === "ticker" ? "STRING" : "DOUBLE");
    const columnData = Object.entries(columns).map(([name, data]) => ({ name, data, type: typeOf(name) }));
    return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 16 }));
  },
  "Arrow file": arrowAs("file"),
  "Arrow stream": arrowAs("stream"),
};

const tables = fc
  .record({
    assets: fc.constantFrom(1, 3, 3, 90),
    periods: fc.integer({ min: 3, max: 24 }),
    layout: fc.constantFrom("wide", "by asset", "by date"),
    seed: fc.nat(99),
  })
  .map(columnsOf);
const blobOf = (content) => new Blob([content]);
const RUNS = { numRuns: Number(process.env.RUNS ?? 12) };

describe.each(Object.entries(FORMATS))("one, two and five threads read the same from %s", (_, encode) => {
  test("when it is whole", async () => {
    const isRead = async (columns) => {
      expect(await expectSameOnAnyThreads(blobOf(encode(columns)))).toHaveProperty("data");
    };
    await fc.assert(fc.asyncProperty(tables, isRead), RUNS);
    expect(absorb.mock.calls.length).toBeGreaterThan(RUNS.numRuns);
  });

  test("when it is damaged", () => {
    const damaged = tables.chain((columns) => anyDamageTo(encode(columns)));
    return fc.assert(
      fc.asyncProperty(damaged, async (bytes) => void (await expectSameOnAnyThreads(blobOf(bytes)))),
      RUNS,
    );
  });

  test("on real workers, from a path", async () => {
    const path = write("table", encode(columnsOf({ assets: 9, periods: 90, layout: "by date", seed: 1 })));
    await expectSameOnAnyThreads({ paths: [path] }, {}, NODE);
    expect(absorb).toHaveBeenCalledTimes(5);
  });
});

test("threads share the columns of a wide Parquet file", async () => {
  const file = blobOf(FORMATS.Parquet(columnsOf({ assets: 90, periods: 9, layout: "wide", seed: 1 })));
  expect(await expectSameOnAnyThreads(file)).toHaveProperty("data");
  expect(absorb).toHaveBeenCalledTimes(5);
});

/** What happens to a line of an export. */
const ODDITIES = [
  (line) => `${line}\n${line}`,
  (line) => `${line}\n`,
  (line) => `${line}\r`,
  (line) => `${line},0.5`,
  (line) => `${line}\n# a note`,
  (line) => `${line}\nTotal,,1`,
  (line, lines) => `${line}\n${lines[0]}`,
  (line, lines) => `${line}\n${lines[1]}`,
  (line) => line.replace(/,[^,]*$/, ",oops"),
  (line) => line.replace(/,[^,]*$/, ",#DIV/0!"),
  (line) => line.replace(/,[^,]*$/, ",1.5%"),
  (line) => line.replace(/,[^,]*$/, ""),
  (line) => line.replace(/^(\d+)-(\d+)-(\d+)/, "$3/$2/$1"),
  (line) => line.replace(/,(A\d+)/, ',"$1'),
  (line, lines) => line.replace(/,(A\d+)/, `,"$1\n${lines.slice(1, 60).join("\n")}\n"`),
];

const oddLines = fc
  .tuple(tables.map(linesOf), fc.array(fc.tuple(fc.nat(), fc.constantFrom(...ODDITIES)), { maxLength: 3 }))
  .map(([lines, changes]) =>
    changes.reduce((all, [at, change]) => all.with(at % all.length, change(all[at % all.length], lines)), lines),
  );
const readings = fc.constantFrom({}, {}, { duplicates: "last" }, { duplicates: "first" }, { columns: ["A0"] });

test("odd lines and line breaks in quotes give the same warnings and errors, with the same line numbers", () =>
  fc.assert(
    fc.asyncProperty(oddLines, readings, async (lines, options) => {
      await expectSameOnAnyThreads(blobOf(lines.join("\n")), options);
    }),
    { numRuns: 6 * RUNS.numRuns },
  ));

test("so do the files of a folder", async () => {
  const property = fc.asyncProperty(oddLines, fc.integer({ min: 2, max: 7 }), readings, async (all, count, options) => {
    const [header, ...lines] = all;
    const files = Array.from({ length: count }, (_, i) => {
      const own = lines.slice((i * lines.length) / count, ((i + 1) * lines.length) / count);
      return new File([[header, ...own].join("\n")], `part-${i}.csv`);
    });
    await expectSameOnAnyThreads({ files }, options);
  });
  await fc.assert(property, { numRuns: 2 * RUNS.numRuns });
  expect(absorb.mock.calls.length).toBeGreaterThan(RUNS.numRuns);
});

describe("a worker", () => {
  const lines = linesOf(columnsOf({ assets: 3, periods: 30, layout: "by asset", seed: 1 }));
  const runningInstead = (script) => platformWith((_source, ...listeners) => spawn(script, ...listeners));

  test("names the true line of a repeated date", async () => {
    const { message } = await expectSameOnAnyThreads(blobOf([...lines, lines[2]].join("\n")));
    expect(message).toMatch(/the second time on line 92\./);
    expect(absorb).toHaveBeenCalledTimes(5);
  });

  test("whose share has no lines adds no assets", async () => {
    const text = "date,note,a\n2024-01-01,one long remark about this day,0.01\n2024-01-02,another long remark,0.02\n";
    expect((await expectSameOnAnyThreads(blobOf(text))).names).toEqual(["a"]);
  });

  test("that stops gives an error, and no result", async () => {
    const dying = runningInstead(
      'var worker={serve(port){port.postMessage("started");port.on("message",()=>process.exit(3))}}',
    );
    await expectRejection(analyzeOn(dying, blobOf(lines.join("\n")), {}), "POOL_FAILURE", /code 3.*`threads`/);
  });

  test("that cannot be sent the Blob of a file leaves the reading to the caller's thread", async () => {
    const file = await openAsBlob(write("blob.csv", lines.join("\n")));
    expect(await expectSameOnAnyThreads(file, {}, NODE)).toHaveProperty("data");
  });

  test("that cannot start leaves the reading to the caller's thread", async () => {
    const refused = runningInstead('throw new Error("not allowed")');
    expect(await expectSameOnAnyThreads(blobOf(lines.join("\n")), {}, refused)).toHaveProperty("data");
  });
});

test.each([
  ["summary", { annualize: true, se: true, measures: "all" }],
  ["rolling", { window: 12, measure: "maxDrawdown" }],
  ["periodic", { by: "year", measure: "beta", benchmarkColumn: "Market Index" }],
  ["drawdowns", { top: 2 }],
  ["semicovariance", { overlap: "complete" }],
  ["optimize", { frontier: 3 }],
])("%s gives the same rows on a pool", async (command, options) => {
  const funds = await analyze({ paths: [EXAMPLE] });
  const alone = (await funds[command](options)).rows();
  limits.LONG_WORK = 0;
  expect((await funds[command]({ ...options, threads: 2 })).rows()).toEqual(alone);
});

test.each(["folder", "CSV file"])("the helper that has read part of a %s stays to measure it", async (input) => {
  limits.CHUNK_WORK = 1;
  const [heading, ...lines] = linesOf(columnsOf({ assets: 12, periods: 40, layout: "by asset", seed: 1 }));
  const parts = input === "folder" ? [lines.slice(0, 240), lines.slice(240)] : [lines];
  const paths = parts.map((part, i) => write(`stays-${input}-${i}.csv`, [heading, ...part].join("\n")));
  const tasksOfWorkers = [];
  const platform = platformWith((source, onReply) => {
    const thread = startInProcess(source, onReply);
    const tasks = [];
    tasksOfWorkers.push(tasks);
    return { ...thread, post: (task) => tasks.push(task) && thread.post(task) };
  });
  const on = async (threads) => (await (await analyzeOn(platform, { paths }, { threads })).summary()).rows();
  expect(await on(2)).toEqual(await on(1));
  expect(tasksOfWorkers).toHaveLength(1);
  const [reading, , firstChunk] = tasksOfWorkers[0];
  expect(reading).toHaveProperty("entries");
  expect(firstChunk.assets).toEqual(["A6"]);
});

test.each([Infinity, 0])("progress ends at its total, and an abort rejects, with a pool from %d", async (work) => {
  limits.LONG_WORK = work;
  const [funds, onProgress, controller] = [await analyze({ paths: [EXAMPLE] }), vi.fn(), new AbortController()];
  await funds.summary({ se: true, seMethod: "IFiid", onProgress });
  expect(onProgress.mock.lastCall).toEqual([{ done: 28, total: 28 }]);
  const stopped = funds.summary({ se: true, signal: controller.signal, onProgress: () => controller.abort("enough") });
  await expect(stopped).rejects.toBe("enough");
});

test("a day-first file keeps its dates, though its first part has no day above 12", async () => {
  const dates = isoDays(400).filter((date, t) => t > 360 || date.slice(8) <= "12");
  const lines = dates.flatMap((date) =>
    ["A", "B", "C"].map((name, i) => `${date.split("-").reverse().join("/")},${name},0.0${i + 1}`),
  );
  const found = await expectSameOnAnyThreads({
    paths: [write("day-first.csv", ["date,ticker,return", ...lines].join("\n"))],
  });
  expect(found.dates).toEqual(dates);
});
