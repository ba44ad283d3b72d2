/** The rolling kernel takes two assets at a time, one in each lane of a vector. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget, type Target } from "../data/target.js";

type Arrays = Record<"first" | "second" | "series", Float64Array>;

/** Two assets on their way through the kernel. An odd last asset fills both lanes. */
export class Pair {
  readonly assets: [number, number] = [0, 0];
  readonly #table: Table;
  readonly #target: Target;
  readonly #arrays: Arrays;
  /** The first period of the target that `series` holds. */
  #targetFrom = -1;

  constructor(table: Table, target: Target, arrays: Arrays) {
    this.#table = table;
    this.#target = target;
    this.#arrays = arrays;
    arrays.series.fill(0);
  }

  /** Copies a run of periods. Returns the first arguments of a kernel call: both addresses, and both fixed targets. */
  load(asset: number, from: number, count: number): [number, number, number, number] {
    const { first, second, series } = this.#arrays;
    const target = this.#target;
    this.assets[0] = asset;
    this.assets[1] = Math.min(asset + 1, this.#table.frame.assets - 1);
    this.#table.readColumn(asset, from, count, first, 0);
    this.#table.readColumn(this.assets[1], from, count, second, 0);
    if (target.kind === "perPeriod" && from !== this.#targetFrom) copySeries(target.values, from, count, series, 0);
    this.#targetFrom = from;
    return [first.byteOffset, second.byteOffset, fixedTarget(target, asset), fixedTarget(target, this.assets[1])];
  }

  /** Refuses the returns if their largest magnitude shows a bad one. */
  check(peak: number): void {
    const [a, b] = this.assets;
    if (peak > LARGEST_RETURN) throw this.#table.notFinite(a, b - a + 1);
  }

  /** Keeps the results, which have replaced the runs. */
  store(from: number, count: number, result: Float64Array): void {
    const { periods } = this.#table.frame;
    copySeries(this.#arrays.first, 0, count, result, this.assets[0] * periods + from);
    copySeries(this.#arrays.second, 0, count, result, this.assets[1] * periods + from);
  }
}
