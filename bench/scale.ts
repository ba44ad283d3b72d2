/** Runs apart from the other suites: it needs about 8 GB of memory. */

import { join } from "node:path";
import { DownsideAccumulator, downsideDeviation, Panel } from "downside-risk";
import { plainLoop } from "./baselines.js";
import { DAILY, fillReturns, makeReturns } from "./data.js";
import { agree, heading, inTempFolder, printTimes, race, report } from "./harness.js";
import { peakMegabytes } from "./peak.js";
import { duckdb } from "./peers/load.js";
import { inTurns, type Run, timeCommand } from "./processes.js";

function stream(): void {
  heading("A billion returns through the accumulator, in blocks of 1,000 assets × 1,000 periods");
  const size = { assets: 1000, periods: 1000 };
  const block = Panel.wrap(makeReturns(size), size);
  const state = new DownsideAccumulator({ assets: size.assets });
  const start = performance.now();
  for (let i = 0; i < 100; i++) state.push(block);
  const early = peakMegabytes();
  for (let i = 100; i < 1000; i++) state.push(block);
  printTimes({ push: performance.now() - start }, 1e9, "return");
  agree("accumulator", state.summary().downsideDeviation, plainLoop(block.data, size, 0), 1e-13);
  report("growth of peak memory after the first tenth", peakMegabytes() - early, undefined, " MB");
}

async function tenfold(): Promise<void> {
  heading("100,000 against 10,000 assets × 2,520 periods");
  const size = { ...DAILY, assets: 100_000 };
  const resident = Panel.allocate(size);
  fillReturns(resident.data, size);
  const expected = plainLoop(resident.data, size, 0);
  for (const [name, data] of Object.entries({
    "resident panel": resident.data,
    "caller's array": resident.data.slice(),
  })) {
    const [small, large] = [DAILY, size].map((each) => Panel.wrap(data.subarray(0, each.assets * each.periods), each));
    agree(name, downsideDeviation(large), expected);
    const t = await race({ small: () => downsideDeviation(small), large: () => downsideDeviation(large) }, 15);
    report(`${name}: time per return, large over small`, t.large / 10 / t.small);
  }
}

function beyondFourGibibytes(): void {
  const size = { assets: 1, periods: 2_500_000 };
  const columns = Array.from({ length: 240 }, (_, seed) => makeReturns(size, seed));
  heading(`${((columns.length * size.periods * 8) / 2 ** 30).toFixed(2)} GiB of caller-owned columns`);
  const start = performance.now();
  const result = downsideDeviation(Object.fromEntries(columns.entries()));
  printTimes({ downsideDeviation: performance.now() - start }, columns.length * size.periods, "return");
  agree(
    "columns",
    Object.values(result),
    columns.map((column) => plainLoop(column, size, 0)[0]),
  );
  console.log("  every column agrees with the plain loop");
}

/** Each asset lives for about 3,300 of the dates, as in a full history of a stock market. */
function marketHistory(): Promise<void> {
  heading("A long Parquet file of 100 million returns, 30,000 assets and 25,000 dates, through the command");
  return inTempFolder(async (folder) => {
    const file = join(folder, "history.parquet");
    const sql = await duckdb();
    const rows = `SELECT (asset * 7919 % 21667 + age)::INTEGER AS day, asset, (hash(asset, age) % 40001)::INTEGER / 1e6 - 0.02 AS ret
      FROM range(30000) assets(asset), range(3334) ages(age)`;
    await sql(
      `COPY (SELECT DATE '1950-01-01' + day AS date, 'A' || asset AS ticker, ret FROM (${rows}) ORDER BY day, asset) TO '${file}'`,
    );
    const [tickers, expected] = await sql(
      `SELECT ticker, sqrt(avg(least(ret, 0) ** 2)) FROM '${file}' GROUP BY ticker`,
    );
    const onThreads = (threads: string) => (): Run => {
      const run = timeCommand([file, "--measures", "downsideDeviation", "--format", "json", "--threads", threads]);
      const rows: { asset: string; downsideDeviation: number }[] = JSON.parse(run.stdout);
      const found = new Map(rows.map((row) => [row.asset, row.downsideDeviation]));
      agree(
        "the command",
        tickers.map((ticker) => found.get(ticker) ?? Number.NaN),
        expected,
      );
      return run;
    };
    const [one, two] = inTurns(["1", "2"].map(onThreads), 3);
    printTimes({ "one thread": one.ms, "two threads": two.ms }, 30_000 * 3334, "return");
    report("speed of two threads against one", one.ms / two.ms);
    report("peak memory of the process", Math.max(one.peak, two.peak), undefined, " MB");
  });
}

export async function run(): Promise<void> {
  await marketHistory();
  stream();
  await tenfold();
  beyondFourGibibytes();
}
