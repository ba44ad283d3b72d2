/** The current point of a descent: its risk, its gradient, and the tests of optimality. */
import type { Polytope } from "./polytope.js";
import { ROUNDING, SUM_ROUNDING } from "./tolerances.js";

/** The deviations, as shares of the exposure, under which a point is nearly riskless, and its weights cancel. */
const NEARLY_RISKLESS = 1e-10;
const CANCELLED = 1e-6;

/**
 * Without `gains` the aim is the least risk. With them it is the highest gain per unit of deviation, whose slopes are
 * those of the risk less a reward for each unit of gain.
 */
export class Iterate {
  /** Half the semivariance, with its gradient. */
  risk = 0;
  readonly gradient: Float64Array;
  gain = 1;
  readonly gains: Float64Array | undefined;
  /** Σ |weight|·size, which is the scale of the rounding in a portfolio's excess. */
  exposure = 0;
  /** The deviation that the last bits of the weights can bring, since a small weight is only as exact as the largest. */
  weightRounding = 0;
  /** The rounds since the merit last fell. */
  stalls = 0;
  /** A slope counts only above this multiple of `weightRounding`. It rises where a descent stalls. */
  #slopeThreshold = 0;
  #best = Infinity;
  readonly sizes: Float64Array;
  readonly #polytope: Polytope;
  readonly #gainSizes: Float64Array | undefined;

  constructor(polytope: Polytope, sizes: Float64Array, gains?: Float64Array) {
    const byVariable = (values: Float64Array): Float64Array =>
      polytope.values.map((_, variable) => values[variable] ?? 0);
    this.#polytope = polytope;
    this.sizes = byVariable(sizes);
    this.gains = gains && byVariable(gains);
    this.#gainSizes = this.gains?.map(Math.abs);
    this.gradient = new Float64Array(polytope.values.length);
  }

  /** Records the polytope's point, which has this risk. `largest` is the largest weight so far. */
  measure(risk: number, largest: number): void {
    const { values, assets } = this.#polytope;
    let exposure = 0;
    let gain = 0;
    let held = 0;
    for (let asset = 0; asset < assets; asset++) {
      exposure += Math.abs(values[asset]) * this.sizes[asset];
      if (values[asset] !== 0) held += this.sizes[asset];
      gain += values[asset] * (this.gains?.[asset] ?? 0);
    }
    this.risk = risk;
    this.gain = this.gains ? gain : 1;
    this.exposure = exposure;
    this.weightRounding = Number.EPSILON * this.roundingScale(largest) * held;
  }

  /**
   * The size of weight whose rounding limits the small ones. A huge holding of cash has no exposure, and does not
   * count.
   */
  roundingScale(largest: number): number {
    return Math.min(largest, 1 + 10 * this.exposure);
  }

  /** Starts a round, and counts it as a stall unless the merit has fallen. */
  countStalls(): void {
    this.stalls = this.merit < this.#best * (1 - SUM_ROUNDING) ? 0 : this.stalls + 1;
    this.#best = Math.min(this.#best, this.merit);
    if (this.stalls > 3) this.#slopeThreshold = Math.max(this.#slopeThreshold, Math.min(2 ** (this.stalls - 8), 1024));
  }

  get deviation(): number {
    return Math.sqrt(2 * Math.max(this.risk, 0));
  }

  /** The deviation that rounding alone can account for. */
  get riskFloor(): number {
    return 10 * ROUNDING * this.exposure + this.weightRounding;
  }

  /** Whether the risk is so small that its slopes may be mere rounding. */
  get isNearlyRiskless(): boolean {
    return this.deviation <= NEARLY_RISKLESS * this.exposure + 1000 * this.weightRounding;
  }

  /** Whether the assets' own risks nearly cancel. */
  get cancels(): boolean {
    return this.deviation <= CANCELLED * this.exposure;
  }

  /** The objective that the descent minimises. */
  get merit(): number {
    return this.gain > 0 ? this.risk / this.gain ** 2 : Infinity;
  }

  get reward(): number {
    return (2 * Math.max(this.risk, 0)) / this.gain;
  }

  get isRiskless(): boolean {
    return this.deviation <= this.riskFloor;
  }

  /**
   * The reduced slope of a variable that is not basic, where it exceeds rounding and the variable can follow it. Else 0.
   * Where weights cancel, the rounding of the excess can hide a slope. A Newton step takes that rounding out, and
   * `isSettled` says that one has just been made.
   */
  freeSlope(variable: number, isSettled = false): number {
    const polytope = this.#polytope;
    const { gains, reward } = this;
    const slope = polytope.reduced(this.gradient, variable) - (gains ? reward * polytope.reduced(gains, variable) : 0);
    if (polytope.room(variable, -slope) === 0) return 0;
    const ofGains = this.#gainSizes ? ROUNDING * reward * polytope.magnitude(this.#gainSizes, variable) : 0;
    const ofExcess = isSettled && this.cancels ? ROUNDING * this.deviation : this.#excessRounding;
    return Math.abs(slope) > ofExcess * polytope.magnitude(this.sizes, variable) + ofGains ? slope : 0;
  }

  /** The rounding in the excess. Slopes near it are followed as long as that helps. */
  get #excessRounding(): number {
    return (
      (this.#slopeThreshold === 0 ? ROUNDING / 100 : ROUNDING) * this.exposure +
      this.#slopeThreshold * this.weightRounding
    );
  }
}
