/** Chooses the weights with the least downside deviation, and sees how they fare afterwards. Run it with `npm run example:portfolio`. */
import { downsideSummary, type OptimalOptions, optimalPortfolio, Panel, portfolioReturns } from "downside-risk";
import { makeMarket } from "../bench/data.js";

const YEAR = 252;
const size = { assets: 200, periods: 15 * YEAR };
const market = Panel.wrap(makeMarket(size), size);
const equal = new Float64Array(size.assets).fill(1 / size.assets);

function years(first: number, count: number): Panel {
  return Panel.fromColumns(
    market.names.map((name) => market.column(name).subarray(first * YEAR, (first + count) * YEAR)),
  );
}

const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;

function outOfSample(returns: number[] | Float64Array): string {
  const after = downsideSummary(returns, { measures: ["downsideDeviation", "maxDrawdown"], periodsPerYear: YEAR });
  return `${percent(after.downsideDeviation)} in the year after, with a drawdown of ${percent(after.maxDrawdown)}`;
}

/** Each year it chooses weights from the years before, trading from those that it chose last, and holds them. */
function walk(name: string, history: number, { maxTurnover, ...options }: OptimalOptions): void {
  const returns: number[] = [];
  let current: Float64Array = equal;
  let squares: number = 0;
  for (let year = 5; year < 15; year++) {
    const limit = maxTurnover === undefined ? {} : { current, maxTurnover };
    const chosen = optimalPortfolio(years(year - history, history), { ...options, ...limit, periodsPerYear: YEAR });
    current = chosen.weights;
    squares += chosen.downsideDeviation ** 2;
    returns.push(...portfolioReturns(years(year, 1), current));
  }
  const within = percent(Math.sqrt(squares / 10));
  console.log(`  ${name}, from ${history} y: ${within} within the sample, ${outOfSample(returns)}`);
}

console.log("Yearly downside deviation of 200 generated assets, with new weights for each of ten years");
for (const history of [1, 5]) {
  walk("long only", history, {});
  walk("shorts allowed", history, { minWeight: -1 });
  walk("shorts, and a turnover of 50% a year", history, { minWeight: -1, maxTurnover: 0.5 });
}
console.log(`  equal weights: ${outOfSample(portfolioReturns(years(5, 10), equal))}`);
