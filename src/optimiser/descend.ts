/**
 * Newton's method on the semivariance, which is convex and piecewise quadratic, so no period needs a variable. Each
 * round takes the gradient over all assets, and the Hessian over those that are held or promise most.
 */
import { DownsideRiskError, overLimit } from "../errors.js";
import { grouped } from "../text.js";
import { bestLength } from "./bestLength.js";
import { Iterate } from "./iterate.js";
import type { Polytope } from "./polytope.js";
import { refine } from "./refine.js";
import { netSegments } from "./segments.js";
import type { Semivariance } from "./semivariance.js";
import { solveModel } from "./solveModel.js";
import { Subspace } from "./subspace.js";
import { SUM_ROUNDING } from "./tolerances.js";

const MOST_ROUNDS = 500;
/** After this many rounds, a descent counts as slow, and is refined by gradient steps. */
const QUICK_ROUNDS = 20;
/** With so many free variables, a factor costs more than a dozen gradients. */
const COSTLY_FACTOR = 100;
/** The assets that join the first round. The count doubles whenever most of them stay. */
const FIRST_ENTERING = 32;
const MOST_FIRST_ENTERING = 128;
/** Two matrices of this side take 1 GB. */
const MOST_WORKING = 8000;
/** The duality gap that ends the descent, as a share of the risk, and the one that will do where rounding stalls it. */
const GAP = { aimed: 1e-9, allowed: 1e-7 };
/** A weight this near a bound, as a share of the rounding scale, is moved onto it. */
const SNAP_TO_BOUND = 1e-15;
/** Armijo's condition: a step must deliver this share of the improvement that the quadratic model promised. */
const SUFFICIENT_DECREASE = 0.1;

export function notConverged(): DownsideRiskError {
  return new DownsideRiskError(
    "NOT_CONVERGED",
    "The optimiser could not prove a portfolio optimal. Look for assets or constraints that are nearly alike, or that differ hugely in scale.",
  );
}

/** Pricing: the variables that can improve the risk, steepest first, and a bound on how far the risk can fall. */
function pricingOf(polytope: Polytope, iterate: Iterate, largest: number): { improving: number[]; gap: number } {
  const slopes = polytope.values.map((_, variable) => (polytope.rowOf[variable] < 0 ? iterate.freeSlope(variable) : 0));
  const improving: number[] = [];
  let gap = 0;
  for (let variable = 0; variable < slopes.length; variable++) {
    if (slopes[variable] === 0) continue;
    improving.push(variable);
    gap += Math.abs(slopes[variable]) * Math.min(polytope.room(variable, -slopes[variable]), 100 * largest);
  }
  return { improving: improving.sort((a, b) => Math.abs(slopes[b]) - Math.abs(slopes[a])), gap };
}

/** Moves the polytope's point to the least risk, or with `gains`, to the highest ratio. It throws unless that is proved. */
export function descend(polytope: Polytope, semivariance: Semivariance, gains?: Float64Array): Iterate {
  const { values, lower, upper, assets } = polytope;
  const iterate = new Iterate(
    polytope,
    Float64Array.from(semivariance.owners, (asset) => semivariance.sizes[asset]),
    gains,
  );
  // A superbasic variable is strictly within its bounds. One at 0 counts as at a bound, even if it may be short.
  const isInsideBounds = (j: number): boolean => values[j] > lower[j] && values[j] < upper[j];
  const isSuperbasic = (j: number): boolean => polytope.rowOf[j] < 0 && isInsideBounds(j) && values[j] !== 0;
  const variables = [...values.keys()];
  // A weight that may go either way is nearly sure to move.
  const unbound = variables.filter((j) => j < assets && lower[j] < 0 && upper[j] > 0).length;
  let largest = 0;
  let entering = Math.max(FIRST_ENTERING, Math.min(unbound, MOST_FIRST_ENTERING));
  let working: number[] = [];

  function measure(): Float64Array {
    for (let asset = 0; asset < assets; asset++) largest = Math.max(largest, Math.abs(values[asset]));
    netSegments(polytope, semivariance.owners);
    polytope.settle(SNAP_TO_BOUND * iterate.roundingScale(largest));
    const excess = semivariance.excessOf(values);
    iterate.measure(semivariance.valueOf(excess), largest);
    return excess;
  }

  for (let round = 0, excess = measure(); round < MOST_ROUNDS; round++) {
    if (iterate.isRiskless) return iterate;
    polytope.stabilise(variables.slice(0, assets).filter(isSuperbasic), iterate.sizes);
    semivariance.gradientAt(excess, iterate.gradient);
    iterate.countStalls();
    const { improving, gap } = pricingOf(polytope, iterate, largest);
    const { risk, merit, gain, stalls } = iterate;
    // Where large weights cancel, a slope can hide under their rounding. So the descent goes on while it gains.
    const mayHideSlope = stalls === 0 && iterate.cancels;
    if (gap <= risk * (stalls > 2 ? GAP.allowed : GAP.aimed) && !mayHideSlope) return iterate;
    if (stalls > 40) break;

    const candidates = iterate.cancels ? [...new Set([...improving, ...variables])] : improving;
    const superbasic = variables.filter(isSuperbasic);
    const joining = candidates.filter((j) => !isSuperbasic(j)).slice(0, entering);
    // At a degenerate corner, all variables stay in the working set, since dropping one could start a cycle.
    working = [
      ...new Set([
        ...superbasic,
        ...joining,
        ...polytope.basis,
        ...variables.slice(assets),
        ...(stalls > 0 ? working : []),
      ]),
    ];
    if (working.length > MOST_WORKING) {
      throw overLimit(
        `More than ${grouped(MOST_WORKING)} weights lie between their bounds at once. Select fewer assets, or narrow the bounds.`,
      );
    }
    const start = values.slice();
    const held = working.filter((j) => j < assets).sort((a, b) => a - b);
    const subspace = new Subspace(polytope, semivariance.curvatureAt(excess, held, working.length), held, superbasic);
    solveModel(polytope, subspace, iterate, working);
    if (stalls > 0 || joining.filter((j) => values[j] !== start[j]).length > 0.75 * entering) entering *= 2;

    const promised = Math.max(merit - iterate.merit, 0);
    const before = excess;
    excess = measure();
    const isShortened = !(iterate.merit <= merit * (1 + SUM_ROUNDING) - SUFFICIENT_DECREASE * promised);
    if (isShortened) {
      const change = excess.map((value, t) => value - before[t]);
      const share = bestLength(before, change, gain, iterate.gain - gain, 1);
      for (const j of variables) values[j] = start[j] + share * (values[j] - start[j]);
      excess = measure();
    }
    // One stall is usual at a corner, where the basis changes and the point does not.
    const isSlow = stalls > 1 || round >= QUICK_ROUNDS || iterate.cancels;
    const mayCreep = isSlow && !iterate.isRiskless;
    const isCostly = !gains && !iterate.isNearlyRiskless && subspace.free.length >= COSTLY_FACTOR;
    if (mayCreep || isCostly) {
      // Settling may rebuild the tableau, but it keeps the basic variables, and with them the subspace.
      refine(polytope, subspace, semivariance, iterate, excess, mayCreep ? "resolve" : "save");
      excess = measure();
    }
  }
  throw notConverged();
}
