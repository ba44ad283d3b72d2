/** The constraints in the caller's terms. They are imposed one by one, so the first that fails can say what it conflicts with. */
import { DownsideRiskError } from "../errors.js";
import { greatestOf, leastOf } from "../lists.js";
import { asName, asOption, joined, msg, type Wording } from "../message.js";
import { notConverged } from "./descend.js";
import { Polytope } from "./polytope.js";
import type { Problem } from "./problem.js";
import { type Segments, segmentsOf } from "./segments.js";
import { ROUNDING, SUM_ROUNDING } from "./tolerances.js";
import { clamped, dot } from "./vectors.js";

interface Row {
  /** What the row sums, and what sets its bounds, for messages. */
  subject: Wording;
  source: Wording;
  weights: Float64Array;
  min: number;
  max: number;
  /** Its variable holds (sum − offset) / scale, so that all rows have entries of the same size. */
  offset: number;
  scale: number;
  /** The part of the sum that no variable changes. */
  start?: number;
}

/** A bound that is missed by less than this, in its row's own scale, counts as met. */
const REACH = 1e-11;
/** How far the final weights may miss a constraint. */
const FEASIBILITY = 1e-9;

export const shown = (value: number): string => String(Number(value.toPrecision(10)));

/** Rounded up to four digits, so that the figure can be used as it is printed. */
export function shownAbove(value: number): string {
  const step = 10 ** (Math.floor(Math.log10(value)) - 3);
  return shown(Math.ceil(value / step - FEASIBILITY) * step);
}

export const infeasible = (message: Wording): DownsideRiskError => new DownsideRiskError("INFEASIBLE", message);

/** A conflict with a limit on turnover or leverage, whose message already says how much would be enough. */
export class LimitConflict extends DownsideRiskError {}

export const SUBJECTS = { maxTurnover: "The turnover", maxGross: "The gross leverage" };

export class FeasibleSet {
  readonly polytope: Polytope;
  readonly segments: Segments;
  readonly #problem: Problem;
  /** The variable of the expected return. */
  readonly returnVariable: number;
  readonly #rows: Row[];
  readonly #order: number[];

  /** It starts at a portfolio that meets all constraints: one near `guess`, or else one that favours small `shortfalls`. */
  constructor(problem: Problem, expected: Float64Array, shortfalls: Float64Array, guess?: Float64Array) {
    const { budget, constraints, limits, goal } = problem;
    this.#problem = problem;
    this.segments = segmentsOf(problem);
    const { owners, lower, upper, origin, sums } = this.segments;
    const returns = this.bySegment(expected);
    const given: Omit<Row, "offset" | "scale">[] = [
      {
        subject: "The sum of the weights",
        source: "the budget",
        weights: lower.map(() => 1),
        min: budget,
        max: budget,
      },
      ...constraints.map((each, i) => ({
        ...each,
        weights: this.bySegment(each.weights),
        subject: msg`The sum of ${asOption("constraints", i)}`,
        source: asOption("constraints", i),
      })),
      {
        subject: "The expected return",
        source: asName("minReturn"),
        weights: returns,
        min: (goal.kind === "minRisk" ? goal.minReturn : undefined) ?? -Infinity,
        max: Infinity,
      },
      // The limits come last, so that a conflict says how much of them would be enough.
      ...limits.map(({ option, most }, i) => ({
        subject: SUBJECTS[option],
        source: asName(option),
        weights: sums[i].slopes,
        start: sums[i].start,
        min: -Infinity,
        max: most,
      })),
    ];
    // Returns that differ little would make their row nearly that of the budget, so their middle comes off.
    const lowest = leastOf(expected);
    const highest = greatestOf(expected);
    const middle = highest - lowest < Math.abs(highest + lowest) / 2 ? (highest + lowest) / 2 : 0;
    const centred = (value: number): number =>
      Math.abs(value - middle) > ROUNDING * Math.abs(middle) ? value - middle : 0;
    const entries = given.map(({ weights }) => (weights === returns ? weights.map(centred) : weights.slice()));
    this.#rows = given.map((row, i) => ({
      ...row,
      offset: row.weights === returns ? middle * budget : (row.start ?? 0),
      scale: greatestOf(entries[i], Math.abs) || Math.abs(row.weights[0]) || 1,
    }));
    this.polytope = new Polytope(
      lower,
      upper,
      entries.map((row, i) => row.map((value) => value / this.#rows[i].scale)),
      guess ?? origin,
    );
    this.returnVariable = owners.length + 1 + constraints.length;
    this.#order = [...this.polytope.values.keys()].sort(
      (a, b) => (shortfalls[owners[a]] ?? -1) - (shortfalls[owners[b]] ?? -1),
    );
    for (const [i, { min, max }] of this.#rows.entries()) this.#impose(i, min, max);
  }

  bySegment(byAsset: Float64Array): Float64Array {
    return Float64Array.from(this.segments.owners, (asset) => byAsset[asset]);
  }

  get #returnRow(): number {
    return this.returnVariable - this.polytope.assets;
  }

  #drive(variable: number, goal: number): void {
    if (!this.polytope.drive(variable, goal, this.#order)) throw notConverged();
  }

  #impose(index: number, min: number, max: number): void {
    const { values, lower, upper, assets } = this.polytope;
    const row = Object.assign(this.#rows[index], { min, max });
    const variable = assets + index;
    if (min > max) throw infeasible(msg`In ${row.source}, min (${min}) is above max (${max}).`);
    const [low, high] = [min, max].map((bound) => (bound - row.offset) / row.scale);
    const goal = clamped(values[variable], low, high);
    this.#drive(variable, goal);
    const reached = values[variable];
    if (Math.abs(reached - goal) > REACH * (1 + Math.abs(goal))) {
      const binding = this.#rows.filter(
        (_, other) => other < index && Math.abs(this.polytope.effect(assets + other, variable)) > REACH,
      );
      const sum = reached * row.scale + row.offset;
      const side = reached < goal ? "most" : "least";
      const limits = joined(
        [msg`${asName("minWeight")} and ${asName("maxWeight")}`, ...binding.map(({ source }) => source)],
        ", and ",
      );
      const conflict = msg`${row.subject} can be at ${side} ${shown(sum)}, but ${row.source} asks for ${reached < goal ? min : max}. It conflicts with ${limits}.`;
      if (row.start === undefined) throw infeasible(conflict);
      throw new LimitConflict("INFEASIBLE", msg`${conflict} A limit of ${shownAbove(sum)} would be enough.`);
    }
    [lower[variable], upper[variable]] =
      min === max ? [reached, reached] : [Math.min(low, reached), Math.max(high, reached)];
  }

  requireReturn(least: number): void {
    this.#impose(this.#returnRow, least, Infinity);
  }

  /** Raises the expected return to `wanted`, or as far as it goes, and leaves it free. */
  raiseReturn(wanted: number): void {
    const { offset, scale } = this.#rows[this.#returnRow];
    this.#drive(this.returnVariable, Math.max((wanted - offset) / scale, this.polytope.values[this.returnVariable]));
  }

  /** Keeps the expected return where it is now. */
  holdReturn(): void {
    const { values, lower, upper } = this.polytope;
    lower[this.returnVariable] = upper[this.returnVariable] = values[this.returnVariable];
  }

  /** The weights at a point, once they have proved to meet the constraints as the caller gave them. */
  weightsAt(point: Float64Array): Float64Array {
    const { minWeights, maxWeights } = this.#problem;
    const values = point.subarray(0, this.polytope.assets);
    for (const { weights, start = 0, min, max } of this.#rows) {
      const sum = start + dot(weights, values);
      const slack = Math.max(FEASIBILITY, SUM_ROUNDING * dot(weights.map(Math.abs), values.map(Math.abs)));
      if (!(sum >= min - slack && sum <= max + slack)) throw notConverged();
    }
    const weights = minWeights.map(() => 0);
    for (const [j, asset] of this.segments.owners.entries()) weights[asset] += values[j];
    return weights.map((weight, asset) => clamped(weight, minWeights[asset], maxWeights[asset]) + 0);
  }
}
