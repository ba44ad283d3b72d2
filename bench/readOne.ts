/** Goes from one file to the downside deviations, and prints the time, the peak memory and the result as JSON. */
import { createReadStream, readFileSync } from "node:fs";
import { downsideDeviation } from "downside-risk";
import { readReturns } from "downside-risk/io";
import { inferSchema, initParser } from "udsv";
import { plainSeries } from "./baselines.js";
import { peakMegabytes } from "./harness.js";

const [reader, path] = process.argv.slice(2);

function withUdsv(): number[] {
  const text = readFileSync(path, "latin1");
  const schema = inferSchema(text);
  // NaN in place of udsv's null keeps each column an array of doubles. The dates stay text, which spares it work.
  for (const [i, column] of schema.cols.entries()) {
    column.type = i === 0 ? "s" : "n";
    column.repl.empty = undefined;
    if (i > 0) column.parse = (cell) => (cell === "" ? Number.NaN : +cell);
  }
  const columns = initParser(schema).typedCols<number[]>(text);
  return columns.slice(1).map((column) => plainSeries(column, 0));
}

const start = performance.now();
const result =
  reader === "udsv"
    ? withUdsv()
    : downsideDeviation(await readReturns(createReadStream(path, { highWaterMark: 2 ** 18 })));
console.log(JSON.stringify({ ms: performance.now() - start, peak: peakMegabytes(), result: [...result] }));
