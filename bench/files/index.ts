/** From a file to the downside deviations, beside Polars and DuckDB, on files that those two wrote. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import { plainLoop } from "../baselines.js";
import { makeReturns, type Size } from "../data.js";
import { agree, heading, inOwnProcess, inTempFolder, inTurns, printTimes, report, timeCommand } from "../harness.js";
import { hasPeers } from "../peers/load.js";
import { FILES, type FileName, writeFiles } from "./write.js";

const SIZE: Size = { assets: 4000, periods: 2520 };
const ROUNDS = 5;

/** To eight decimals, as vendors write them. */
const returnsOf = (size: Size): Float64Array => makeReturns(size).map((value) => Math.round(value * 1e8) / 1e8);

type Reading = { ms: number; peak: number };

function reading(reader: string, path: string, expected: Float64Array): () => Reading {
  return () => {
    const { ms, peak, result } = inOwnProcess<Reading & { result: number[] }>("files/readOne.ts", reader, path);
    agree(`${reader} on ${path}`, result, expected);
    return { ms, peak };
  };
}

/** The most that our time may be over DuckDB's. It is timed on long tables, which are what SQL is for. */
const AGAINST_DUCKDB: Partial<Record<FileName, number>> = {
  "long.csv": 1,
  "long.parquet": 3,
  "long-by-date.parquet": 3,
};

function besidePeers(folder: string, expected: Float64Array): void {
  const mostMemory = Math.floor((2.5 * 8 * SIZE.assets * SIZE.periods) / 1e6) + 100;
  for (const [title, name] of Object.entries(FILES) as [string, FileName][]) {
    const duckdbFloor = AGAINST_DUCKDB[name];
    const readers = ["ours", "polars", ...(duckdbFloor ? ["duckdb"] : [])];
    const [ours, polars, duckdb] = inTurns(
      readers.map((reader) => reading(reader, join(folder, name), expected)),
      ROUNDS,
    );
    heading(`${title}: ${SIZE.assets} assets × ${SIZE.periods} periods`);
    printTimes({ "downside-risk": ours.ms, Polars: polars.ms, ...(duckdb && { DuckDB: duckdb.ms }) });
    report("time over Polars'", ours.ms / polars.ms, { most: name === "wide-zstd.parquet" ? 1.3 : 1 });
    if (duckdbFloor) report("time over DuckDB's", ours.ms / duckdb.ms, { most: duckdbFloor });
    report("peak memory of the process", ours.peak, { most: mostMemory }, " MB");
    report("peak memory of Polars", polars.peak, undefined, " MB");
    if (duckdb) report("peak memory of DuckDB", duckdb.peak, undefined, " MB");
  }
}

function writing(folder: string): void {
  heading("The command, start-up included: rolling --output x.parquet over the summary");
  for (const name of ["wide.parquet", "long.parquet"]) {
    const [file, output] = [join(folder, name), join(folder, "rolling.parquet")];
    const commands = [
      [file, "--format", "csv"],
      ["rolling", file, "--window", "252", "--output", output],
    ];
    const [summary, rolling] = inTurns(
      commands.map((args) => () => timeCommand(args)),
      ROUNDS,
    );
    printTimes({ [`summary of ${name}`]: summary.ms, rolling: rolling.ms });
    report(`${name}: rolling over the summary`, rolling.ms / summary.ms, { most: 4 });
  }
}

async function growth(folder: string, expected: Float64Array): Promise<void> {
  const size = { ...SIZE, periods: 10 * SIZE.periods };
  const data = returnsOf(size);
  const names: FileName[] = ["wide.csv", "wide.parquet", "long.csv", "long.parquet"];
  await inTempFolder(async (other) => {
    await writeFiles(other, data, size, names);
    const more = plainLoop(data, size, 0);
    heading("Ten times the rows");
    for (const name of names) {
      const [small, large] = inTurns(
        [reading("ours", join(folder, name), expected), reading("ours", join(other, name), more)],
        3,
      );
      report(`${name}: growth of time`, large.ms / small.ms, { most: 11 });
      rmSync(join(other, name));
    }
  });
}

export async function run(): Promise<void> {
  if (!hasPeers()) {
    heading("Files: Polars and DuckDB are absent, and they write the files. Run `npm run peers`.");
    return;
  }
  await inTempFolder(async (folder) => {
    const data = returnsOf(SIZE);
    const expected = plainLoop(data, SIZE, 0);
    await writeFiles(folder, data, SIZE, Object.values(FILES));
    besidePeers(folder, expected);
    writing(folder);
    await growth(folder, expected);
  });
}
