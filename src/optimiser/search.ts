/** Each goal, as one descent or as several along the expected return. A point holds all variables of the polytope. */
import { descend, notConverged } from "./descend.js";
import { dot, infeasible, type Region, shown } from "./region.js";
import type { Semivariance } from "./semivariance.js";
import type { Standing } from "./standing.js";

interface Found {
  point: Float64Array;
  /** In the unit of the semivariance. */
  deviation: number;
  /** The variable of the expected return, and the slope of the least deviation along it, or 0 where that is not known. */
  level: number;
  slope: number;
  standing: Standing;
}

export class Search {
  readonly #region: Region;
  readonly #semivariance: Semivariance;

  constructor(region: Region, semivariance: Semivariance) {
    this.#region = region;
    this.#semivariance = semivariance;
  }

  #descend(gains?: Float64Array): Found {
    const { polytope, returnVariable } = this.#region;
    const standing = descend(polytope, this.#semivariance, gains);
    const deviation = Math.sqrt(2 * standing.risk);
    const slope = standing.isRiskless ? 0 : polytope.reduced(standing.gradient, returnVariable) / deviation;
    return { point: polytope.values.slice(), deviation, level: polytope.values[returnVariable], slope, standing };
  }

  /** A descent stops on the edge of the portfolios without risk. Aiming a hair above the target makes that risk exactly 0. */
  #pastTheEdge({ point, deviation, standing }: Found): Float64Array {
    const [semivariance, { values }] = [this.#semivariance, this.#region.polytope];
    if (deviation === 0 || deviation > 1e-9 * standing.exposure) return point;
    semivariance.margin = 1e-7 * standing.exposure;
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
  #between(left: Found, right: Found, level: number): Found {
    const share = (level - left.level) / (right.level - left.level);
    this.#region.polytope.values.set(left.point.map((value, j) => value + share * (right.point[j] - value)));
    this.#region.holdReturn();
    return this.#descend();
  }

  #highestReturn(): Found {
    this.#region.raiseReturn(Infinity);
    this.#region.holdReturn();
    return this.#descend();
  }

  /** Newton's method on the least deviation, which is convex in the return, within a bracket. */
  #reaching(deviation: number, least: Found, highest: Found): Found {
    let [left, right, latest] = [least, highest, highest];
    for (let round = 0; round < 200; round++) {
      const tolerance = 1e-11 * deviation + 1e-12 * latest.standing.exposure;
      const isThere = Math.abs(latest.deviation - deviation) <= tolerance && latest.slope > 0;
      if (isThere || highest.deviation <= deviation + tolerance) return latest;
      if (right.level - left.level <= 1e-14 * (1 + Math.abs(right.level))) return left;
      // At a corner the slope is only one of many, so every fourth step halves the bracket.
      const aimed = right.level - (right.deviation - deviation - tolerance / 2) / right.slope;
      const isInside = aimed > left.level && aimed < right.level && round % 4 !== 3;
      latest = this.#between(left, right, isInside ? aimed : (left.level + right.level) / 2);
      if (latest.deviation > deviation) right = latest;
      else left = latest;
    }
    throw notConverged();
  }

  minRisk(minReturn: number | undefined): Float64Array {
    if (minReturn !== undefined) this.#region.requireReturn(minReturn);
    return this.#pastTheEdge(this.#descend());
  }

  /** A deviation in the unit of the result, times `unit`, is one in the unit of the semivariance. */
  maxReturn(maxRisk: number, unit: number): Float64Array {
    const least = this.#descend();
    if (least.deviation > maxRisk * unit * (1 + 1e-10) + 1e-12 * least.standing.exposure) {
      throw infeasible(
        `The downside deviation can be at least ${shown(least.deviation / unit)}, but maxRisk asks for ${maxRisk}.`,
      );
    }
    const aimed = maxRisk * unit * (1 - 2e-11);
    return this.#reaching(Math.max(aimed, least.deviation), least, this.#highestReturn()).point;
  }

  /** `excess` is each expected return less the risk-free rate, which a portfolio earns on its whole budget as `hurdle`. */
  maxSortino(excess: Float64Array, hurdle: number): Float64Array {
    const { values } = this.#region.polytope;
    const largest = excess.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    this.#region.raiseReturn(hurdle + largest / 4);
    if (!(dot(excess, values) > 1e-12 * largest)) {
      throw infeasible(
        `No portfolio earns more than the risk-free rate: the expected return can be at most ${shown(hurdle + dot(excess, values))}, against ${shown(hurdle)}. A negative Sortino ratio rises with risk, so it has no useful maximum. Lower riskFree, or use the objective "minRisk".`,
      );
    }
    const found = this.#descend(excess.map((value) => value / largest));
    if (found.deviation > 1e-9 * found.standing.exposure) return found.point;
    this.#region.requireReturn(hurdle + dot(excess, values) / 2);
    return this.#pastTheEdge(found);
  }

  *frontier(points: number): Generator<Float64Array> {
    const any = this.#descend();
    const highest = this.#highestReturn();
    // Of many portfolios without risk, only the one with the highest return is efficient.
    const least = any.standing.isRiskless ? this.#reaching(any.deviation, any, highest) : any;
    let latest = least;
    for (let i = 0; i < points - 1; i++) {
      const level = least.level + ((highest.level - least.level) * i) / (points - 1);
      if (level > latest.level && highest.level - level > 1e-13) latest = this.#between(latest, highest, level);
      yield latest.point;
    }
    yield highest.point;
  }
}
