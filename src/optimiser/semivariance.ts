/** The excess returns in the kernel's memory, and half a portfolio's semivariance with its first two derivatives. */

import type { Table } from "../data/table.js";
import type { OptimiserKernel } from "../generated/kernels.js";
import { GRAM_SLICE } from "../kernel/constants.js";
import { type OptimiserMemory, openOptimiser } from "../kernel/optimiser.js";
import { greatestOf } from "../lists.js";
import type { Centres } from "../portfolio/exposure.js";
import { ROUNDING_SHARE } from "./tolerances.js";

/** The Hessian for some assets, and room to factor it. */
export interface Curvature {
  kernel: OptimiserKernel;
  /** The length of a row of `hessian`, and of `factor`. */
  side: number;
  stride: number;
  arrays: Record<"hessian" | "factor" | "weights" | "products" | "first" | "second" | "rotations", Float64Array>;
}

/** Keeps the scale finite where every return is 0. */
const LEAST_SCALE = 1e-290;

const roundedUp = (length: number): number => 4 * Math.ceil(length / 4);

/** It works in a unit in which the most volatile asset has a size near 1, so that no scale of returns underflows. */
export class Semivariance {
  readonly assets: number;
  readonly observations: number;
  /** A return times this is in that unit. */
  readonly unit: number;
  /** For each asset: its mean return as it is, and the mean size of its excess and of its shortfall in that unit. */
  readonly means: Float64Array;
  readonly sizes: Float64Array;
  readonly shortfalls: Float64Array;
  /** An excess below this counts as a shortfall. */
  margin = 0;
  /** The asset of each variable. */
  owners: number[] = [];
  readonly #memory: OptimiserMemory = openOptimiser();
  readonly #stride: number;
  readonly #lengths: Record<"matrix" | "series" | "weights" | "products", number>;

  /** The assets and the periods of the Hessian that lies in memory. */
  #latest: { key: string; marks: Float64Array } | undefined;

  /** `centres.series` is NaN in each period that any asset lacks. */
  constructor(table: Table, centres: Centres) {
    const { assets, periods } = table.frame;
    this.assets = assets;
    this.observations = centres.series.reduce((count, value) => count + +!Number.isNaN(value), 0);
    this.#stride = roundedUp(this.observations);
    // A column arrives with all its periods, and spills into the place of the next until its gaps are closed.
    this.#lengths = {
      matrix: assets * this.#stride + periods,
      series: roundedUp(periods),
      weights: assets,
      products: assets,
    };
    const { matrix, series, products } = this.#memory.arrays(this.#lengths);
    [this.means, this.sizes, this.shortfalls] = [0, 1, 2].map(() => new Float64Array(assets));
    series.set(centres.series);
    const found = new Float64Array(products.buffer, products.byteOffset, 3);
    for (let asset = 0; asset < assets; asset++) {
      table.readColumn(asset, 0, periods, matrix, asset * this.#stride);
      const column = matrix.byteOffset + 8 * asset * this.#stride;
      this.#memory.kernel.centre(
        column,
        series.byteOffset,
        periods,
        centres.targets[asset],
        centres.tolerances[asset],
        found.byteOffset,
      );
      [this.means[asset], this.sizes[asset], this.shortfalls[asset]] = found;
    }
    const largest = Math.max(greatestOf(this.sizes), LEAST_SCALE);
    this.unit = 2 ** -Math.round(Math.log2(largest));
    for (const sizes of [this.sizes, this.shortfalls]) sizes.set(sizes.map((size) => size * this.unit));
  }

  /** From now on the variables are segments of these assets, or without any, the weights themselves. */
  over(owners: number[] | undefined): this {
    this.owners = owners ?? [...this.sizes.keys()];
    return this;
  }

  /** The downside deviation of some weights, or 0 if it is only rounding. */
  deviationOf(weights: Float64Array): number {
    const deviation = Math.sqrt(2 * this.valueOf(this.changeOf(weights, [...weights.keys()])));
    const weightRounding = 1024 * Number.EPSILON * Math.max(greatestOf(weights, Math.abs), 1);
    const rounding = weights.reduce(
      (sum, weight, asset) =>
        sum + (weight && this.sizes[asset] * (ROUNDING_SHARE * Math.abs(weight) + weightRounding)),
      0,
    );
    return deviation > rounding ? deviation : 0;
  }

  /** The portfolio's excess in each period, less the margin. Further variables may follow those that have an owner. */
  excessOf(given: Float64Array): Float64Array {
    const excess = this.changeOf(given);
    for (let t = 0; t < excess.length; t++) excess[t] -= this.margin;
    return excess;
  }

  /** What a step of the variables adds to the excess. */
  changeOf(given: Float64Array, owners = this.owners): Float64Array {
    const { matrix, series, weights } = this.#memory.arrays(this.#lengths);
    weights.fill(0);
    for (let j = 0; j < owners.length; j++) weights[owners[j]] += given[j] * this.unit;
    this.#memory.kernel.combine(
      matrix.byteOffset,
      this.#stride,
      this.assets,
      this.#stride,
      weights.byteOffset,
      series.byteOffset,
    );
    return series.slice(0, this.observations);
  }

  valueOf(excess: Float64Array): number {
    let squares = 0;
    for (let t = 0; t < excess.length; t++) squares += Math.min(excess[t], 0) ** 2;
    return squares / (2 * excess.length);
  }

  gradientAt(excess: Float64Array, into: Float64Array): void {
    const { matrix, series, products } = this.#memory.arrays(this.#lengths);
    series.fill(0, excess.length);
    for (let t = 0; t < excess.length; t++) series[t] = Math.min(excess[t], 0);
    this.#memory.kernel.project(
      matrix.byteOffset,
      this.#stride,
      this.assets,
      this.#stride,
      series.byteOffset,
      products.byteOffset,
    );
    for (let j = 0; j < this.owners.length; j++) into[j] = (products[this.owners[j]] * this.unit) / this.observations;
  }

  /** The Hessian at a point, which lasts until the next call. The factor has room for `variables` rows. */
  curvatureAt(excess: Float64Array, assets: number[], variables: number): Curvature {
    const { kernel } = this.#memory;
    const side = roundedUp(assets.length);
    const stride = roundedUp(variables + 1);
    const arrays = this.#memory.arrays({
      ...this.#lengths,
      weights: Math.max(this.assets, side),
      products: Math.max(this.assets, side),
      first: stride,
      second: stride,
      rotations: 4 * stride,
      hessian: side * side,
      // The slices of the Hessian are done with before the factor begins.
      factor: Math.max(stride * stride, (side + 1) * GRAM_SLICE),
    });
    const { matrix, series, weights, factor, hessian } = arrays;
    weights.fill(0, 0, side).set(assets.map((j) => this.owners[j]));
    const scale = this.unit / Math.sqrt(this.observations);
    const add = (marks: Float64Array, sign: number): void => {
      series.set(marks);
      kernel.gram(
        matrix.byteOffset,
        this.#stride,
        this.observations,
        series.byteOffset,
        weights.byteOffset,
        side,
        scale,
        sign,
        factor.byteOffset,
        hessian.byteOffset,
      );
    };

    // Late rounds keep their assets, and few periods change sides. The Hessian then follows just those.
    const key = [variables, ...assets.map((j) => this.owners[j])].join();
    const marks = excess.map((value) => +(value < 0));
    const before = this.#latest?.key === key ? this.#latest.marks : undefined;
    const changes = before && marks.map((mark, t) => mark - before[t]);
    if (changes && 2 * changes.filter(Boolean).length < marks.filter(Boolean).length) {
      for (const sign of [1, -1]) {
        const changed = changes.map((change) => +(change === sign));
        add(changed, sign);
      }
    } else {
      hessian.fill(0);
      add(marks, 1);
    }
    this.#latest = { key, marks };
    return { kernel, side, stride, arrays };
  }
}
