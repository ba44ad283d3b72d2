/** Goes from one file to the downside deviations, and prints the time, the peak memory and the result as JSON. */
import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import { peakMegabytes } from "../peak.js";
import { duckdb, polars, type Untyped } from "../peers/load.js";

const [reader, path] = process.argv.slice(2);
const isLong = basename(path).startsWith("long");

/** Each contender imports what it needs, and returns the work to time. That gives the deviations in ticker order. */
const READERS: Record<string, () => Promise<() => Promise<ArrayLike<number>>>> = {
  async ours() {
    const { downsideDeviation } = await import("downside-risk");
    const { readReturns } = await import("downside-risk/io");
    return async () => {
      const file = await open(path);
      const panel = await readReturns(file);
      await file.close();
      const deviations = downsideDeviation(panel);
      const assets = [...panel.names.keys()].sort((a, b) => (panel.names[a] < panel.names[b] ? -1 : 1));
      return assets.map((asset) => deviations[asset]);
    };
  },

  async polars() {
    const pl = polars();
    const scan = { ".csv": pl.scanCSV, ".arrow": pl.scanIPC, ".parquet": pl.scanParquet }[extname(path)];
    const squares = (column: Untyped): Untyped => column.clip(-Infinity, 0).pow(2);
    return async () => {
      if (isLong) {
        const means = scan(path)
          .groupBy("ticker")
          .agg(squares(pl.col("return")).mean());
        return (await means.sort("ticker").collect()).getColumn("return").toArray().map(Math.sqrt);
      }
      // A late starter is empty in the rows that Polars would infer its type from, so the types are given.
      const types = (): Untyped =>
        Object.fromEntries(scan(path).columns.map((name: string) => [name, name === "date" ? pl.Utf8 : pl.Float64]));
      const table = extname(path) === ".csv" ? pl.readCSV(path, { schema: types() }).lazy() : scan(path);
      return (await table.select(squares(pl.exclude("date")).mean()).collect()).row(0).map(Math.sqrt);
    };
  },

  async duckdb() {
    const sql = await duckdb();
    const query = `SELECT sqrt(avg(least("return", 0) * least("return", 0))) FROM '${path}' GROUP BY ticker ORDER BY ticker`;
    return async () => (await sql(query))[0];
  },
};

const work = await READERS[reader]();
const start = performance.now();
const result = Array.from(await work());
console.log(JSON.stringify({ ms: performance.now() - start, peak: peakMegabytes(), result }));
