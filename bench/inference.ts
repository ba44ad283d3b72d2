import { Panel, standardErrors } from "downside-risk";
import { bits, makeReturns, type Size } from "./data.js";
import { agree, heading, printTimes, race, report } from "./harness.js";

/** The bootstrap error of each asset's semideviation. `branchFree` swaps the `if` for arithmetic. */
function javaScriptBootstrap(
  data: Float64Array,
  { assets, periods }: Size,
  replicates: number,
  branchFree: boolean,
): Float64Array {
  const next = bits(1);
  const sample = new Float64Array(periods);
  return new Float64Array(assets).map((_, asset) => {
    const returns = data.subarray(asset * periods, (asset + 1) * periods).filter((value) => !Number.isNaN(value));
    const n = returns.length;
    let total = 0;
    let totalSquares = 0;
    for (let replicate = 0; replicate < replicates; replicate++) {
      let sum = 0;
      for (let t = 0; t < n; t++) {
        sample[t] = returns[(next() * n * 2 ** -32) | 0];
        sum += sample[t];
      }
      const mean = sum / n;
      let squares = 0;
      for (let t = 0; t < n; t++) {
        const excess = sample[t] - mean;
        if (branchFree) squares += 0.25 * (excess - Math.abs(excess)) ** 2;
        else if (excess < 0) squares += excess * excess;
      }
      total += Math.sqrt(squares / n);
      totalSquares += squares / n;
    }
    return Math.sqrt((totalSquares - (total * total) / replicates) / (replicates - 1));
  });
}

export async function run(): Promise<void> {
  const size = { assets: 1000, periods: 240 };
  const longer = { ...size, periods: 2400 };
  heading(`Standard errors: ${size.assets} assets × ${size.periods} periods, 1,000 replicates`);
  const panel = Panel.wrap(makeReturns(size), size);
  const long = Panel.wrap(makeReturns(longer), longer);
  // Two bootstraps of 1,000 replicates differ by about 3% through their draws, so 15% is five standard deviations.
  agree(
    "BOOTiid",
    standardErrors(panel, { methods: ["BOOTiid"] }).BOOTiid,
    javaScriptBootstrap(panel.data, size, 1000, false),
    0.15,
  );
  const t = await race(
    {
      "plain bootstrap": () => javaScriptBootstrap(panel.data, size, 1000, false),
      "branch-free bootstrap": () => javaScriptBootstrap(panel.data, size, 1000, true),
      IFiid: () => standardErrors(panel, { methods: ["IFiid"] }),
      IFcor: () => standardErrors(panel, { methods: ["IFcor"] }),
      BOOTiid: () => standardErrors(panel, { methods: ["BOOTiid"] }),
      BOOTcor: () => standardErrors(panel, { methods: ["BOOTcor"] }),
      "IFcor, 2,400 periods": () => standardErrors(long, { methods: ["IFcor"] }),
      "BOOTiid, 2,400 periods": () => standardErrors(long, { methods: ["BOOTiid"] }),
    },
    3,
  );
  printTimes(t, size.assets, "asset");
  report("BOOTiid: speed against the plain bootstrap", t["plain bootstrap"] / t.BOOTiid, { least: 4 });
  report("BOOTiid: speed against the branch-free bootstrap", t["branch-free bootstrap"] / t.BOOTiid);
  report("IFcor: speed against the plain bootstrap", t["plain bootstrap"] / t.IFcor, { least: 1 });
  report("IFcor: time at ten times the periods", t["IFcor, 2,400 periods"] / t.IFcor, { most: 15 });
  report("BOOTiid: time at ten times the periods", t["BOOTiid, 2,400 periods"] / t.BOOTiid, { most: 15 });
}
