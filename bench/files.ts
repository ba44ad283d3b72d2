import { closeSync, openSync, statSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { parquetWriteBuffer } from "hyparquet-writer";
import { plainLoop } from "./baselines.js";
import { makeReturns, type Size } from "./data.js";
import { agree, heading, inOwnProcess, inTempFolder, median, printTimes, report, timePython } from "./harness.js";

const dateOf = (period: number): Date => new Date(Date.UTC(1950, 0, 1 + period));

function writeCsv(path: string, data: Float64Array, { assets, periods }: Size): string {
  const file = openSync(path, "w");
  writeSync(file, `date,${Array.from({ length: assets }, (_, asset) => `A${asset}`)}\n`);
  for (let period = 0; period < periods; period++) {
    const cells = Array.from({ length: assets }, (_, asset) => data[asset * periods + period]).map((value) =>
      Number.isNaN(value) ? "" : value,
    );
    writeSync(file, `${dateOf(period).toISOString().slice(0, 10)},${cells}\n`);
  }
  closeSync(file);
  return path;
}

/** Medians of fresh processes, which take turns so that drift hits them alike. */
function time(
  runs: [reader: string, path: string, expected: Float64Array][],
  rounds: number,
): { ms: number; peak: number }[] {
  const all = Array.from({ length: rounds }, () =>
    runs.map(([reader, path, expected]) => {
      const run = inOwnProcess<{ ms: number; peak: number; result: number[] }>("readOne.ts", reader, path);
      agree(path, run.result, expected);
      return run;
    }),
  );
  return runs.map((_, i) => ({
    ms: median(all.map((round) => round[i].ms)),
    peak: median(all.map((round) => round[i].peak)),
  }));
}

/** To eight decimals, as vendors write them. pandas writes all 17 digits. */
const rounded = (size: Size): Float64Array => makeReturns(size).map((value) => Math.round(value * 1e8) / 1e8);

export function run(): Promise<void> {
  return inTempFolder(async (folder) => {
    const size = { assets: 4000, periods: 2520 };
    heading(`File to result: ${size.assets} assets × ${size.periods} periods`);
    const [data, precise] = [rounded(size), makeReturns(size)];
    const [expected, preciseExpected] = [data, precise].map((each) => plainLoop(each, size, 0));
    const csv = writeCsv(join(folder, "short.csv"), data, size);
    const longCsv = writeCsv(join(folder, "long.csv"), precise, size);
    const [parquet, arrow] = ["parquet", "arrow"].map((ending) => join(folder, `returns.${ending}`));
    const columnData = [
      { name: "date", data: Array.from({ length: size.periods }, (_, period) => dateOf(period)) },
      ...Array.from(expected, (_, asset) => ({
        name: `A${asset}`,
        data: data.subarray(asset * size.periods, (asset + 1) * size.periods),
      })),
    ];
    writeFileSync(parquet, new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: size.periods })));
    writeFileSync(
      arrow,
      tableToIPC(tableFromArrays(Object.fromEntries(columnData.map((column) => [column.name, column.data]))), {
        format: "file",
      }) as Uint8Array,
    );

    const [ours, udsv, oursLong, udsvLong, fromParquet, fromArrow] = time(
      [
        ["ours", csv, expected],
        ["udsv", csv, expected],
        ["ours", longCsv, preciseExpected],
        ["udsv", longCsv, preciseExpected],
        ["ours", parquet, expected],
        ["ours", arrow, expected],
      ],
      3,
    );
    const pandas = await timePython("pandas_csv", csv, size, 0, expected, 1e-9);
    printTimes(
      {
        CSV: ours.ms,
        "udsv + plain loop": udsv.ms,
        pandas,
        "CSV, 17 digits": oursLong.ms,
        "udsv + plain loop, 17 digits": udsvLong.ms,
        "Parquet, Snappy": fromParquet.ms,
        Arrow: fromArrow.ms,
      },
      data.length,
      "return",
    );
    report("CSV: speed against udsv + plain loop", udsv.ms / ours.ms, { least: 1 });
    report("CSV, 17 digits: speed against udsv + plain loop", udsvLong.ms / oursLong.ms, { least: 1 });
    report("CSV: speed against pandas", pandas / ours.ms);
    report(
      "CSV: peak memory of the process",
      ours.peak,
      { most: Math.floor((3 * data.byteLength) / 1e6) + 100 },
      " MB",
    );
    report("udsv: peak memory of the process", udsv.peak, undefined, " MB");

    const tenfold = { ...size, periods: 10 * size.periods };
    const more = rounded(tenfold);
    const large = writeCsv(longCsv, more, tenfold);
    const growth = Number((statSync(large).size / statSync(csv).size).toFixed(2));
    heading(`Ten times the periods: ${(statSync(large).size / 1e6).toFixed(0)} MB, more than the longest string`);
    const [again, big] = time(
      [
        ["ours", csv, expected],
        ["ours", large, plainLoop(more, tenfold, 0)],
      ],
      3,
    );
    report("growth of time", big.ms / again.ms, { most: growth });
    report("growth of peak memory", big.peak / again.peak, { most: growth });
  });
}
