/** The files of the benchmark, as Polars and DuckDB write them with their defaults. */
import { join } from "node:path";
import type { Size } from "../data.js";
import { duckdb, polars, type Untyped } from "../peers/load.js";

export const FILES = {
  "wide CSV": "wide.csv",
  "long CSV": "long.csv",
  "wide Arrow": "wide.arrow",
  "long Arrow": "long.arrow",
  "wide Parquet, Snappy": "wide.parquet",
  "wide Parquet, Zstandard": "wide-zstd.parquet",
  "long Parquet, by asset": "long.parquet",
  "long Parquet, by date": "long-by-date.parquet",
};

export type FileName = (typeof FILES)[keyof typeof FILES];

export const tickerOf = (asset: number): string => `A${String(asset).padStart(5, "0")}`;

function wideFrame(data: Float64Array, { assets, periods }: Size): Untyped {
  const pl = polars();
  const days = Int32Array.from({ length: periods }, (_, period) => period - 7305);
  const columns = Array.from({ length: assets }, (_, asset) => {
    return pl.Series(tickerOf(asset), data.slice(asset * periods, (asset + 1) * periods));
  });
  return pl
    .DataFrame([pl.Series("date", days).cast(pl.Date), ...columns])
    .withColumns(pl.exclude("date").fillNan(null));
}

/** Writes the `wanted` files into `folder`. A long table has no rows for missing values. */
export async function writeFiles(
  folder: string,
  data: Float64Array,
  size: Size,
  wanted: FileName[],
  valueName = "return",
): Promise<void> {
  const wide = wideFrame(data, size);
  const long = wide.unpivot("date", wide.columns.slice(1), { variableName: "ticker", valueName }).dropNulls();
  const sql = await duckdb();
  const staged = join(folder, "staged.parquet");
  long.writeParquet(staged, { compression: "uncompressed" });
  const byDuckdb = (path: string, order: string): unknown => sql(`COPY (FROM '${staged}' ${order}) TO '${path}'`);
  const writers: Record<FileName, (path: string) => unknown> = {
    "wide.csv": (path) => wide.writeCSV(path),
    "long.csv": (path) => long.writeCSV(path),
    "wide.arrow": (path) => wide.writeIPC(path),
    "long.arrow": (path) => long.writeIPC(path),
    "wide.parquet": (path) => wide.writeParquet(path, { compression: "snappy" }),
    "wide-zstd.parquet": (path) => wide.writeParquet(path, { compression: "zstd" }),
    "long.parquet": (path) => byDuckdb(path, ""),
    "long-by-date.parquet": (path) => byDuckdb(path, "ORDER BY date, ticker"),
  };
  for (const name of wanted) await writers[name](join(folder, name));
}
