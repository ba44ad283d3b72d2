/** The constraints in the caller's terms. They are imposed one by one, so the first that fails can say what it conflicts with. */
import type { Table } from "../data/table.js";
import { DownsideRiskError } from "../errors.js";
import { notConverged } from "./descend.js";
import { Polytope } from "./polytope.js";
import type { Problem } from "./problem.js";

interface Row {
  /** What the row sums, and what sets its bounds, for messages. */
  subject: string;
  source: string;
  weights: Float64Array;
  min: number;
  max: number;
  /** Its variable holds (sum − offset) / scale, so that all rows have entries of the same size. */
  offset: number;
  scale: number;
}

/** In a row's own scale, a bound that is missed by less than this is met. */
const REACH = 1e-11;
const TOLERANCE = 1e-9;

export const shown = (value: number): string => String(Number(value.toPrecision(10)));

export const infeasible = (message: string): DownsideRiskError => new DownsideRiskError("INFEASIBLE", message);

export const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

export class Region {
  readonly polytope: Polytope;
  /** The variable of the expected return, which is the last row. */
  readonly returnVariable: number;
  readonly #rows: Row[];
  readonly #order: number[];

  /** It starts at a portfolio that meets all constraints, and that favours assets with small `shortfalls`. */
  constructor(
    table: Table,
    { minWeights, maxWeights, budget, constraints }: Problem,
    expected: Float64Array,
    shortfalls: Float64Array,
  ) {
    const crossed = minWeights.findIndex((least, asset) => least > maxWeights[asset]);
    if (crossed >= 0) {
      throw infeasible(
        `For ${table.describeAsset(crossed)}, minWeight (${minWeights[crossed]}) is above maxWeight (${maxWeights[crossed]}).`,
      );
    }
    const given = [
      {
        subject: "The sum of the weights",
        source: "the budget",
        weights: minWeights.map(() => 1),
        min: budget,
        max: budget,
      },
      ...constraints.map((each, i) => ({
        ...each,
        subject: `The sum of constraints[${i}]`,
        source: `constraints[${i}]`,
      })),
      { subject: "The expected return", source: "minReturn", weights: expected, min: -Infinity, max: Infinity },
    ];
    // Returns that differ little would make their row nearly that of the budget, so their middle comes off.
    const middle = (expected.reduce((a, b) => Math.min(a, b)) + expected.reduce((a, b) => Math.max(a, b))) / 2;
    const entries = given.map(({ weights }) =>
      weights.map((value) =>
        weights !== expected ? value : Math.abs(value - middle) > 1e-14 * Math.abs(middle) ? value - middle : 0,
      ),
    );
    this.#rows = given.map((row, i) => ({
      ...row,
      offset: row.weights === expected ? middle * budget : 0,
      scale: entries[i].reduce((most, value) => Math.max(most, Math.abs(value)), 0) || Math.abs(row.weights[0]) || 1,
    }));
    this.polytope = new Polytope(
      minWeights,
      maxWeights,
      entries.map((row, i) => row.map((value) => value / this.#rows[i].scale)),
    );
    this.returnVariable = this.polytope.values.length - 1;
    this.#order = [...this.polytope.values.keys()].sort((a, b) => (shortfalls[a] ?? -1) - (shortfalls[b] ?? -1));
    for (const [i, { min, max }] of this.#rows.entries()) this.#impose(i, min, max);
  }

  #drive(variable: number, goal: number): void {
    if (!this.polytope.drive(variable, goal, this.#order)) throw notConverged();
  }

  #impose(index: number, min: number, max: number): void {
    const { values, lower, upper, assets } = this.polytope;
    const [row, variable] = [Object.assign(this.#rows[index], { min, max }), assets + index];
    if (min > max) throw infeasible(`In ${row.source}, min (${min}) is above max (${max}).`);
    const [low, high] = [min, max].map((bound) => (bound - row.offset) / row.scale);
    const goal = Math.min(Math.max(values[variable], low), high);
    this.#drive(variable, goal);
    const reached = values[variable];
    if (Math.abs(reached - goal) > REACH * (1 + Math.abs(goal))) {
      const binding = this.#rows.filter(
        (_, other) => other < index && Math.abs(this.polytope.effect(assets + other, variable)) > REACH,
      );
      const [side, wanted] = reached < goal ? ["most", min] : ["least", max];
      const limits = ["minWeight and maxWeight", ...binding.map(({ source }) => source)].join(", and ");
      throw infeasible(
        `${row.subject} can be at ${side} ${shown(reached * row.scale + row.offset)}, but ${row.source} asks for ${wanted}. It conflicts with ${limits}.`,
      );
    }
    [lower[variable], upper[variable]] =
      min === max ? [reached, reached] : [Math.min(low, reached), Math.max(high, reached)];
  }

  requireReturn(least: number): void {
    this.#impose(this.#rows.length - 1, least, Infinity);
  }

  /** Raises the expected return to `wanted`, or as far as it goes, and leaves it free. */
  raiseReturn(wanted: number): void {
    const { offset, scale } = this.#rows[this.#rows.length - 1];
    this.#drive(this.returnVariable, Math.max((wanted - offset) / scale, this.polytope.values[this.returnVariable]));
  }

  /** Keeps the expected return where it is now. */
  holdReturn(): void {
    const { values, lower, upper } = this.polytope;
    lower[this.returnVariable] = upper[this.returnVariable] = values[this.returnVariable];
  }

  /** The weights at a point, once they have proved to meet the constraints as the caller gave them. */
  weightsAt(point: Float64Array): Float64Array {
    const weights = point.slice(0, this.polytope.assets).map((weight) => weight + 0);
    for (const row of this.#rows) {
      const sum = dot(row.weights, weights);
      const slack = Math.max(TOLERANCE, 1e-13 * dot(row.weights.map(Math.abs), weights.map(Math.abs)));
      if (!(sum >= row.min - slack && sum <= row.max + slack)) throw notConverged();
    }
    return weights;
  }
}
