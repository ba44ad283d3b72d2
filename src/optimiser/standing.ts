/** What a descent knows of its point, and the conditions of optimality there. */
import type { Polytope } from "./polytope.js";

/** The share of a slope's size that rounding may account for. */
const ROUNDING = 1e-14;

/**
 * Without `gains` the aim is the least risk. With them it is the highest gain per unit of deviation, whose slopes are
 * those of the risk less a reward for each unit of gain.
 */
export class Standing {
  /** Half the semivariance, with its gradient. */
  risk = 0;
  readonly gradient: Float64Array;
  gain = 1;
  readonly gains: Float64Array | undefined;
  /** The largest Σ |weight|·size so far, which is the scale of the rounding in a portfolio's excess. */
  exposure = 0;
  readonly #polytope: Polytope;
  readonly #sizes: Float64Array;
  readonly #gainSizes: Float64Array | undefined;

  constructor(polytope: Polytope, sizes: Float64Array, gains?: Float64Array) {
    const byVariable = (values: Float64Array): Float64Array =>
      polytope.values.map((_, variable) => values[variable] ?? 0);
    this.#polytope = polytope;
    this.#sizes = byVariable(sizes);
    this.gains = gains && byVariable(gains);
    this.#gainSizes = this.gains?.map(Math.abs);
    this.gradient = new Float64Array(polytope.values.length);
  }

  /** Takes note of the polytope's point, which has this risk. */
  measure(risk: number): void {
    const { values, assets } = this.#polytope;
    let [exposure, gain] = [0, 0];
    for (let asset = 0; asset < assets; asset++) {
      exposure += Math.abs(values[asset]) * this.#sizes[asset];
      gain += values[asset] * (this.gains?.[asset] ?? 0);
    }
    this.risk = risk;
    this.gain = this.gains ? gain : 1;
    this.exposure = Math.max(this.exposure, exposure);
  }

  /** Less is better. */
  get merit(): number {
    return this.gain > 0 ? this.risk / this.gain ** 2 : Infinity;
  }

  get reward(): number {
    return (2 * Math.max(this.risk, 0)) / this.gain;
  }

  /** No risk can be less than one that is only rounding. */
  get isRiskless(): boolean {
    return Math.sqrt(2 * this.risk) <= 10 * ROUNDING * this.exposure;
  }

  /** The reduced slope of a variable that is not basic, where it exceeds rounding and the variable can follow it. Else 0. */
  pull(variable: number): number {
    const [polytope, { gains, reward }] = [this.#polytope, this];
    const slope = polytope.reduced(this.gradient, variable) - (gains ? reward * polytope.reduced(gains, variable) : 0);
    if (polytope.room(variable, -slope) === 0) return 0;
    const ofGains = this.#gainSizes ? reward * polytope.magnitude(this.#gainSizes, variable) : 0;
    return Math.abs(slope) > ROUNDING * (this.exposure * polytope.magnitude(this.#sizes, variable) + ofGains)
      ? slope
      : 0;
  }
}
