/** From files of prices to the downside deviations. */
import { join } from "node:path";
import { makeReturns, type Size } from "../data.js";
import { heading, inTempFolder, inTurns, printTimes, report, timeCommand } from "../harness.js";
import { besidePeers, ROUNDS, SIZE } from "./contest.js";
import { writeFiles } from "./write.js";

/** Every fourth asset trades on five days of seven, every fourth on one, and the rest on all. */
const trades = (asset: number, period: number): boolean => period % 7 < [7, 5, 7, 1][asset % 4];

/** The prices, to four decimals, and by a plain loop the deviation of the returns from each price to the next. */
function makePrices(size: Size): { prices: Float64Array; expected: Float64Array } {
  const prices = makeReturns(size);
  const expected = new Float64Array(size.assets).map((_, asset) => {
    let [level, last, squares, count] = [100, Number.NaN, 0, 0];
    for (let period = 0, at = asset * size.periods; period < size.periods; period++, at++) {
      level *= 1 + (prices[at] || 0);
      prices[at] = trades(asset, period) && !Number.isNaN(prices[at]) ? Math.round(level * 1e4) / 1e4 : Number.NaN;
      if (Number.isNaN(prices[at])) continue;
      if (!Number.isNaN(last)) [squares, count] = [squares + Math.min(prices[at] / last - 1, 0) ** 2, count + 1];
      last = prices[at];
    }
    return Math.sqrt(squares / count);
  });
  return { prices, expected };
}

export async function run(): Promise<void> {
  await inTempFolder(async (folder) => {
    const { prices, expected } = makePrices(SIZE);
    await writeFiles(folder, prices, SIZE, ["wide.parquet", "long.csv", "long.parquet"], "close");
    besidePeers(folder, { "long CSV of prices": "long.csv", "long Parquet of prices": "long.parquet" }, expected, true);
    heading("The command on wide Parquet, start-up included");
    const args = [join(folder, "wide.parquet"), "--format", "csv"];
    const [plain, priced] = inTurns([() => timeCommand(args), () => timeCommand([...args, "--prices"])], ROUNDS);
    printTimes({ "the values as they are": plain.ms, "--prices": priced.ms });
    report("time with --prices over without", priced.ms / plain.ms, { most: 1.25 });
  });
}
