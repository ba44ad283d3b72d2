/** From files of prices to the downside deviations. */
import { renameSync } from "node:fs";
import { join } from "node:path";
import { makeReturns, type Size } from "../data.js";
import { heading, inTempFolder, inTurns, printTimes, report, timeCommand } from "../harness.js";
import { besidePeers, ROUNDS, SIZE } from "./contest.js";
import { writeFiles } from "./write.js";

/** Every fourth asset trades on five days of seven, every fourth on one, and the rest on all. */
const trades = (asset: number, period: number): boolean => period % 7 < [7, 5, 7, 1][asset % 4];

/** The prices, to four decimals, and by a plain loop the deviation of the returns from each price to the next. */
export function makePrices(size: Size): { prices: Float64Array; expected: Float64Array } {
  const prices = makeReturns(size);
  const expected = new Float64Array(size.assets).map((_, asset) => {
    let level = 100;
    let last = Number.NaN;
    let squares = 0;
    let count = 0;
    for (let period = 0, at = asset * size.periods; period < size.periods; period++, at++) {
      level *= 1 + (prices[at] || 0);
      prices[at] = trades(asset, period) && !Number.isNaN(prices[at]) ? Math.round(level * 1e4) / 1e4 : Number.NaN;
      if (Number.isNaN(prices[at])) continue;
      if (!Number.isNaN(last)) {
        squares = squares + Math.min(prices[at] / last - 1, 0) ** 2;
        count = count + 1;
      }
      last = prices[at];
    }
    return Math.sqrt(squares / count);
  });
  return { prices, expected };
}

/** The two files are alike in size and gaps. Prices read as returns would be a slow baseline, for the warnings they raise. */
async function costOfPrices(): Promise<void> {
  await inTempFolder(async (folder) => {
    const [file, priced] = ["wide.parquet", "priced.parquet"].map((name) => join(folder, name));
    const returns = makeReturns(SIZE);
    await writeFiles(folder, returns.map(Math.exp), SIZE, ["wide.parquet"]);
    renameSync(file, priced);
    await writeFiles(folder, returns, SIZE, ["wide.parquet"]);
    heading("The command on wide Parquet, start-up included");
    const commands = [[file], [priced, "--prices"]].map((args) => () => timeCommand([...args, "--format", "csv"]));
    const [ofReturns, ofPrices] = inTurns(commands, ROUNDS);
    printTimes({ returns: ofReturns.ms, "--prices": ofPrices.ms });
    report("time with --prices over without", ofPrices.ms / ofReturns.ms, { most: 1.25 });
  });
}

export async function run(): Promise<void> {
  await costOfPrices();
  await inTempFolder(async (folder) => {
    const { prices, expected } = makePrices(SIZE);
    await writeFiles(folder, prices, SIZE, ["long.csv", "long.parquet"], "close");
    for (const name of ["long.csv", "long.parquet"]) {
      const { ours, Polars } = besidePeers(
        `One measure from prices in ${name}`,
        join(folder, name),
        "prices",
        expected,
      );
      report("time over Polars'", ours / Polars, { most: 0.8 });
    }
  });
}
