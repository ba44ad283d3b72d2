/** Long-only weights that minimise w'Σw over the semicovariance matrix. Run it with `npm run example:matrix`. */
import { createReadStream } from "node:fs";
import { portfolioDownside, semiCovariance } from "downside-risk";
import { readReturns } from "downside-risk/io";
import { solveQP } from "quadprog";

const funds = await readReturns(createReadStream(new URL("synthetic_funds.csv", import.meta.url)), {
  columns: ["Equity", "Credit", "Trend", "Short Volatility"],
});

// "complete" keeps the matrix positive semidefinite. The solver needs that, and no asset that is free of shortfalls.
const { assets, names, data } = semiCovariance(funds, { mar: 0, overlap: "complete" });

/** quadprog counts from 1 and ignores entry 0. */
function fromOne<T>(length: number, entry: (i: number) => T): T[] {
  return Array.from({ length: length + 1 }, (_, i) => entry(Math.max(i - 1, 0)));
}

// The first constraint is an equality: the weights add up to 1. The others keep each weight at 0 or more.
const { solution, message } = solveQP(
  fromOne(assets, (i) => fromOne(assets, (j) => data[i * assets + j])),
  fromOne(assets, () => 0),
  fromOne(assets, (i) => fromOne(assets + 1, (constraint) => (constraint === 0 || constraint === i + 1 ? 1 : 0))),
  fromOne(assets + 1, (constraint) => (constraint === 0 ? 1 : 0)),
  1,
);
if (message) throw new Error(message);
const weights = solution.slice(1).map((weight) => Math.max(weight, 0));

function describe(title: string, held: number[]): void {
  const approximate = data.reduce((sum, entry, k) => sum + entry * held[Math.floor(k / assets)] * held[k % assets], 0);
  const exact = portfolioDownside(funds, held);
  const percent = (value: number): string => `${(100 * value).toFixed(3)}%`.padStart(8);
  console.log(
    `\n${title}\n  downside deviation: ${percent(Math.sqrt(approximate))} by the matrix, ${percent(exact.downsideDeviation)} exact`,
  );
  for (const [i, name] of names.entries()) {
    console.log(`  ${name.padEnd(18)} weight ${percent(held[i])}   contribution ${percent(exact.contributions[i])}`);
  }
}

describe("Minimum semivariance", weights);
describe(
  "Equal weights",
  names.map(() => 1 / assets),
);
