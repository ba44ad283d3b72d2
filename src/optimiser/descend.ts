/**
 * Newton's method on the semivariance, which is convex and piecewise quadratic, so no period needs a variable. Each
 * round takes the gradient over all assets, and the Hessian over those that are held or promise most.
 */
import { DownsideRiskError } from "../errors.js";
import { grouped } from "../text.js";
import { bestLength } from "./bestLength.js";
import type { Polytope } from "./polytope.js";
import { refine } from "./refine.js";
import { netSegments } from "./segments.js";
import type { Semivariance } from "./semivariance.js";
import { solveModel } from "./solveModel.js";
import { Standing } from "./standing.js";
import { Subspace } from "./subspace.js";

const MOST_ROUNDS = 500;
/** A descent that needs more may be creeping. */
const QUICK_ROUNDS = 20;
/** With so many free variables, a factor costs more than a dozen gradients. */
const COSTLY_FACTOR = 100;
/** The assets that join the first round. The count doubles whenever most of them stay. */
const FIRST_INTAKE = 32;
const LARGEST_FIRST_INTAKE = 128;
/** Two matrices of this side take 1 GB. */
const MOST_WORKING = 8000;
/** The duality gap that ends the descent, as a share of the risk, and the one that will do where rounding stalls it. */
const GAP = { aimed: 1e-9, allowed: 1e-7 };

export function notConverged(): DownsideRiskError {
  return new DownsideRiskError(
    "NOT_CONVERGED",
    "The optimiser could not prove a portfolio optimal. Look for assets or constraints that are nearly alike, or that differ hugely in scale.",
  );
}

/** The variables that a slope pulls at, strongest first, and a bound on how much the risk can still fall. */
function survey(polytope: Polytope, standing: Standing, largest: number): { pulled: number[]; gap: number } {
  const pulls = polytope.values.map((_, variable) => (polytope.rowOf[variable] < 0 ? standing.pull(variable) : 0));
  const pulled: number[] = [];
  let gap = 0;
  for (let variable = 0; variable < pulls.length; variable++) {
    if (pulls[variable] === 0) continue;
    pulled.push(variable);
    gap += Math.abs(pulls[variable]) * Math.min(polytope.room(variable, -pulls[variable]), 100 * largest);
  }
  return { pulled: pulled.sort((a, b) => Math.abs(pulls[b]) - Math.abs(pulls[a])), gap };
}

/** Moves the polytope's point to the least risk, or with `gains`, to the highest ratio. It throws unless that is proved. */
export function descend(polytope: Polytope, semivariance: Semivariance, gains?: Float64Array): Standing {
  const { values, lower, upper, assets } = polytope;
  const standing = new Standing(
    polytope,
    Float64Array.from(semivariance.owners, (asset) => semivariance.sizes[asset]),
    gains,
  );
  // A weight that may be short starts at 0, and waits there like one at a bound.
  const isLoose = (j: number): boolean =>
    polytope.rowOf[j] < 0 && values[j] > lower[j] && values[j] < upper[j] && values[j] !== 0;
  const variables = [...values.keys()];
  // A weight that may go either way is nearly sure to move.
  const unbound = variables.filter((j) => j < assets && lower[j] < 0 && upper[j] > 0).length;
  let [largest, intake] = [0, Math.max(FIRST_INTAKE, Math.min(unbound, LARGEST_FIRST_INTAKE))];
  let working: number[] = [];

  function measure(): Float64Array {
    for (let asset = 0; asset < assets; asset++) largest = Math.max(largest, Math.abs(values[asset]));
    netSegments(polytope, semivariance.owners);
    polytope.settle(1e-15 * standing.spoiling(largest));
    const excess = semivariance.excessOf(values);
    standing.measure(semivariance.valueOf(excess), largest);
    return excess;
  }

  for (let round = 0, excess = measure(); round < MOST_ROUNDS; round++) {
    if (standing.isRiskless) return standing;
    polytope.steady(variables.slice(0, assets).filter(isLoose), standing.sizes);
    semivariance.gradientAt(excess, standing.gradient);
    standing.review();
    const { pulled, gap } = survey(polytope, standing, largest);
    const { risk, merit, gain, stalls } = standing;
    // Where large weights cancel, a slope can hide under their rounding. So the descent goes on while it gains.
    const mayHideSlope = stalls === 0 && standing.cancels;
    if (gap <= risk * (stalls > 2 ? GAP.allowed : GAP.aimed) && !mayHideSlope) return standing;
    if (stalls > 40) break;

    const candidates = standing.cancels ? [...new Set([...pulled, ...variables])] : pulled;
    const [loose, joining] = [variables.filter(isLoose), candidates.filter((j) => !isLoose(j)).slice(0, intake)];
    // At a corner, forgetting a variable could start a cycle.
    working = [
      ...new Set([...loose, ...joining, ...polytope.basis, ...variables.slice(assets), ...(stalls > 0 ? working : [])]),
    ];
    if (working.length > MOST_WORKING) {
      throw new DownsideRiskError(
        "TOO_LARGE",
        `More than ${grouped(MOST_WORKING)} weights lie between their bounds at once. Select fewer assets, or narrow the bounds.`,
      );
    }
    const [start, held] = [values.slice(), working.filter((j) => j < assets).sort((a, b) => a - b)];
    const subspace = new Subspace(polytope, semivariance.curvatureAt(excess, held, working.length), held, loose);
    solveModel(polytope, subspace, standing, working);
    if (stalls > 0 || joining.filter((j) => values[j] !== start[j]).length > 0.75 * intake) intake *= 2;

    const [promised, before] = [Math.max(merit - standing.merit, 0), excess];
    excess = measure();
    const isShortened = !(standing.merit <= merit * (1 + 1e-13) - 0.1 * promised);
    if (isShortened) {
      const change = excess.map((value, t) => value - before[t]);
      const share = bestLength(before, change, gain, standing.gain - gain, 1);
      for (const j of variables) values[j] = start[j] + share * (values[j] - start[j]);
      excess = measure();
    }
    // One stall is usual at a corner, where the basis changes and the point does not.
    const mayCreep = (stalls > 1 || round >= QUICK_ROUNDS || standing.cancels) && !standing.isRiskless;
    const isCostly = !gains && !standing.isFaint && subspace.free.length >= COSTLY_FACTOR;
    if (mayCreep || isCostly) {
      // Settling may rebuild the tableau, but it keeps the basic variables, and with them the subspace.
      refine(polytope, subspace, semivariance, standing, excess, mayCreep ? "resolve" : "save");
      excess = measure();
    }
  }
  throw notConverged();
}
