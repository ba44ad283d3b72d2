/**
 * With many weights that may be short, nearly all end between their bounds. Newton's method would pay for a Hessian over
 * all of them in each of many rounds. This gets near first, by gradients alone (projected L-BFGS). Nothing rests on it:
 * the descent that follows proves the answer.
 */
import type { Problem } from "./problem.js";
import type { Semivariance } from "./semivariance.js";
import { addTo, clamped, dot, mapped } from "./vectors.js";

const LEAST_UNBOUND = 100;
/** How many past steps L-BFGS remembers. */
const MEMORY = 20;
/** It corrects the penalties after so many steps. */
const STEPS_PER_ROUND = 10;
/** A factor of the Hessian costs about as much as one step for this many assets. */
const ASSETS_PER_STEP = 14;
/** A penalty's curvature, over that of one asset. Less holds a constraint too loosely, and more slows the steps. */
const STIFF = 50;
/** How far above the target it aims while no risk is in sight, as a share of an asset's size. That leaves room for rounding. */
const MARGIN = 1e-5;

/** A constraint as a penalty on how far its sum, plus `shift`, lies outside its bounds (an augmented Lagrangian). */
interface Penalty {
  weights: Float64Array;
  min: number;
  max: number;
  stiffness: number;
  shift: number;
}

function missOf({ weights, min, max, shift }: Penalty, point: Float64Array): number {
  const sum = dot(weights, point) + shift;
  return sum - clamped(sum, min, max);
}

interface Step {
  move: Float64Array;
  /** What it did to the gradient. */
  change: Float64Array;
}

/** The gradient times the inverse Hessian that the steps suggest, from a diagonal one. It is 0 where `scales` is. */
function directionOf(gradient: Float64Array, steps: Step[], scales: Float64Array): Float64Array {
  const direction = mapped(gradient, (slope, j) => (scales[j] ? -slope : 0));
  const curvatures = steps.map(({ move, change }) => dot(move, change));
  const shares = steps.map(() => 0);
  for (let i = steps.length - 1; i >= 0; i--) {
    shares[i] = dot(steps[i].move, direction) / curvatures[i];
    addTo(direction, -shares[i], steps[i].change);
  }
  const change = steps.at(-1)?.change;
  const scaledChange = change && mapped(change, (each, j) => each * scales[j]);
  const length = scaledChange ? curvatures[steps.length - 1] / dot(change, scaledChange) : 1 / scales.length;
  for (let j = 0; j < direction.length; j++) direction[j] *= length * scales[j];
  for (const [i, { move, change }] of steps.entries())
    addTo(direction, shares[i] - dot(change, direction) / curvatures[i], move);
  return mapped(direction, (rate, j) => (scales[j] ? rate : 0));
}

/** Weights near those of the least risk, or undefined where the descent needs no help. */
export function guessWeights(
  problem: Problem,
  expected: Float64Array,
  semivariance: Semivariance,
): Float64Array | undefined {
  const { minWeights, maxWeights, budget, constraints, limits, goal } = problem;
  const { assets, sizes } = semivariance;
  if (limits.length > 0 || minWeights.filter((least, j) => least < 0 && maxWeights[j] > 0).length < LEAST_UNBOUND)
    return undefined;
  const scales = sizes.map((size) => 1 / Math.max(size, 0.01) ** 2);
  const minReturn = goal.kind === "minRisk" ? goal.minReturn : undefined;
  const penalties = [
    { weights: sizes.map(() => 1), min: budget, max: budget },
    ...constraints,
    ...(minReturn === undefined ? [] : [{ weights: expected, min: minReturn, max: Infinity }]),
  ].map((row): Penalty => {
    const scaled = mapped(row.weights, (each, j) => each * scales[j]);
    return { ...row, stiffness: STIFF / (dot(scaled, row.weights) || 1), shift: 0 };
  });
  const withinBounds = (values: Float64Array): Float64Array =>
    mapped(values, (value, j) => clamped(value, minWeights[j], maxWeights[j]));

  const costOf = (point: Float64Array, excess: Float64Array): number =>
    penalties.reduce(
      (sum, each) => sum + (each.stiffness * missOf(each, point) ** 2) / 2,
      semivariance.valueOf(excess),
    );
  function gradientOf(point: Float64Array, excess: Float64Array): Float64Array {
    const gradient = new Float64Array(assets);
    semivariance.gradientAt(excess, gradient);
    for (const each of penalties) addTo(gradient, each.stiffness * missOf(each, point), each.weights);
    return gradient;
  }

  semivariance.margin = MARGIN;
  let point = withinBounds(sizes.map(() => budget / assets));
  let excess = semivariance.excessOf(point);
  let gradient = gradientOf(point, excess);
  const steps: Step[] = [];
  let earlier = Infinity;
  for (let round = 1; round < 1000; round++) {
    const isHeld = (j: number): boolean => point[j] === (gradient[j] > 0 ? minWeights[j] : maxWeights[j]);
    const freeScales = mapped(scales, (scale, j) => (isHeld(j) ? 0 : scale));
    const direction = directionOf(gradient, steps, freeScales);
    const cost = costOf(point, excess);
    let next = withinBounds(mapped(point, (value, j) => value + direction[j]));
    let after = semivariance.excessOf(next);
    // The excess is linear along a step, so a shorter one costs no pass over the returns.
    for (let halvings = 0; halvings < 30 && !(costOf(next, after) < cost); halvings++) {
      next = mapped(next, (value, j) => (value + point[j]) / 2);
      after = mapped(after, (value, t) => (value + excess[t]) / 2);
    }
    const reached = gradientOf(next, after);
    const step = {
      move: mapped(next, (value, j) => value - point[j]),
      change: mapped(reached, (slope, j) => slope - gradient[j]),
    };
    if (!(costOf(next, after) < cost)) steps.length = 0;
    else if (dot(step.move, step.change) > 0 && steps.push(step) > MEMORY) steps.shift();
    point = next;
    excess = after;
    gradient = reached;
    if (round % STEPS_PER_ROUND !== 0) continue;

    const risk = semivariance.valueOf(excess);
    const missed = Math.max(...penalties.map((each) => Math.abs(missOf(each, point) - each.shift)));
    const isRiskless = excess.every((value) => value > -MARGIN / 2) && missed < MARGIN / 100;
    const headsForNoRisk = risk <= earlier / 2;
    if (isRiskless || (round * ASSETS_PER_STEP > assets && !headsForNoRisk)) break;
    earlier = risk;
    for (const each of penalties) each.shift = missOf(each, point);
    gradient = gradientOf(point, excess);
  }
  semivariance.margin = 0;
  return point.every(Number.isFinite) ? point : undefined;
}
