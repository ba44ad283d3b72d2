/**
 * The portfolios that meet the constraints, and one point among them.
 *
 * The variables are the weights, and then the value of each row of constraints. All that limits them is their bounds.
 * As in the simplex method, one basic variable for each row follows from the others. So the rows always hold, and
 * redundant ones do no harm.
 */
import { greatestOf } from "../lists.js";
import { clamped } from "./vectors.js";

/** A direction: how fast some variables change. */
export interface Step {
  variables: number[];
  rates: number[];
}

/** A smaller entry of the tableau, or a smaller share of a step, is rounding. */
const NEGLIGIBLE = 1e-12;
/** How far a variable may pass its bound, so that one of several that arrive together can be chosen. */
const OVERSHOOT = 1e-14;
/** After this many steps of no length, the lowest index decides. That rules out a cycle (Bland). */
export const PATIENCE = 40;
const PIVOTS_PER_REBUILD = 40;
const LARGEST_STEADY_ENTRY = 100;
const LEAST_PIVOT = 1e-3;
/** The largest asset has a size near 1, and cash has none. */
const LEAST_SIZE = 1e-9;

export class Polytope {
  readonly assets: number;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The basic variable of each row, and the row of each variable, or −1. */
  readonly basis: number[];
  readonly rowOf: Int32Array;
  readonly #rows: Float64Array[];
  /** Raising a variable by 1 lowers each row's basic variable by its entry here. */
  #tableau: Float64Array[] = [];
  #pivots = 0;

  /** Each weight starts as near to its `guess`, or to 0, as it may be, and each row without bounds. */
  constructor(minWeights: Float64Array, maxWeights: Float64Array, rows: Float64Array[], guess?: Float64Array) {
    const size = minWeights.length + rows.length;
    this.assets = minWeights.length;
    this.#rows = rows;
    this.lower = new Float64Array(size).fill(-Infinity);
    this.upper = new Float64Array(size).fill(Infinity);
    this.lower.set(minWeights);
    this.upper.set(maxWeights);
    this.values = this.lower.map((least, variable) => clamped(guess?.[variable] ?? 0, least, this.upper[variable]));
    this.basis = rows.map((_, row) => this.assets + row);
    this.rowOf = new Int32Array(size);
    this.#rebuild();
    this.settle();
  }

  /** Works the tableau out afresh, so that the rounding of many pivots does not add up. */
  #rebuild(): void {
    const wanted = new Set(this.basis);
    this.rowOf.fill(-1);
    this.#tableau = this.#rows.map((coefficients, row) => {
      const entries = new Float64Array(this.values.length);
      entries.set(coefficients.map((value) => -value));
      entries[this.assets + row] = 1;
      this.basis[row] = this.assets + row;
      this.rowOf[this.assets + row] = row;
      return entries;
    });
    for (const variable of [...wanted].filter((each) => each < this.assets)) {
      const sizes = this.#tableau.map((entries, row) =>
        wanted.has(this.basis[row]) ? 0 : Math.abs(entries[variable]),
      );
      const largest = Math.max(...sizes);
      if (largest > 0) this.pivot(sizes.indexOf(largest), variable);
    }
    this.#pivots = 0;
  }

  /** Makes `variable` the basic one of `row`. */
  pivot(row: number, variable: number): void {
    const source = this.#tableau[row];
    const divisor = source[variable];
    for (let j = 0; j < source.length; j++) source[j] /= divisor;
    for (const entries of this.#tableau) {
      const factor = entries[variable];
      for (let j = 0; entries !== source && factor !== 0 && j < source.length; j++) {
        const entry = entries[j] - factor * source[j];
        entries[j] = Math.abs(entry) > NEGLIGIBLE * Math.abs(entries[j]) ? entry : 0;
      }
    }
    this.rowOf[this.basis[row]] = -1;
    this.rowOf[variable] = row;
    this.basis[row] = variable;
    this.#pivots++;
  }

  /**
   * Swaps each ill-conditioned basic variable for one of the `candidates`, without moving the point. A basic weight
   * passes its rounding on to every reduced slope, most of all if its asset is far more volatile than the others.
   */
  stabilise(candidates: number[], sizes: Float64Array): void {
    const before = this.#pivots;
    for (const [row, entries] of this.#tableau.entries()) {
      const pivot = this.pivotFor(row, candidates, sizes);
      const isSteadier =
        Math.abs(entries[pivot]) * sizes[this.basis[row]] > LARGEST_STEADY_ENTRY * Math.max(sizes[pivot], LEAST_SIZE);
      if (isSteadier && Math.abs(entries[pivot]) >= LEAST_PIVOT) this.pivot(row, pivot);
    }
    if (this.#pivots > before) this.#rebuild();
  }

  /** Of some variables that are not basic, the one that moves a row most for the risk that it brings. */
  pivotFor(row: number, candidates: number[], sizes: Float64Array): number {
    const entries = this.#tableau[row];
    const largest = candidates.reduce((most, each) => Math.max(most, Math.abs(entries[each])), 0);
    const worthOf = (each: number): number =>
      Math.abs(entries[each]) < LEAST_PIVOT * largest ? 0 : Math.abs(entries[each]) / Math.max(sizes[each], LEAST_SIZE);
    return candidates.reduce((best, each) => (worthOf(each) > worthOf(best) ? each : best), candidates[0]);
  }

  entry(row: number, variable: number): number {
    return this.#tableau[row][variable];
  }

  /** Moves an amount from one weight to another, and the value of each row with it. The caller keeps them within bounds. */
  transfer(from: number, to: number, amount: number): void {
    this.values[from] -= amount;
    this.values[to] += amount;
    for (const [row, coefficients] of this.#rows.entries())
      this.values[this.assets + row] += amount * (coefficients[to] - coefficients[from]);
  }

  /** Takes the rounding out of the basic variables. A variable within `snap` of a bound, or of 0, goes there. */
  settle(snap = 0): void {
    const { assets, values, lower, upper } = this;
    if (this.#pivots >= PIVOTS_PER_REBUILD) this.#rebuild();
    const residuals = this.#rows.map((coefficients, row) => {
      let sum = -values[assets + row];
      let largest = 0;
      for (let asset = 0; asset < assets; asset++) {
        sum += coefficients[asset] * values[asset];
        largest = Math.max(largest, Math.abs(coefficients[asset] * values[asset]));
      }
      // Treats a residual within rounding as 0, since a large tableau would magnify it.
      return Math.abs(sum) > 4 * Number.EPSILON * largest ? sum : 0;
    });
    for (const [row, variable] of this.basis.entries()) {
      values[variable] += residuals.reduce(
        (sum, residual, other) => sum + this.#tableau[row][assets + other] * residual,
        0,
      );
    }
    for (let j = 0; j < values.length; j++) {
      if (values[j] <= lower[j] + snap) values[j] = lower[j];
      else if (values[j] >= upper[j] - snap) values[j] = upper[j];
      else if (Math.abs(values[j]) <= snap) values[j] = 0;
    }
  }

  /** What raising a variable by 1 does to a linear function, with the basic ones following. */
  reduced(slopes: Float64Array, variable: number): number {
    let total = slopes[variable];
    for (let row = 0; row < this.basis.length; row++) total -= slopes[this.basis[row]] * this.#tableau[row][variable];
    return total;
  }

  /** The same for several variables, written from `at` on. Row by row, it reads the tableau in order. */
  reduceAll(slopes: Float64Array, variables: number[], into: Float64Array, at: number): void {
    const count = variables.length;
    for (let i = 0; i < count; i++) into[at + i] = slopes[variables[i]];
    for (let row = 0; row < this.basis.length; row++) {
      const slope = slopes[this.basis[row]];
      const entries = this.#tableau[row];
      for (let i = 0; slope !== 0 && i < count; i++) into[at + i] -= slope * entries[variables[i]];
    }
  }

  /** The same for sizes, which never cancel. It scales the rounding in `reduced`. */
  magnitude(sizes: Float64Array, variable: number): number {
    let total = sizes[variable];
    for (let row = 0; row < this.basis.length; row++)
      total += sizes[this.basis[row]] * Math.abs(this.#tableau[row][variable]);
    return total;
  }

  /** How far a variable can go in the direction of `sign`. */
  room(variable: number, sign: number): number {
    return Math.max(
      sign > 0 ? this.upper[variable] - this.values[variable] : this.values[variable] - this.lower[variable],
      0,
    );
  }

  /** A step of variables that are not basic, with the basic ones added. */
  completed({ variables, rates }: Step): Step {
    const following = this.#tableau.map((entries) => {
      let rate = 0;
      for (let i = 0; i < variables.length; i++) rate -= entries[variables[i]] * rates[i];
      return rate;
    });
    return { variables: variables.concat(this.basis), rates: rates.concat(following) };
  }

  /** Takes a completed step, `most` times at the most. Returns how far it came, and the variable that stopped it, or −1. */
  advance({ variables, rates }: Step, most: number, byIndex: boolean): { length: number; blocker: number } {
    const least = NEGLIGIBLE * greatestOf(rates, Math.abs);
    const reach = (i: number, beyond: number): number =>
      Math.abs(rates[i]) > least ? (this.room(variables[i], rates[i]) + beyond) / Math.abs(rates[i]) : Infinity;
    let limit = most;
    for (let i = 0; i < rates.length; i++) limit = Math.min(limit, reach(i, OVERSHOOT));
    let chosen = -1;
    for (let i = 0; limit < most && i < rates.length; i++) {
      if (reach(i, 0) > limit) continue;
      // The fastest of those that arrive together gives the largest pivot.
      if (chosen < 0 || (byIndex ? variables[i] < variables[chosen] : Math.abs(rates[i]) > Math.abs(rates[chosen])))
        chosen = i;
    }
    const length = chosen < 0 ? most : reach(chosen, 0);
    for (let i = 0; i < rates.length; i++) this.values[variables[i]] += length * rates[i];
    if (chosen < 0) return { length, blocker: -1 };
    const blocker = variables[chosen];
    this.values[blocker] = rates[chosen] > 0 ? this.upper[blocker] : this.lower[blocker];
    return { length, blocker };
  }

  /** What raising a variable that is not basic does to `driven`. */
  effect(variable: number, driven: number): number {
    return this.rowOf[driven] < 0 ? +(variable === driven) : -this.#tableau[this.rowOf[driven]][variable];
  }

  /**
   * Moves a row's value towards `goal`, as far as the other bounds allow, and leaves it without bounds. Of variables that
   * serve equally well, it takes the first in `order`. Returns false if it gave up before it knew how far that is.
   */
  drive(driven: number, goal: number, order: readonly number[]): boolean {
    const sign = Math.sign(goal - this.values[driven]);
    [this.lower[driven], this.upper[driven]] = sign > 0 ? [-Infinity, goal] : [goal, Infinity];
    let left = 1000 + 50 * order.length;
    for (let stalls = 0; left > 0 && this.room(driven, sign) > 0 && sign !== 0; left--) {
      let entering = -1;
      let best = 10 * NEGLIGIBLE;
      for (const variable of order) {
        const gain = this.rowOf[variable] < 0 ? sign * this.effect(variable, driven) : 0;
        const isBetter =
          stalls > PATIENCE
            ? Math.abs(gain) > 10 * NEGLIGIBLE && (entering < 0 || variable < entering)
            : Math.abs(gain) > Math.abs(best);
        if (isBetter && this.room(variable, gain) > 0) {
          entering = variable;
          best = gain;
        }
      }
      if (entering < 0) break;
      const { length, blocker } = this.advance(
        this.completed({ variables: [entering], rates: [Math.sign(best)] }),
        Number.MAX_VALUE,
        stalls > PATIENCE,
      );
      if (blocker >= 0 && blocker !== entering) this.pivot(this.rowOf[blocker], entering);
      if (this.#pivots >= PIVOTS_PER_REBUILD) this.settle();
      stalls = length > 0 ? 0 : stalls + 1;
    }
    this.lower[driven] = -Infinity;
    this.upper[driven] = Infinity;
    this.settle();
    return left > 0;
  }
}
