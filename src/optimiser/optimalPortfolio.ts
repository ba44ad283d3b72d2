import { byColumns } from "../data/byColumns.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import { meanOfPresent } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget } from "../data/target.js";
import { DownsideRiskError } from "../errors.js";
import { whole } from "../operation.js";
import { findCentres } from "../portfolio/centres.js";
import { exposureOf } from "../portfolio/exposure.js";
import { downsideOf, type PortfolioDownside } from "../portfolio/portfolioDownside.js";
import { commonFrequency } from "../series/frequency.js";
import {
  type FrontierOptions,
  type OptimalOptions,
  type Problem,
  readFrontierProblem,
  readOptimalProblem,
} from "./problem.js";
import { dot, Region } from "./region.js";
import { Search } from "./search.js";
import { Semivariance } from "./semivariance.js";

export interface OptimalPortfolio<Value> extends PortfolioDownside<Value> {
  weights: Value;
  expectedReturn: number;
  /** Σ weight·(expected return − riskFree), over the downside deviation. */
  sortinoRatio: number;
}

/** One portfolio, or those of a frontier. `onPoint` hears of each as it is found. */
function solve(
  table: Table,
  problem: Problem,
  onPoint?: (done: number, total: number) => void,
): OptimalPortfolio<Float64Array>[] {
  const { goal, target, budget } = problem;
  const centres = findCentres(table, target, new Float64Array(table.frame.assets).fill(1));
  if (centres.series.every(Number.isNaN)) {
    throw new DownsideRiskError(
      "MISSING_VALUE",
      "There is no complete period, in which every asset has a return and a target. Drop the assets with the shortest histories.",
    );
  }
  const perYear = problem.periodsPerYear === "auto" ? commonFrequency(table, centres.series) : problem.periodsPerYear;
  const semivariance = new Semivariance(byColumns(table), centres);
  const expected = problem.expectedReturns ?? semivariance.means.map((mean) => mean * perYear);
  const riskFree = problem.riskFree ?? (fixedTarget(target, 0) + meanOfPresent(centres.series)) * perYear;
  // Cash that is the target must not seem to beat it by rounding.
  const excess = expected.map((value) =>
    Math.abs(value - riskFree) > 1e-13 * Math.abs(riskFree) ? value - riskFree : 0,
  );
  const region = new Region(table, problem, expected, semivariance.shortfalls);
  const search = new Search(region, semivariance);

  function pointsOf(): Iterable<Float64Array> {
    if (goal.kind === "frontier") return search.frontier(goal.points);
    if (goal.kind === "maxSortino") return [search.maxSortino(excess, riskFree * budget)];
    return [
      goal.kind === "minRisk"
        ? search.minRisk(goal.minReturn)
        : search.maxReturn(goal.maxRisk, semivariance.unit / Math.sqrt(perYear)),
    ];
  }

  return Array.from(pointsOf(), (point, i) => {
    const weights = region.weightsAt(point);
    const { downsideDeviation, contributions, observations } = downsideOf(
      table,
      exposureOf(table, centres, weights, true),
      weights,
      perYear,
    );
    onPoint?.(i + 1, goal.kind === "frontier" ? goal.points : 1);
    return {
      weights,
      downsideDeviation,
      expectedReturn: dot(expected, weights),
      sortinoRatio: dot(excess, weights) / downsideDeviation,
      contributions,
      observations,
    };
  });
}

function shapeOptimum(table: Table, found: OptimalPortfolio<Float64Array>): OptimalPortfolio<unknown> {
  const [weights, contributions] = [found.weights, found.contributions].map((values) => perAsset(table, values));
  return { ...found, weights, contributions };
}

/**
 * The weights with the least downside deviation, the highest return or the highest Sortino ratio, over the periods that
 * all assets have. The risk is that of `portfolioDownside`, and the answer is proved optimal before it is returned.
 *
 * @example
 * optimalPortfolio({ a: [-0.1, 0.1], b: [0.1, -0.1] }).weights; // { a: 0.5, b: 0.5 }
 */
export const optimalPortfolio: <T>(returns: Input<T>, options?: OptimalOptions) => OptimalPortfolio<PerAsset<T>> =
  /* @__PURE__ */ whole<Problem, OptimalPortfolio<Float64Array>[]>({
    name: "optimalPortfolio",
    read: readOptimalProblem,
    compute: solve,
    shape: (table, _problem, [found]) => shapeOptimum(table, found),
  });

/**
 * Optimal portfolios at evenly spaced expected returns, from the least risk to the highest return.
 *
 * @example
 * efficientFrontier({ a: [-0.1, 0.3], b: [0.01, 0.01] }, { points: 3 }).at(-1).weights; // { a: 1, b: 0 }
 */
export const efficientFrontier: <T>(returns: Input<T>, options?: FrontierOptions) => OptimalPortfolio<PerAsset<T>>[] =
  /* @__PURE__ */ whole<Problem, OptimalPortfolio<Float64Array>[]>({
    name: "efficientFrontier",
    read: readFrontierProblem,
    compute: solve,
    shape: (table, _problem, points) => points.map((found) => shapeOptimum(table, found)),
  });
