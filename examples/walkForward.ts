/** Chooses the weights with the least downside deviation, and sees how they fare afterwards. Run it with `npm run example:portfolio`. */
import { optimalPortfolio, Panel, portfolioDownside } from "downside-risk";
import { makeMarket } from "../bench/data.js";

const YEAR = 252;
const size = { assets: 200, periods: 15 * YEAR };
const market = Panel.wrap(makeMarket(size), size);

function years(first: number, count: number): Panel {
  return Panel.fromColumns(
    market.names.map((name) => market.column(name).subarray(first * YEAR, (first + count) * YEAR)),
  );
}

const rootMeanSquare = (values: number[]): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;

const options = { periodsPerYear: YEAR };
const held = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14];
const riskAfter = (year: number, weights: Float64Array): number =>
  portfolioDownside(years(year, 1), weights, options).downsideDeviation;

console.log("Yearly downside deviation of 200 generated assets, with new weights for each of ten years");
for (const [name, minWeight] of [
  ["long only", 0],
  ["shorts allowed", -1],
] as const) {
  for (const history of [1, 2, 5]) {
    const chosen = held.map((year) => optimalPortfolio(years(year - history, history), { ...options, minWeight }));
    const within = rootMeanSquare(chosen.map(({ downsideDeviation }) => downsideDeviation));
    const after = rootMeanSquare(chosen.map(({ weights }, i) => riskAfter(held[i], weights)));
    console.log(
      `  ${name}, from ${history} y: ${percent(within)} within the sample, ${percent(after)} in the year after`,
    );
  }
}
const equal = new Float64Array(size.assets).fill(1 / size.assets);
console.log(`  equal weights: ${percent(rootMeanSquare(held.map((year) => riskAfter(year, equal))))}`);
