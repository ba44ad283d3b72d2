import { downsideDeviation, Panel, rolling, semiCovariance, standardErrors } from "downside-risk";
import { createPool, type Pool } from "downside-risk/parallel";
import { DAILY, fillReturns, makeReturns } from "./data.js";
import { agree, heading, printTimes, race, report } from "./harness.js";
import { inOwnProcess } from "./processes.js";

async function windows(): Promise<void> {
  const size = { assets: 4000, periods: 2520 };
  heading(`Rolling downside deviation: ${size.assets} assets × ${size.periods} periods`);
  const panel = Panel.wrap(makeReturns(size), size);
  const t = await race({
    "window 21": () => rolling(panel, { window: 21 }),
    "window 1,260": () => rolling(panel, { window: 1260 }),
    "only copying into a new array": () => panel.data.slice(),
  });
  printTimes(t, panel.data.length, "return");
  report("time at window 1,260 over window 21", t["window 1,260"] / t["window 21"]);
}

async function threads(
  title: string,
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
  report("two threads: speed against one", t["one thread"] / t["two threads"]);
  report("two threads: speed against no pool", t["no pool"] / t["two threads"]);
}

export async function run(): Promise<void> {
  await windows();
  heading("Peak memory over 200 shared panels of 40 MB, each dropped after use");
  for (const way of ["without a pool", "with a pool"]) report(way, inOwnProcess("dropped.ts", way), undefined, " MB");
  const [monthly, daily] = [240, 2520]
    .map((periods) => ({ assets: 1000, periods }))
    .map((size) => Panel.wrap(makeReturns(size), size));
  const methods = ["BOOTiid"] as const;
  await threads(
    "Pool: BOOTiid, 1,000 × 240",
    () => standardErrors(monthly, { methods }).BOOTiid,
    async (pool) => (await pool.standardErrors(monthly, { methods })).BOOTiid,
  );
  await threads(
    "Pool: semiCovariance, 1,000 × 2,520",
    () => semiCovariance(daily).data,
    async (pool) => (await pool.semiCovariance(daily)).data,
  );
  const shared = Panel.allocate({ ...DAILY, shared: true });
  fillReturns(shared.data, DAILY);
  await threads(
    "Pool: downsideDeviation, shared daily panel",
    () => downsideDeviation(shared),
    (pool) => pool.downsideDeviation(shared),
  );
}
