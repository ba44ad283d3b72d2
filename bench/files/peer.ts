/** One peer's way from a file to a row for each asset, which it prints as JSON. It runs as a process of its own. */
import { basename, extname } from "node:path";
import { duckdb, polars, type Untyped } from "../peers/load.js";
import { type Job, MEASURES } from "./jobs.js";

const [peer, path, job] = process.argv.slice(2) as [string, string, Job];
const isLong = basename(path).startsWith("long");
const measures = MEASURES[job];

/** Each gives a column for each measure, with the assets in the order of their tickers. */
const PEERS: Record<string, () => Promise<number[][]>> = {
  async Polars() {
    const pl = polars();
    const scan = { ".csv": pl.scanCSV, ".arrow": pl.scanIPC, ".parquet": pl.scanParquet }[extname(path)];
    const formulas: Record<string, (returns: Untyped) => Untyped> = {
      downsideDeviation: (returns) => returns.clip(-Infinity, 0).pow(2).mean().pow(0.5),
      mean: (returns) => returns.mean(),
      volatility: (returns) => returns.std(),
      skewness: (returns) => returns.skew(true),
      maxDrawdown(returns) {
        const wealth = returns.add(1).cumProd();
        return wealth.div(wealth.cumMax().clip(1, Infinity)).min().mul(-1).add(1);
      },
      valueAtRisk: (returns) => returns.quantile(0.05, "linear").mul(-1),
    };
    if (isLong) {
      // The rows of each ticker are in the order of their dates, in both sorts of file.
      const close = pl.col("close");
      const returns = job === "prices" ? close.div(close.shift(1)).sub(1) : pl.col("return");
      const columns = measures.map((name) => formulas[name](returns).alias(name));
      const table = await scan(path).groupBy("ticker").agg(columns).sort("ticker").collect();
      return measures.map((name) => table.getColumn(name).toArray());
    }
    // A late starter is empty in the rows that Polars would infer its type from, so the types are given.
    const types = (): Untyped =>
      Object.fromEntries(scan(path).columns.map((name: string) => [name, name === "date" ? pl.Utf8 : pl.Float64]));
    const table = extname(path) === ".csv" ? pl.readCSV(path, { schema: types() }).lazy() : scan(path);
    const source = measures.length > 1 ? (await table.collect()).lazy() : table;
    const columns: number[][] = [];
    for (const name of measures)
      columns.push((await source.select(formulas[name](pl.exclude("date"))).collect()).row(0));
    return columns;
  },

  async DuckDB() {
    const sql = await duckdb();
    const formulas: Record<string, string> = {
      downsideDeviation: "sqrt(avg(least(r, 0) * least(r, 0)))",
      mean: "avg(r)",
      volatility: "stddev_samp(r)",
      skewness: "skewness(r) * (count(r) - 2) / sqrt(count(r) * (count(r) - 1))",
      maxDrawdown: "1 - exp(min(level - greatest(peak, 0)))",
      valueAtRisk: "-quantile_cont(r, 0.05)",
    };
    const inTime = "OVER (PARTITION BY ticker ORDER BY date ROWS UNBOUNDED PRECEDING)";
    const returns = `(SELECT ticker, date, "return" AS r FROM '${path}')`;
    const tables: Record<Job, string> = {
      deviation: returns,
      prices: `(SELECT ticker, close / lag(close) ${inTime} - 1 AS r FROM '${path}') WHERE r IS NOT NULL`,
      table: `(SELECT *, max(level) ${inTime} AS peak FROM (SELECT *, sum(ln(1 + r)) ${inTime} AS level FROM ${returns}))`,
    };
    return sql(`SELECT ${measures.map((name) => formulas[name])} FROM ${tables[job]} GROUP BY ticker ORDER BY ticker`);
  },
};

void PEERS[peer]().then((columns) => console.log(JSON.stringify(columns)));
