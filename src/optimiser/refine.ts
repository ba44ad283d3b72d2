/**
 * A new factor of a large Hessian costs as much as dozens of gradients, and from round to round only a few periods change
 * sides. So the factor at hand steers conjugate gradients on the true risk, until they settle or a variable meets a bound.
 */
import type { Polytope } from "./polytope.js";
import type { Semivariance } from "./semivariance.js";
import type { Subspace } from "./subspace.js";

const LEAST_FREE = 100;
const MOST_STEPS = 12;
/** It ends where a step promises less than this share of the risk. */
const SETTLED = 1e-28;

/** How far along `change` the squared shortfalls are least, by Newton's method from 1. */
function bestLength(excess: Float64Array, change: Float64Array): number {
  let length = 1;
  for (let round = 0; round < 4; round++) {
    let [slope, curvature] = [0, 0];
    for (let t = 0; t < excess.length; t++) {
      const reached = excess[t] + length * change[t];
      if (reached >= 0) continue;
      slope += reached * change[t];
      curvature += change[t] ** 2;
    }
    if (curvature > 0) length = Math.max(length - slope / curvature, length / 8);
  }
  return length;
}

/** `excess` is that of the polytope's point. Returns whether the point has moved. */
export function refine(
  polytope: Polytope,
  subspace: Subspace,
  semivariance: Semivariance,
  excess: Float64Array,
): boolean {
  if (subspace.free.length < LEAST_FREE) return false;
  let [gradient, earlier] = [polytope.values.map(() => 0), polytope.values.map(() => 0)];
  const direction = gradient.slice();
  let [risk, promised] = [semivariance.valueOf(excess), Infinity];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    [gradient, earlier] = [earlier, gradient];
    semivariance.gradientAt(excess, gradient);
    const { variables, rates } = subspace.newtonStep(gradient, undefined, () => 0);
    const fallBy = (slopes: Float64Array): number => variables.reduce((sum, j, i) => sum - slopes[j] * rates[i], 0);
    const kept = Math.max(0, (fallBy(gradient) - fallBy(earlier)) / promised);
    promised = fallBy(gradient);
    if (!(promised > SETTLED * risk)) break;
    for (const [i, j] of variables.entries()) direction[j] = rates[i] + kept * direction[j];

    const change = semivariance.changeOf(direction);
    const step = { variables, rates: variables.map((j) => direction[j]) };
    const wanted = bestLength(excess, change);
    const after = excess.map((value, t) => value + wanted * change[t]);
    if (semivariance.valueOf(after) > risk * (1 + 1e-14)) break;
    if (polytope.advance(step, wanted, false).blocker >= 0) break;
    excess.set(after);
    risk = semivariance.valueOf(excess);
  }
  return true;
}

/**
 * Between twins the risk has hardly any curvature, and the little that the factor adds makes a descent creep. This goes
 * on the way that the point has come since `start`, as far as the risk falls. Returns whether the point has moved.
 */
export function stretch(
  polytope: Polytope,
  semivariance: Semivariance,
  start: Float64Array,
  excess: Float64Array,
): boolean {
  const { values, rowOf } = polytope;
  const moved = [...values.keys()].filter((j) => rowOf[j] < 0 && values[j] !== start[j]);
  const step = polytope.completed({ variables: moved, rates: moved.map((j) => values[j] - start[j]) });
  const direction = values.map(() => 0);
  for (const [i, j] of step.variables.entries()) direction[j] = step.rates[i];
  const change = semivariance.changeOf(direction);
  const length = bestLength(excess, change);
  const after = excess.map((value, t) => value + length * change[t]);
  if (!(length > 1 && semivariance.valueOf(after) < semivariance.valueOf(excess))) return false;
  return polytope.advance(step, length, false).length > 0;
}
