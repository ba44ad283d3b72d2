import { efficientFrontier, optimalPortfolio, Panel, portfolioDownside } from "downside-risk";
import { makeMarket } from "./data.js";
import { agree, heading, printTimes, race, report } from "./harness.js";
import { solveWithScs } from "./scs.js";

export async function run(): Promise<void> {
  heading("Optimal portfolios: 2,520 periods of a market with sectors and heavy tails");
  const [panel, large] = [500, 5000]
    .map((assets) => ({ assets, periods: 2520 }))
    .map((size) => Panel.wrap(makeMarket(size), size));
  const each = <Value>(value: (asset: number) => Value): Value[] => panel.names.map((_, asset) => value(asset));
  const constraints = Array.from({ length: 10 }, (_, sector) => ({
    weights: each((asset) => +(asset % 10 === sector)),
    min: 0.05,
    max: 0.12,
  }));
  const shorts = { minWeight: -1, constraints };
  const t = await race(
    {
      "long only": () => optimalPortfolio(panel),
      "highest Sortino ratio": () => optimalPortfolio(panel, { objective: "maxSortino" }),
      "shorts and ten groups": () => optimalPortfolio(panel, shorts),
      "frontier of 25 points": () => efficientFrontier(panel),
      "5,000 assets": () => optimalPortfolio(large),
    },
    5,
  );
  printTimes(t);
  report("highest Sortino ratio over least risk", t["highest Sortino ratio"] / t["long only"], { most: 2 });
  report("frontier over one solve", t["frontier of 25 points"] / t["long only"], { most: 10 });
  report("5,000 over 500 assets", t["5,000 assets"] / t["long only"], { most: 15 });

  for (const [name, options, least] of [
    ["long only", { minWeight: 0, constraints: [] }, 200],
    ["shorts and ten groups", shorts, 20],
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
    report(`${name}: speed against SCS`, ms / t[name], { least });
  }
}
