import { byColumns } from "../data/byColumns.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import { meanOfPresent } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget } from "../data/target.js";
import { DownsideRiskError } from "../errors.js";
import { asName, msg } from "../message.js";
import { whole } from "../operation.js";
import { findCentres } from "../portfolio/centres.js";
import { downsideOf, type PortfolioDownside } from "../portfolio/portfolioDownside.js";
import { commonFrequency } from "../series/frequency.js";
import { notConverged } from "./descend.js";
import { infeasible } from "./feasibleSet.js";
import {
  type FrontierOptions,
  type OptimalOptions,
  type Problem,
  readFrontierProblem,
  readOptimalProblem,
} from "./problem.js";
import { Semivariance } from "./semivariance.js";
import { solve } from "./solve.js";
import { RISK_LIMIT, ROUNDING_SHARE, SUM_ROUNDING } from "./tolerances.js";
import { dot } from "./vectors.js";

export interface OptimalPortfolio<Value> extends PortfolioDownside<Value> {
  weights: Value;
  expectedReturn: number;
  /** Σ weight·(expected return − riskFree), over the downside deviation. */
  sortinoRatio: number;
}

/** One portfolio, or those of a frontier. `onPoint` hears of each as it is found. */
function portfoliosOf(
  table: Table,
  problem: Problem,
  onPoint?: (done: number, total: number) => void,
): OptimalPortfolio<Float64Array>[] {
  const { goal, target, minWeights, maxWeights } = problem;
  const crossed = minWeights.findIndex((least, asset) => least > maxWeights[asset]);
  if (crossed >= 0)
    throw infeasible(
      msg`For ${table.describeAsset(crossed)}, ${asName("minWeight")} (${minWeights[crossed]}) is above ${asName("maxWeight")} (${maxWeights[crossed]}).`,
    );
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
    Math.abs(value - riskFree) > SUM_ROUNDING * Math.abs(riskFree) ? value - riskFree : 0,
  );
  const market = { semivariance, expected, excess, riskFree, perYear };

  return Array.from(solve(problem, market), (weights, i) => {
    const isRiskless = semivariance.deviationOf(weights) === 0;
    const found = downsideOf(table, centres, weights, perYear, { isChecked: true, isRiskless });
    if (goal.kind === "maxReturn" && found.downsideDeviation > goal.maxRisk * (1 + RISK_LIMIT.promised))
      throw notConverged();
    onPoint?.(i + 1, goal.kind === "frontier" ? goal.points : 1);
    const gain = dot(excess, weights);
    const isRounding =
      isRiskless && Math.abs(gain) <= ROUNDING_SHARE * dot(excess.map(Math.abs), weights.map(Math.abs));
    const { downsideDeviation, contributions, observations } = found;
    return {
      weights,
      downsideDeviation,
      expectedReturn: dot(expected, weights),
      sortinoRatio: (isRounding ? 0 : gain) / downsideDeviation,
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
 * @throws {DownsideRiskError} INFEASIBLE, UNBOUNDED or NOT_CONVERGED if there is no proved answer.
 * @example optimalPortfolio({ a: [-0.1, 0.1], b: [0.1, -0.1] }).weights; // { a: 0.5, b: 0.5 }
 */
export const optimalPortfolio: <T>(returns: Input<T>, options?: OptimalOptions) => OptimalPortfolio<PerAsset<T>> =
  /* @__PURE__ */ whole<Problem, OptimalPortfolio<Float64Array>[]>({
    name: "optimalPortfolio",
    read: readOptimalProblem,
    compute: portfoliosOf,
    shape: (table, _problem, [found]) => shapeOptimum(table, found),
  });

/**
 * Optimal portfolios at evenly spaced expected returns, from the least risk to the highest return.
 * @throws {DownsideRiskError} INFEASIBLE, UNBOUNDED or NOT_CONVERGED if there is no proved answer.
 * @example efficientFrontier({ a: [-0.1, 0.3], b: [0.01, 0.01] }, { points: 3 }).at(-1).weights; // { a: 1, b: 0 }
 */
export const efficientFrontier: <T>(returns: Input<T>, options?: FrontierOptions) => OptimalPortfolio<PerAsset<T>>[] =
  /* @__PURE__ */ whole<Problem, OptimalPortfolio<Float64Array>[]>({
    name: "efficientFrontier",
    read: readFrontierProblem,
    compute: portfoliosOf,
    shape: (table, _problem, points) => points.map((found) => shapeOptimum(table, found)),
  });
