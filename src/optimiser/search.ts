/** Each goal, as one descent or as several along the expected return. A point holds all variables of the polytope. */

import { greatestOf } from "../lists.js";
import { asName, msg } from "../message.js";
import { descend, notConverged } from "./descend.js";
import { type FeasibleSet, infeasible, shown } from "./feasibleSet.js";
import type { Iterate } from "./iterate.js";
import type { Semivariance } from "./semivariance.js";
import { RISK_LIMIT, ROUNDING, ROUNDING_SHARE, SUM_ROUNDING } from "./tolerances.js";
import { dot } from "./vectors.js";

/** A step under this size is short. It is in units of the spread between the assets' expected returns. */
const SHORT_STEP = 1e-7;
/** A long Newton step stops this share short of its aim, because a slope has few sure digits. */
const DAMPING = 1e-4;
/** Bisection ends when the expected return is known to this share. */
const RETURN_PRECISION = 1e-9;
/** How far the target is raised, as a share of the exposure, so that a riskless point stays riskless after rounding. */
const RISKLESS_MARGIN = 1e-7;
/** A Sortino ratio is trusted only where the gain is this many times the rounding in the risk. */
const TRUSTED_GAIN = { times: 1000, leastRounding: 1e-16 };

const isNearlyRiskless = ({ iterate }: Solution): boolean => iterate.isNearlyRiskless;

const isWithin = (limit: number, { deviation, iterate }: Solution): boolean =>
  iterate.isRiskless ||
  deviation <= Math.max(limit, (ROUNDING_SHARE * iterate.exposure) / 2 + 16 * iterate.weightRounding);

interface Solution {
  point: Float64Array;
  /** In the unit of the semivariance. */
  deviation: number;
  /** The variable of the expected return, and the slope of the least deviation along it, or 0 where that is not known. */
  level: number;
  slope: number;
  iterate: Iterate;
}

export class Search {
  readonly #feasible: FeasibleSet;
  readonly #semivariance: Semivariance;

  constructor(feasible: FeasibleSet, semivariance: Semivariance) {
    this.#feasible = feasible;
    this.#semivariance = semivariance;
  }

  #descend(gains?: Float64Array): Solution {
    const { polytope, returnVariable } = this.#feasible;
    const iterate = descend(polytope, this.#semivariance, gains);
    const { deviation } = iterate;
    const slope = iterate.isRiskless ? 0 : polytope.reduced(iterate.gradient, returnVariable) / deviation;
    return { point: polytope.values.slice(), deviation, level: polytope.values[returnVariable], slope, iterate };
  }

  /**
   * Moves a nearly riskless point inside the riskless portfolios, by aiming just above the target, so that its risk is
   * 0.
   */
  #pastTheEdge(found: Solution): Float64Array {
    const { point, deviation, iterate } = found;
    const semivariance = this.#semivariance;
    const { values } = this.#feasible.polytope;
    if (deviation === 0 || !isNearlyRiskless(found)) return point;
    semivariance.margin = RISKLESS_MARGIN * iterate.exposure;
    try {
      this.#descend();
    } catch {
      // The point that is at hand has been proved already.
    }
    semivariance.margin = 0;
    if (semivariance.valueOf(semivariance.excessOf(values)) > 0) values.set(point);
    return values.slice();
  }

  /** The least risk at an expected return between those of two points. Their blend meets the constraints, and is near. */
  #between(left: Solution, right: Solution, level: number): Solution {
    const share = (level - left.level) / (right.level - left.level);
    this.#feasible.polytope.values.set(left.point.map((value, j) => value + share * (right.point[j] - value)));
    this.#feasible.holdReturn();
    return this.#descend();
  }

  #highestReturn(): Solution {
    this.#feasible.raiseReturn(Infinity);
    this.#feasible.holdReturn();
    return this.#descend();
  }

  /**
   * Steps back from a nearly riskless point towards `safe`, until its deviation is within the limit or is only
   * rounding.
   */
  #retreat(limit: number, safe: Solution, near: Solution, right: Solution): Solution {
    const slope = Math.max(right.slope, right.deviation / (right.level - near.level + ROUNDING));
    let latest = near;
    let beyond = near;
    for (let back = (1.01 * (near.deviation - limit)) / slope; !isWithin(limit, latest); back *= 4) {
      beyond = latest;
      latest = back > 0 && near.level - back > safe.level ? this.#between(safe, near, near.level - back) : safe;
      if (latest === safe) break;
    }
    // Where the risk rises very slowly, the last step back was long, and has given up return.
    for (
      let round = 0;
      round < 60 && beyond.level - latest.level > RETURN_PRECISION * Math.abs(latest.level) + ROUNDING;
      round++
    ) {
      const middle = this.#between(latest, beyond, (latest.level + beyond.level) / 2);
      if (isWithin(limit, middle)) latest = middle;
      else beyond = middle;
    }
    return latest;
  }

  /**
   * The highest return within a deviation. The least deviation is convex in the return, so Newton's method from above
   * never passes that point. Where such a step arrives at no risk, it has found the best riskless portfolio.
   */
  #reaching(limit: number, least: Solution, highest: Solution): Solution {
    if (isWithin(limit, highest)) return highest;
    let safe = least;
    let left = least;
    let right = highest;
    for (let round = 0; round < 200; round++) {
      const tolerance = Math.min(RISK_LIMIT.searched * limit + ROUNDING * right.iterate.exposure, limit);
      const step = (right.deviation - limit + tolerance / 2) / right.slope;
      // Only a short step is exact enough to end the search.
      const isShort = step > 0 && step <= SHORT_STEP * (1 + Math.abs(right.level));
      const aimed = right.level - (isShort ? step : step * (1 - DAMPING));
      const isAtLeft = (level: number, nearness: number): boolean =>
        level - left.level <= nearness * (1 + Math.abs(level));
      if (isAtLeft(right.level, ROUNDING) || (isShort && isAtLeft(aimed, SUM_ROUNDING)))
        return this.#retreat(limit, safe, left, right);
      // At a corner the slope is only one of many, so every fourth step halves the bracket.
      const isInBracket = aimed > left.level && aimed < right.level;
      const isNewton = isInBracket && (isShort || round % 4 !== 3);
      const latest = this.#between(left, right, isNewton ? aimed : (left.level + right.level) / 2);
      if (latest.deviation > limit && !isNearlyRiskless(latest)) right = latest;
      else left = latest;
      if (latest === left && isNewton && isShort) return this.#retreat(limit, safe, latest, right);
      if (isWithin(limit, latest)) safe = latest;
    }
    throw notConverged();
  }

  minRisk(): Float64Array {
    return this.#pastTheEdge(this.#descend());
  }

  /** A deviation in the unit of the result, times `unit`, is one in the unit of the semivariance. */
  maxReturn(maxRisk: number, unit: number): Float64Array {
    const least = this.#descend();
    if (!isWithin(maxRisk * unit * (1 + RISK_LIMIT.feasible), least) && !isNearlyRiskless(least)) {
      throw infeasible(
        msg`The downside deviation can be at least ${shown(least.deviation / unit)}, but ${asName("maxRisk")} asks for ${maxRisk}.`,
      );
    }
    const aimed = maxRisk * unit * (1 - 2 * RISK_LIMIT.searched);
    return this.#reaching(Math.max(aimed, least.deviation), least, this.#highestReturn()).point;
  }

  /** `excess` is each expected return less the risk-free rate, which a portfolio earns on its whole budget as `hurdle`. */
  maxSortino(excess: Float64Array, hurdle: number): Float64Array {
    const { values } = this.#feasible.polytope;
    const largest = greatestOf(excess, Math.abs);
    this.#feasible.raiseReturn(hurdle + largest / 4);
    if (!(dot(excess, values) > ROUNDING_SHARE * largest)) {
      throw infeasible(
        msg`No portfolio earns more than the risk-free rate: the expected return can be at most ${shown(hurdle + dot(excess, values))}, against ${shown(hurdle)}. A negative Sortino ratio rises with risk, so it has no useful maximum. Lower ${asName("riskFree")}, or use the objective "minRisk".`,
      );
    }
    const found = this.#descend(excess.map((value) => value / largest));
    if (!isNearlyRiskless(found)) return found.point;
    // Beside a portfolio with neither risk nor gain, a ratio is one rounding over another.
    const rounding = Math.max(found.deviation, found.iterate.riskFloor, TRUSTED_GAIN.leastRounding);
    if (!(found.iterate.gain > TRUSTED_GAIN.times * rounding)) throw notConverged();
    this.#feasible.requireReturn(hurdle + dot(excess, values) / 2);
    return this.#pastTheEdge(found);
  }

  *frontier(points: number): Generator<Float64Array> {
    const any = this.#descend();
    const highest = this.#highestReturn();
    // Of many portfolios without risk, only the one with the highest return is efficient.
    const least = isNearlyRiskless(any) ? this.#reaching(any.deviation, any, highest) : any;
    let latest = least;
    for (let i = 0; i < points - 1; i++) {
      const level = least.level + ((highest.level - least.level) * i) / (points - 1);
      if (level > latest.level && highest.level - level > SUM_ROUNDING) latest = this.#between(latest, highest, level);
      yield latest.point;
    }
    yield highest.point;
  }
}
