import { efficientFrontier, optimalPortfolio, Panel, portfolioDownside } from "downside-risk";
import { makeMarket } from "./data.js";
import { agree, heading, printTimes, race, report } from "./harness.js";
import { LAST_RELEASE, releasedLibrary } from "./releases.js";
import { solveWithScs } from "./scs.js";

export async function run(): Promise<void> {
  heading("Optimal portfolios: 2,520 periods of a market with sectors and heavy tails");
  const [panel, middle, large] = [500, 2000, 5000]
    .map((assets) => ({ assets, periods: 2520 }))
    .map((size) => Panel.wrap(makeMarket(size), size));
  const each = <Value>(value: (asset: number) => Value): Value[] => panel.names.map((_, asset) => value(asset));
  const constraints = Array.from({ length: 10 }, (_, sector) => ({
    weights: each((asset) => +(asset % 10 === sector)),
    min: 0.05,
    max: 0.12,
  }));
  const shorts = { minWeight: -1, constraints };
  const narrow = { minWeight: -0.05, maxWeight: 0.05 };
  const t = await race(
    {
      "long only": () => optimalPortfolio(panel),
      "highest Sortino ratio": () => optimalPortfolio(panel, { objective: "maxSortino" }),
      "shorts and ten groups": () => optimalPortfolio(panel, shorts),
      "turnover limit": () => optimalPortfolio(panel, { current: each(() => 1 / 500), maxTurnover: 0.5 }),
      "2,000 assets": () => optimalPortfolio(middle),
      "2,000 assets within ±5%": () => optimalPortfolio(middle, narrow),
      "the same around the mean": () => optimalPortfolio(middle, { ...narrow, mar: "mean" }),
      "frontier of 25 points": () => efficientFrontier(panel),
      "5,000 assets": () => optimalPortfolio(large),
    },
    5,
  );
  printTimes(t);
  report("highest Sortino ratio over least risk", t["highest Sortino ratio"] / t["long only"]);
  report("shorts and ten groups over long only", t["shorts and ten groups"] / t["long only"]);
  report("a turnover limit over long only", t["turnover limit"] / t["long only"]);
  report("2,000 assets: ±5% over long only", t["2,000 assets within ±5%"] / t["2,000 assets"]);
  report("the same around the mean", t["the same around the mean"] / t["2,000 assets"]);
  const release = await releasedLibrary(LAST_RELEASE);
  if (release) {
    const old = release.Panel.wrap(panel.data, { assets: 500, periods: 2520 });
    const both = await race({ now: () => optimalPortfolio(panel), before: () => release.optimalPortfolio(old) });
    report("long only over the last release", both.now / both.before);
  }
  report("frontier over one solve", t["frontier of 25 points"] / t["long only"]);
  report("5,000 over 500 assets", t["5,000 assets"] / t["long only"]);

  for (const [name, options] of [
    ["long only", { minWeight: 0, constraints: [] }],
    ["shorts and ten groups", shorts],
  ] as const) {
    const general = {
      excess: each((asset) => panel.column(asset)),
      expected: each(() => 0),
      minWeight: each(() => options.minWeight),
      maxWeight: each(() => 1),
    };
    const { weights, ms } = await solveWithScs({ ...general, constraints: [...options.constraints] }, 1e-8);
    agree(
      name,
      [portfolioDownside(panel, weights).downsideDeviation],
      [optimalPortfolio(panel, options).downsideDeviation],
      1e-6,
    );
    printTimes({ [`SCS, ${name}`]: ms });
    report(`${name}: speed against SCS`, ms / t[name]);
  }
}
