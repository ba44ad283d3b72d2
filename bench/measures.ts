import { calculateSemideviation } from "@railpath/finance-toolkit";
import { downsideDeviation, downsideSummary, Panel, semiDeviation } from "downside-risk";
import { branchFree, plainLoop, plainSeries } from "./baselines.js";
import { DAILY, IN_CACHE, MONTHLY, makeReturns, type Size, transpose } from "./data.js";
import { agree, heading, printTimes, race, report, timeNative, timePython } from "./harness.js";
import { copyOnlyPass, oneStreamLoop, readOnlyPass } from "./limits.js";
import { inOwnProcess } from "./processes.js";

const mar = 0.0001;

async function shape(title: string, size: Size): Promise<void> {
  heading(`${title}: ${size.assets} assets × ${size.periods} periods`);
  const data = makeReturns(size);
  const caller = Panel.wrap(data, size);
  const rows = Panel.wrap(transpose(data, size), { ...size, layout: "period-major" });
  const resident = Panel.allocate(size);
  resident.data.set(data);
  const named = Object.fromEntries(caller.names.map((name) => [`asset ${name}`, caller.column(name).slice()]));

  const expected = plainLoop(data, size, mar);
  agree("branch-free", branchFree(data, size, mar), expected);
  for (const panel of [caller, rows, resident]) agree(panel.layout, downsideDeviation(panel, { mar }), expected);
  agree("named columns", Object.values(downsideDeviation(named, { mar })), expected);
  agree("summary", downsideSummary(caller, { mar }).downsideDeviation, expected);

  const t = await race({
    "plain loop": () => plainLoop(data, size, mar),
    "branch-free JavaScript": () => branchFree(data, size, mar),
    "caller's array": () => downsideDeviation(caller, { mar }),
    "resident panel": () => downsideDeviation(resident, { mar }),
    "read-only pass": await readOnlyPass(data),
    "one-stream loop": await oneStreamLoop(data, size, mar),
    "copy-only pass": () => copyOnlyPass(data),
    "named columns": () => downsideDeviation(named, { mar }),
    "period-major": () => downsideDeviation(rows, { mar }),
    semiDeviation: () => semiDeviation(caller),
    downsideSummary: () => downsideSummary(caller, { mar }),
  });
  const numpy = await timePython("bottleneck_deviation", data, size, mar, expected);
  const numba = await timePython("numba_deviation", data, size, mar, expected);
  const native = await timeNative(data, size, mar, expected);
  printTimes({ ...t, "NumPy + bottleneck": numpy, Numba: numba, "native C": native }, data.length, "return");

  const least = (value: number) => (size === IN_CACHE ? undefined : { least: value });
  const most = (value: number) => (size === IN_CACHE ? undefined : { most: value });
  const own = t["caller's array"];
  const inPlace = t["resident panel"];
  report("caller's array: speed against the plain loop", t["plain loop"] / own);
  report("caller's array: speed against branch-free", t["branch-free JavaScript"] / own, least(1.8));
  report("caller's array: speed against NumPy + bottleneck", numpy / own, least(3));
  report("caller's array: speed against Numba", numba / own, least(1));
  report("resident: speed against the plain loop", t["plain loop"] / inPlace);
  report("resident: speed against branch-free", t["branch-free JavaScript"] / inPlace, least(3));
  report("resident: speed against Numba", numba / inPlace);
  const isDaily = size === DAILY;
  report("caller's array: time over the copy-only pass", own / t["copy-only pass"], most(isDaily ? 1.6 : 2));
  report("resident: time over the one-stream loop", inPlace / t["one-stream loop"], most(isDaily ? 1.3 : 1.6));
  report("resident: time over native C", inPlace / native);
  report("resident: time over the read-only pass", inPlace / t["read-only pass"], most(1.25));
  report("ceiling: read-only pass against the plain loop", t["plain loop"] / t["read-only pass"]);
  report("ceiling: copy-only pass against the plain loop", t["plain loop"] / t["copy-only pass"]);
  report("named columns: time over asset-major", t["named columns"] / own);
  report("period-major: time over asset-major", t["period-major"] / own);
  report("semiDeviation: time over downsideDeviation", t.semiDeviation / own);
  report("downsideSummary: time over downsideDeviation", t.downsideSummary / own);
}

async function singleCalls(): Promise<void> {
  const size = { assets: 2000, periods: 252 };
  heading(`Single calls: ${size.assets} number[] series of ${size.periods} returns`);
  // The peer refuses NaN, so these series are complete.
  const data = makeReturns({ ...size, assets: 2 * size.assets }).filter((value) => !Number.isNaN(value));
  const series = Array.from({ length: size.assets }, (_, i) => Array.from(data.subarray(i * 252, (i + 1) * 252)));
  const contenders = {
    "plain loop": () => series.map((returns) => plainSeries(returns, mar)),
    downsideDeviation: () => series.map((returns) => downsideDeviation(returns, { mar })),
    "@railpath/finance-toolkit": () =>
      series.map(
        (returns) =>
          calculateSemideviation({ returns, threshold: mar, annualizationFactor: 252, annualized: false })
            .semideviation,
      ),
  };
  // The peer runs last: it makes the engine store the series as boxed values, which would slow the others.
  const { "@railpath/finance-toolkit": peer, ...ours } = contenders;
  agree("single calls", ours.downsideDeviation(), ours["plain loop"]());
  const t = await race(ours);
  agree("@railpath/finance-toolkit", peer(), ours["plain loop"]());
  const other = await race({ "@railpath/finance-toolkit": peer }, 3);
  printTimes({ ...t, ...other }, size.assets, "call");
  report("speed against the plain loop", t["plain loop"] / t.downsideDeviation);
  report("speed against @railpath/finance-toolkit", other["@railpath/finance-toolkit"] / t.downsideDeviation);
}

export async function run(): Promise<void> {
  await singleCalls();
  await shape("Daily", DAILY);
  await shape("Monthly", MONTHLY);
  await shape("In cache", IN_CACHE);
  heading("Peak memory of downsideSummary beyond input and results");
  for (const [assets, periods, layout] of [
    [10_000, 2520, "asset-major"],
    [200_000, 120, "period-major"],
    [1, 100_000_000, "asset-major"],
  ]) {
    report(
      `${assets} × ${periods}, ${layout}`,
      inOwnProcess("memory.ts", `${assets}`, `${periods}`, `${layout}`),
      { most: 16 },
      " MB",
    );
  }
}
