/**
 * With many weights that may be short, nearly all end between their bounds. Newton's method would pay for a Hessian over
 * all of them in each of many rounds. This gets near first, by gradients alone (projected L-BFGS). Nothing rests on it:
 * the descent that follows proves the answer.
 */
import type { Problem } from "./problem.js";
import type { Semivariance } from "./semivariance.js";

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

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Maps an array in a plain loop, which is several times as quick as a typed array's own `map`. */
function mapped(values: Float64Array, change: (value: number, i: number) => number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = change(values[i], i);
  return result;
}

function addTo(into: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < into.length; i++) into[i] += factor * values[i];
}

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
  return sum - Math.min(Math.max(sum, min), max);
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
  const length = change
    ? curvatures[steps.length - 1] /
      dot(
        change,
        mapped(change, (each, j) => each * scales[j]),
      )
    : 1 / scales.length;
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
  ].map(
    (row): Penalty => ({
      ...row,
      stiffness:
        STIFF /
        (dot(
          row.weights.map((each, j) => each * scales[j]),
          row.weights,
        ) || 1),
      shift: 0,
    }),
  );
  const clamped = (values: Float64Array): Float64Array =>
    mapped(values, (value, j) => Math.min(Math.max(value, minWeights[j]), maxWeights[j]));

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
  let point = clamped(sizes.map(() => budget / assets));
  let excess = semivariance.excessOf(point);
  let gradient = gradientOf(point, excess);
  const steps: Step[] = [];
  let earlier = Infinity;
  for (let round = 1; round < 1000; round++) {
    const isHeld = (j: number): boolean => point[j] === (gradient[j] > 0 ? minWeights[j] : maxWeights[j]);
    const direction = directionOf(
      gradient,
      steps,
      mapped(scales, (scale, j) => (isHeld(j) ? 0 : scale)),
    );
    const cost = costOf(point, excess);
    let next = clamped(mapped(point, (value, j) => value + direction[j]));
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
