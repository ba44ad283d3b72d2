import { downsideDeviation, Panel, rolling, semiCovariance, standardErrors } from "downside-risk";
import { createPool, type Pool } from "downside-risk/parallel";
import { DAILY, fillReturns, makeReturns } from "./data.js";
import { agree, heading, printTimes, race, report, timePython } from "./harness.js";

async function windows(): Promise<void> {
  const size = { assets: 4000, periods: 2520 };
  heading(`Rolling downside deviation: ${size.assets} assets × ${size.periods} periods`);
  const panel = Panel.wrap(makeReturns(size), size);
  // Windows that are not yet full skip their root, which favours the long one. With `minPeriods: 1` neither does.
  const t = await race({
    "window 21, minPeriods 1": () => rolling(panel, { window: 21, minPeriods: 1 }),
    "window 1,260, minPeriods 1": () => rolling(panel, { window: 1260, minPeriods: 1 }),
    "window 21": () => rolling(panel, { window: 21 }),
    "window 1,260": () => rolling(panel, { window: 1260 }),
    "only copying into a new array": () => panel.data.slice(),
  });
  // bottleneck subtracts what leaves a window. In the short one that residue can outweigh a window's true sum, so only
  // the long one is compared; the short one runs the same code.
  const bottleneck = await timePython(
    "bottleneck_rolling",
    panel.data,
    size,
    1260,
    rolling(panel, { window: 1260 }).data,
  );
  printTimes({ ...t, "bottleneck move_mean, window 1,260": bottleneck }, panel.data.length, "return");
  report("time at window 1,260 over window 21", t["window 1,260"] / t["window 21"], { most: 1.3 });
  report("the same with minPeriods 1", t["window 1,260, minPeriods 1"] / t["window 21, minPeriods 1"], { most: 1.3 });
  report("speed against bottleneck", bottleneck / t["window 1,260"], { least: 1 });
}

async function threads(
  title: string,
  least: number,
  direct: () => Float64Array,
  pooled: (pool: Pool) => Promise<Float64Array>,
): Promise<void> {
  heading(title);
  const [one, two] = [1, 2].map((count) => createPool({ threads: count }));
  for (const pool of [one, two]) agree(title, await pooled(pool), direct(), 0);
  const t = await race({
    "no pool": direct,
    "one thread": async () => pooled(one),
    "two threads": async () => pooled(two),
  });
  await Promise.all([one.close(), two.close()]);
  printTimes(t);
  report("two threads: speed against one", t["one thread"] / t["two threads"], { least });
  report("two threads: speed against no pool", t["no pool"] / t["two threads"]);
}

export async function run(): Promise<void> {
  await windows();
  const [monthly, daily] = [240, 2520]
    .map((periods) => ({ assets: 1000, periods }))
    .map((size) => Panel.wrap(makeReturns(size), size));
  const methods = ["BOOTiid"] as const;
  await threads(
    "Pool: BOOTiid, 1,000 × 240",
    1.6,
    () => standardErrors(monthly, { methods }).BOOTiid,
    async (pool) => (await pool.standardErrors(monthly, { methods })).BOOTiid,
  );
  await threads(
    "Pool: semiCovariance, 1,000 × 2,520",
    1.6,
    () => semiCovariance(daily).data,
    async (pool) => (await pool.semiCovariance(daily)).data,
  );
  const shared = Panel.allocate({ ...DAILY, shared: true });
  fillReturns(shared.data, DAILY);
  await threads(
    "Pool: downsideDeviation, shared daily panel",
    1,
    () => downsideDeviation(shared),
    (pool) => pool.downsideDeviation(shared),
  );
}
