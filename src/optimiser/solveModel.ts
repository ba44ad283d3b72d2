import type { Iterate } from "./iterate.js";
import { PATIENCE, type Polytope } from "./polytope.js";
import type { Subspace } from "./subspace.js";

/** Where the ratio rises without end along a subspace, a reward of this many times the present one reaches a bound. */
const LARGEST_RAISE = 1e4;
/** An asset counts as the target itself if its risk and its gain are under these shares of the portfolio's. */
const SAME_AS_TARGET = { risk: 1e-10, gain: 1e-6, gainAfterStalls: 1e-11 };

/** The reward at which the least of the quadratic has the highest ratio. With an asset that is the target itself, any will do. */
function bestReward({ risk, gain, reward, stalls }: Iterate, falls: number, costs: number): number {
  const leastRisk = Math.max(risk - falls, 0);
  const itsGain = gain - costs;
  // A stall shows that the asset is only nearly the target, and that the little it differs by counts.
  const gainShare = stalls > 2 ? SAME_AS_TARGET.gainAfterStalls : SAME_AS_TARGET.gain;
  const isTarget = leastRisk <= SAME_AS_TARGET.risk * risk && Math.abs(itsGain) <= gainShare * gain;
  if (isTarget) return reward;
  return itsGain > 0 ? Math.min((2 * leastRisk) / itsGain, LARGEST_RAISE * reward) : LARGEST_RAISE * reward;
}

/**
 * Moves to the optimum of the quadratic that holds while the same periods fall short, by the active-set method. Only
 * the `working` variables and the basic ones move. `iterate` follows the quadratic, and not the true risk.
 */
export function solveModel(polytope: Polytope, subspace: Subspace, iterate: Iterate, working: number[]): void {
  const { gradient, gains } = iterate;
  /** Variables that hit their own bound as soon as they were freed, because their slope was only rounding. */
  const refused = new Set<number>();
  let isSettled = subspace.free.length === 0;

  function steepestVariable(byIndex: boolean): number {
    const free = new Set(subspace.free);
    let steepest = -1;
    let most = 0;
    for (const variable of working) {
      const slope =
        polytope.rowOf[variable] >= 0 || free.has(variable) || refused.has(variable)
          ? 0
          : Math.abs(iterate.freeSlope(variable, true));
      if (slope > 0 && (byIndex ? steepest < 0 || variable < steepest : slope > most)) {
        steepest = variable;
        most = slope;
      }
    }
    return steepest;
  }

  for (let left = 100 + 20 * working.length, stalls = 0; left > 0 && iterate.risk > 0; left--) {
    const entering = isSettled ? steepestVariable(stalls > PATIENCE) : undefined;
    if (entering === -1) return;
    if (entering !== undefined) subspace.add(entering);
    const step = subspace.newtonStep(gradient, gains, (falls, costs) => bestReward(iterate, falls, costs));
    const { length, blocker } = polytope.advance(step, 1, stalls > PATIENCE);
    const bent = subspace.hessianTimes(step);
    for (const [i, variable] of step.variables.entries()) {
      const change = length * step.rates[i];
      iterate.risk += change * (gradient[variable] + (length * bent[variable]) / 2);
      iterate.gain += change * (gains?.[variable] ?? 0);
    }
    for (const variable of working) gradient[variable] += length * bent[variable];
    if (blocker === entering && length === 0) refused.add(blocker);
    if (blocker >= 0) subspace.fix(blocker, iterate.sizes);
    isSettled = blocker < 0 || subspace.free.length === 0;
    if (length === 0) stalls++;
    else if (entering !== undefined) stalls = 0;
  }
}
