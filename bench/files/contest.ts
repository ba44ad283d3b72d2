/** Times one file after another beside Polars and DuckDB, each in fresh processes. */
import { join } from "node:path";
import type { Size } from "../data.js";
import { agree, heading, inOwnProcess, inTurns, printTimes, report } from "../harness.js";
import type { FileName } from "./write.js";

export const SIZE: Size = { assets: 4000, periods: 2520 };
export const ROUNDS = 5;

type Reading = { ms: number; peak: number };

export function reading(reader: string, path: string, expected: Float64Array, prices = false): () => Reading {
  return () => {
    const { ms, peak, result } = inOwnProcess<Reading & { result: number[] }>(
      "files/readOne.ts",
      reader,
      path,
      prices ? "prices" : "returns",
    );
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

export function besidePeers(
  folder: string,
  files: Record<string, FileName>,
  expected: Float64Array,
  prices = false,
): void {
  const mostMemory = Math.floor((2.5 * 8 * SIZE.assets * SIZE.periods) / 1e6) + 100;
  for (const [title, name] of Object.entries(files)) {
    const duckdbFloor = AGAINST_DUCKDB[name];
    const readers = ["ours", "polars", ...(duckdbFloor ? ["duckdb"] : [])];
    const [ours, polars, duckdb] = inTurns(
      readers.map((reader) => reading(reader, join(folder, name), expected, prices)),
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
