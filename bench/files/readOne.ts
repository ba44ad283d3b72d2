/** Goes from one file to the downside deviations, and prints the time, the peak memory and the result as JSON. */
import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import { peakMegabytes } from "../peak.js";
import { duckdb, polars, type Untyped } from "../peers/load.js";

const [reader, path, values] = process.argv.slice(2);
const prices = values === "prices";
const isLong = basename(path).startsWith("long");

/** Each contender imports what it needs, and returns the work to time. That gives the deviations in ticker order. */
const READERS: Record<string, () => Promise<() => Promise<ArrayLike<number>>>> = {
  async ours() {
    const { downsideDeviation } = await import("downside-risk");
    const { readReturns } = await import("downside-risk/io");
    return async () => {
      const file = await open(path);
      const panel = await readReturns(file, { prices });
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
        const close = pl.col("close").sortBy("date");
        const returns = prices ? close.div(close.shift(1)).sub(1) : pl.col("return");
        const means = scan(path).groupBy("ticker").agg(squares(returns).mean().alias("return"));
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
    const change = "close / lag(close) OVER (PARTITION BY ticker ORDER BY date) - 1";
    const table = prices
      ? `(SELECT ticker, ${change} AS "return" FROM '${path}') WHERE "return" IS NOT NULL`
      : `'${path}'`;
    const query = `SELECT sqrt(avg(least("return", 0) * least("return", 0))) FROM ${table} GROUP BY ticker ORDER BY ticker`;
    return async () => (await sql(query))[0];
  },
};

const work = await READERS[reader]();
const start = performance.now();
const result = Array.from(await work());
console.log(JSON.stringify({ ms: performance.now() - start, peak: peakMegabytes(), result }));
