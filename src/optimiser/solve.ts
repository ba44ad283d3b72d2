/** From a problem to the weights of its portfolios. */
import { DownsideRiskError } from "../errors.js";
import { greatestOf } from "../lists.js";
import { asOption, joined, msg, wordingOf } from "../message.js";
import { FeasibleSet, infeasible, LimitConflict, SUBJECTS, shownAbove } from "./feasibleSet.js";
import { guessWeights } from "./guess.js";
import type { Goal, Problem } from "./problem.js";
import { Search } from "./search.js";
import type { Semivariance } from "./semivariance.js";
import { dot } from "./vectors.js";

/** What all problems on the same returns share. */
export interface Market {
  semivariance: Semivariance;
  expected: Float64Array;
  /** Each expected return less the risk-free rate. */
  excess: Float64Array;
  riskFree: number;
  perYear: number;
}

/** Solves the problem, starting from the assets with the least of `favoured`. */
function* solveFrom(
  favoured: Float64Array,
  problem: Problem,
  { semivariance, expected, excess, riskFree, perYear }: Market,
): Generator<Float64Array> {
  const { goal, budget } = problem;
  const guess = guessWeights(problem, expected, semivariance.over(undefined));
  const feasible = new FeasibleSet(problem, expected, favoured, guess);
  const search = new Search(feasible, semivariance.over(feasible.segments.owners));
  if (goal.kind === "frontier") for (const point of search.frontier(goal.points)) yield feasible.weightsAt(point);
  else if (goal.kind === "minRisk") yield feasible.weightsAt(search.minRisk());
  else if (goal.kind === "maxSortino")
    yield feasible.weightsAt(search.maxSortino(feasible.bySegment(excess), riskFree * budget));
  else yield feasible.weightsAt(search.maxReturn(goal.maxRisk, semivariance.unit / Math.sqrt(perYear)));
}

/** Solves within finite, moderate bounds. If rounding stalls the search, it tries once more from another start. */
function* solveInBox(problem: Problem, market: Market): Generator<Float64Array> {
  const { shortfalls } = market.semivariance;
  let found = 0;
  try {
    for (const weights of solveFrom(shortfalls, problem, market)) {
      found++;
      yield weights;
    }
  } catch (error) {
    if ((error as DownsideRiskError).code !== "NOT_CONVERGED") throw error;
    const reversed = shortfalls.map((size) => -size);
    yield* [...solveFrom(reversed, problem, market)].slice(found);
  }
}

const isInfeasible = (error: unknown): error is DownsideRiskError =>
  error instanceof DownsideRiskError && error.code === "INFEASIBLE";

/** As multiples of the budget: the first box, how each grows, and the sizes past which a bound is none and a weight has no limit. */
const BOX = { first: 100, growth: 100, widestBound: 1e12, widestOpen: 1e8, flatRatio: 1e6 };
/** The least changes that count: of the objective in a wider box, of a riskless return, and of the leverage needed. */
const PRECISION = { objective: 1e-9, risklessReturn: 1e-6, leverage: 1e-4 };

function unbounded({ kind }: Goal): DownsideRiskError {
  const aim = {
    minRisk: "The risk falls",
    maxSortino: "The Sortino ratio rises",
    maxReturn: "The return rises",
    frontier: "The return rises",
  }[kind];
  return new DownsideRiskError(
    "UNBOUNDED",
    msg`The problem is unbounded. ${aim} as the weights grow, and no end is in sight. Bound them with ${asOption("minWeight")}, ${asOption("maxWeight")} or ${asOption("maxGross")}.`,
  );
}

/** The objective of a goal at some weights. Less is better. */
function meritOf(weights: Float64Array, { kind }: Goal, { semivariance, expected, excess }: Market): number {
  if (kind === "maxReturn" || kind === "frontier") return -dot(expected, weights);
  const deviation = semivariance.deviationOf(weights);
  return kind === "minRisk" ? deviation : deviation / dot(excess, weights);
}

/**
 * Wide bounds would let a search pass through huge weights, whose rounding swamps the answer. So it starts in a narrow
 * box, which grows only while the answer presses against it and gains by more room.
 */
function* solveInBoxes(problem: Problem, market: Market): Generator<Float64Array> {
  const { minWeights, maxWeights, budget, goal } = problem;
  const unit = Math.max(1, Math.abs(budget));
  let best: { points: Float64Array[]; merit: number } | undefined;
  let lowest: Float64Array | undefined;
  for (let size = BOX.first * unit; ; size *= BOX.growth) {
    const lower = minWeights.map((least, asset) => Math.max(least, Math.min(maxWeights[asset], 0) - size));
    const upper = maxWeights.map((most, asset) => Math.min(most, Math.max(minWeights[asset], 0) + size));
    const cut = [
      ...minWeights.filter((least, asset) => least < lower[asset]),
      ...maxWeights.filter((most, asset) => most > upper[asset]),
    ];
    const boxed = solveInBox({ ...problem, minWeights: lower, maxWeights: upper }, market);
    if (cut.length === 0 && !best) return yield* boxed;
    const isOpen = cut.length > 0 && cut.every((bound) => Math.abs(bound) > BOX.widestBound * unit);
    const isLast = isOpen && size >= BOX.widestOpen * unit;
    let points: Float64Array[];
    try {
      points = [...boxed];
    } catch (error) {
      if (isInfeasible(error) && cut.length > 0 && !isLast) continue;
      // A ratio that only nears its highest value flattens out, until rounding stalls the search.
      const isWide = isOpen && size >= BOX.flatRatio * unit;
      if (goal.kind === "maxSortino" && best && isWide) throw unbounded(goal);
      throw error;
    }
    const nearsFloor = (weight: number, i: number): boolean => lower[i] > minWeights[i] && weight < lower[i] + size / 2;
    const nearsCap = (weight: number, i: number): boolean => upper[i] < maxWeights[i] && weight > upper[i] - size / 2;
    const presses = (weights: Float64Array): boolean => weights.some(nearsFloor) || weights.some(nearsCap);
    if (goal.kind === "frontier" && !presses(points[0])) lowest ??= points[0];
    const merit = meritOf(points[points.length - 1], goal, market);
    const gains = !best || merit < best.merit - PRECISION.objective * Math.abs(best.merit);
    if (gains) best = { points, merit };
    const isRiskless = merit === 0 && (goal.kind === "minRisk" || goal.kind === "maxSortino");
    const isSettled = !gains || isRiskless || !points.some(presses);
    if (best && isSettled) {
      const [first, ...others] = best.points;
      // A frontier's first point is more exact from a narrow box, unless the room gives a riskless one more return.
      const isHigher =
        lowest &&
        market.semivariance.deviationOf(first) === 0 &&
        dot(market.expected, first) >
          dot(market.expected, lowest) + PRECISION.risklessReturn * greatestOf(market.expected, Math.abs);
      return yield* [lowest && !isHigher ? lowest : first, ...others];
    }
    if (isLast) throw unbounded(goal);
  }
}

/** The least value of a limit under which the goal can be met, by bisection. Undefined if there is none. */
function leastLimit(problem: Problem, index: number, market: Market): number | undefined {
  const { from, most } = problem.limits[index];
  const usedUnder = (limit: number): number | undefined => {
    const limits = problem.limits.with(index, { ...problem.limits[index], most: limit });
    try {
      const [weights] = solveInBoxes({ ...problem, limits }, market);
      return weights.reduce((sum, weight, asset) => sum + Math.abs(weight - from[asset]), 0);
    } catch (error) {
      if (error instanceof DownsideRiskError) return undefined;
      throw error;
    }
  };
  let low = most;
  let high = usedUnder(1000 * Math.max(1, most));
  for (let round = 0; high !== undefined && high - low > PRECISION.leverage * high && round < 40; round++) {
    const middle: number = (low + high) / 2;
    if (usedUnder(middle) === undefined) low = middle;
    else high = middle;
  }
  return high;
}

export function* solve(problem: Problem, market: Market): Generator<Float64Array> {
  try {
    yield* solveInBoxes(problem, market);
  } catch (error) {
    if (!isInfeasible(error) || error instanceof LimitConflict) throw error;
    const ways = problem.limits.flatMap(({ option }, i) => {
      const enough = leastLimit(problem, i, market);
      return enough === undefined
        ? []
        : [
            msg` ${SUBJECTS[option]} stands in the way: a ${asOption(option)} of ${shownAbove(enough)} would be enough.`,
          ];
    });
    throw infeasible(joined([wordingOf(error), ...ways], ""));
  }
}
