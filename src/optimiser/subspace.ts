/** The variables that are free to move, with a Cholesky factor of the Hessian along their directions. */
import type { Polytope, Step } from "./polytope.js";
import type { Curvature } from "./semivariance.js";
import { dot } from "./vectors.js";

/** The share of its usual curvature that is added to each direction. Between twins, or with few shortfalls, the risk has none. */
const RIDGE = 1e-11;
/** With fewer, a new factor costs little more than an update, and is more exact. */
const MANY_FREE = 24;

export class Subspace {
  readonly free: number[] = [];
  readonly #polytope: Polytope;
  readonly #curvature: Curvature;
  /** The assets of the Hessian, and the place of each variable among them, or −1. */
  readonly #assets: number[];
  readonly #places: Int32Array;
  readonly #sizes: Float64Array;
  readonly #product: Float64Array;

  /** It starts with the `free` variables. */
  constructor(polytope: Polytope, curvature: Curvature, assets: number[], free: number[]) {
    this.#polytope = polytope;
    this.#curvature = curvature;
    this.#assets = assets;
    this.#places = new Int32Array(polytope.values.length).fill(-1);
    this.#sizes = new Float64Array(polytope.values.length);
    this.#product = new Float64Array(polytope.values.length);
    for (const [place, asset] of assets.entries()) {
      this.#places[asset] = place;
      this.#sizes[asset] = Math.sqrt(Math.abs(curvature.arrays.hessian[place * (curvature.side + 1)]));
    }
    const { kernel, stride, arrays } = curvature;
    for (const [i, variable] of free.entries()) {
      this.free.push(variable);
      polytope.reduceAll(this.#hessianAlong(variable), this.free, arrays.factor, i * stride);
      arrays.first[i] = this.#ridgeOf(variable);
    }
    kernel.factorise(arrays.factor.byteOffset, stride, free.length, arrays.first.byteOffset);
  }

  #hessianAlong(variable: number): Float64Array {
    return this.hessianTimes(this.#polytope.completed({ variables: [variable], rates: [1] }));
  }

  #ridgeOf(variable: number): number {
    return RIDGE * this.#polytope.magnitude(this.#sizes, variable) ** 2;
  }

  /** The Hessian times a completed step, by variable. It lasts until the next call. */
  hessianTimes({ variables, rates }: Step): Float64Array {
    const { kernel, side, arrays } = this.#curvature;
    const { hessian, weights, products } = arrays;
    weights.fill(0, 0, side);
    for (let i = 0; i < variables.length; i++)
      if (this.#places[variables[i]] >= 0) weights[this.#places[variables[i]]] = rates[i];
    kernel.combine(hessian.byteOffset, side, side, side, weights.byteOffset, products.byteOffset);
    for (let place = 0; place < this.#assets.length; place++) this.#product[this.#assets[place]] = products[place];
    return this.#product;
  }

  /** Writes L⁻¹ times the reduced slopes of the free variables, and returns the square of its length. */
  #solve(slopes: Float64Array, into: Float64Array, at = 0): number {
    const { kernel, stride, arrays } = this.#curvature;
    this.#polytope.reduceAll(slopes, this.free, into, at);
    return kernel.solveLower(arrays.factor.byteOffset, stride, this.free.length, into.byteOffset + 8 * at);
  }

  add(variable: number): void {
    const { stride } = this.#curvature;
    const { factor } = this.#curvature.arrays;
    const product = this.#hessianAlong(variable);
    const row = this.free.length * stride;
    const rest = this.#polytope.reduced(product, variable) - this.#solve(product, factor, row);
    factor[row + this.free.length] = Math.sqrt(Math.abs(rest) + this.#ridgeOf(variable) || 1);
    this.free.push(variable);
  }

  #drop(variable: number): void {
    const { kernel, stride, arrays } = this.#curvature;
    const place = this.free.indexOf(variable);
    kernel.dropRow(arrays.factor.byteOffset, stride, this.free.length, place, arrays.rotations.byteOffset);
    this.free.splice(place, 1);
  }

  /** A variable has reached a bound. If it is basic, a free one takes its row, and that changes every direction. */
  fix(variable: number, sizes: Float64Array): void {
    const polytope = this.#polytope;
    const { kernel, stride, arrays } = this.#curvature;
    const row = polytope.rowOf[variable];
    if (row < 0) {
      this.#drop(variable);
      return;
    }
    const pivot = polytope.pivotFor(row, this.free, sizes);
    if (this.free.length < MANY_FREE) {
      polytope.pivot(row, pivot);
      for (const each of this.free.splice(0)) if (each !== pivot) this.add(each);
      return;
    }
    this.#drop(pivot);
    this.add(pivot);
    for (const [i, each] of this.free.entries())
      arrays.first[i] = polytope.entry(row, each) / polytope.entry(row, pivot);
    kernel.shear(
      arrays.factor.byteOffset,
      stride,
      this.free.length,
      arrays.first.byteOffset,
      arrays.rotations.byteOffset,
    );
    this.free.pop();
    polytope.pivot(row, pivot);
  }

  /**
   * The step to the least of the quadratic less `reward` times the `gains`. The reward may depend on where the least of
   * the quadratic alone lies: on how far that `falls`, and how much of the gains it `costs`.
   */
  newtonStep(
    gradient: Float64Array,
    gains: Float64Array | undefined,
    reward: (falls: number, costs: number) => number,
  ): Step {
    const { kernel, stride, arrays } = this.#curvature;
    const { factor, first, second } = arrays;
    const size = this.free.length;
    const falls = this.#solve(gradient, first) / 2;
    if (gains) {
      this.#solve(gains, second);
      const factorOfGains = reward(falls, dot(first.subarray(0, size), second));
      for (let i = 0; i < size; i++) first[i] -= factorOfGains * second[i];
    }
    kernel.solveUpper(factor.byteOffset, stride, size, first.byteOffset);
    return this.#polytope.completed({ variables: this.free, rates: this.free.map((_, i) => -first[i]) });
  }
}
