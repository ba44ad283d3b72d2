/**
 * Conjugate gradients on the true risk, which the factor at hand steers. They serve two ends.
 *
 * They save time: a new factor of a large Hessian costs as much as dozens of gradients, and from round to round only a
 * few periods change sides. And they resolve directions that are too flat for a Hessian, which squares the assets'
 * sizes: between twins, its rounding is more than the curvature, and Newton's method alone would creep.
 */
import { bestLength } from "./bestLength.js";
import type { Iterate } from "./iterate.js";
import type { Polytope } from "./polytope.js";
import type { Semivariance } from "./semivariance.js";
import type { Subspace } from "./subspace.js";

const EFFORTS = {
  save: { mostSteps: 12, passesBounds: false },
  resolve: { mostSteps: 40, passesBounds: true },
};
/** It ends where a step promises less than this share of the risk. */
const SETTLED = 1e-28;

/** `excess` is that of the polytope's point, and follows it. */
export function refine(
  polytope: Polytope,
  subspace: Subspace,
  semivariance: Semivariance,
  iterate: Iterate,
  excess: Float64Array,
  end: keyof typeof EFFORTS,
): void {
  const { mostSteps, passesBounds } = EFFORTS[end];
  const { gains, sizes } = iterate;
  let gradient = polytope.values.map(() => 0);
  let earlier = polytope.values.map(() => 0);
  const direction = gradient.slice();
  let gain = iterate.gain;
  let promised = Infinity;
  for (let steps = 0; steps < mostSteps; steps++) {
    const risk = semivariance.valueOf(excess);
    [gradient, earlier] = [earlier, gradient];
    semivariance.gradientAt(excess, gradient);
    for (let j = 0; gains && j < polytope.assets; j++) gradient[j] -= ((2 * risk) / gain) * gains[j];
    const { variables, rates } = subspace.newtonStep(gradient, undefined, () => 0);
    const fallBy = (slopes: Float64Array): number => variables.reduce((sum, j, i) => sum - slopes[j] * rates[i], 0);
    const kept = Math.max(0, (fallBy(gradient) - fallBy(earlier)) / promised);
    promised = fallBy(gradient);
    if (!(promised > SETTLED * risk)) return;
    for (const [i, j] of variables.entries()) direction[j] = rates[i] + kept * direction[j];

    const change = semivariance.changeOf(direction);
    const more = gains ? variables.reduce((sum, j) => sum + gains[j] * direction[j], 0) : 0;
    const step = { variables, rates: variables.map((j) => direction[j]) };
    const { length, blocker } = polytope.advance(step, bestLength(excess, change, gain, more, Infinity), false);
    for (let t = 0; t < excess.length; t++) excess[t] += length * change[t];
    gain += length * more;
    if (blocker < 0) continue;
    if (!passesBounds) return;
    subspace.fix(blocker, sizes);
    direction.fill(0);
    promised = Infinity;
  }
}
