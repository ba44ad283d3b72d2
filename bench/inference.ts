import { confidenceInterval, Panel, standardErrors } from "downside-risk";
import { bits, makeReturns } from "./data.js";
import { agree, heading, printTimes, race, report } from "./harness.js";

/** The bootstrap error of one series' semideviation, with xoshiro128++ written out in the loop. */
function javaScriptBootstrap(returns: Float64Array, replicates: number, branchFree: boolean): number {
  const n = returns.length;
  const sample = new Float64Array(n);
  const indexPerWord = n / 2 ** 32;
  const state = new Int32Array(4).map(bits(1));
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let total = 0;
  let totalSquares = 0;
  for (let replicate = 0; replicate < replicates; replicate++) {
    let sum = 0;
    for (let t = 0; t < n; t++) {
      const mixed = (a + d) | 0;
      const value = returns[(((((mixed << 7) | (mixed >>> 25)) + a) >>> 0) * indexPerWord) | 0];
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
      sample[t] = value;
      sum += value;
    }
    const mean = sum / n;
    let squares = 0;
    for (let t = 0; t < n; t++) {
      const excess = sample[t] - mean;
      if (branchFree) squares += 0.5 * excess * (excess - Math.abs(excess));
      else if (excess < 0) squares += excess * excess;
    }
    total += Math.sqrt(squares / n);
    totalSquares += squares / n;
  }
  return Math.sqrt((totalSquares - (total * total) / replicates) / (replicates - 1));
}

function baseline(panel: Panel, branchFree: boolean): number[] {
  const observed = (name: string): Float64Array => panel.column(name).filter((value) => !Number.isNaN(value));
  return panel.names.map((name) => javaScriptBootstrap(observed(name), 1000, branchFree));
}

export async function run(): Promise<void> {
  const size = { assets: 1000, periods: 240 };
  const longer = { ...size, periods: 2400 };
  heading(`Standard errors: ${size.assets} assets × ${size.periods} periods, 1,000 replicates`);
  const panel = Panel.wrap(makeReturns(size), size);
  const long = Panel.wrap(makeReturns(longer), longer);
  // Two bootstraps of 1,000 replicates differ by about 3% through their draws, so 15% is five standard deviations.
  agree("BOOTiid", standardErrors(panel, { methods: ["BOOTiid"] }).BOOTiid, baseline(panel, false), 0.15);
  const t = await race(
    {
      "plain bootstrap": () => baseline(panel, false),
      "branch-free bootstrap": () => baseline(panel, true),
      IFiid: () => standardErrors(panel, { methods: ["IFiid"] }),
      IFcor: () => standardErrors(panel, { methods: ["IFcor"] }),
      BOOTiid: () => standardErrors(panel, { methods: ["BOOTiid"] }),
      confidenceInterval: () => confidenceInterval(panel),
      BOOTcor: () => standardErrors(panel, { methods: ["BOOTcor"] }),
      "IFcor, 2,400 periods": () => standardErrors(long, { methods: ["IFcor"] }),
      "BOOTiid, 2,400 periods": () => standardErrors(long, { methods: ["BOOTiid"] }),
    },
    3,
  );
  printTimes(t, size.assets, "asset");
  report("BOOTiid: speed against the plain bootstrap", t["plain bootstrap"] / t.BOOTiid);
  report("BOOTiid: speed against the branch-free bootstrap", t["branch-free bootstrap"] / t.BOOTiid);
  report("confidenceInterval: time over BOOTiid", t.confidenceInterval / t.BOOTiid);
  report("IFcor: speed against the plain bootstrap", t["plain bootstrap"] / t.IFcor);
  report("IFcor: time at ten times the periods", t["IFcor, 2,400 periods"] / t.IFcor);
  report("BOOTiid: time at ten times the periods", t["BOOTiid, 2,400 periods"] / t.BOOTiid);
}
