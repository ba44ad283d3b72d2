import type { DownsideRiskError } from "../errors.js";
import { Table } from "./table.js";

function negate(values: Float64Array, from: number, count: number): void {
  for (let i = from; i < from + count; i++) values[i] = -values[i];
}

/** A table with every sign turned, whose shortfalls are the gains of its source. */
export class Negated extends Table {
  readonly #source: Table;

  constructor(source: Table) {
    super({ ...source.frame, layout: "asset-major" });
    this.#source = source;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    this.#source.readColumn(asset, from, count, into, at);
    negate(into, at, count);
  }

  override evenRun(first: number, most: number): number {
    return this.#source.evenRun(first, most);
  }

  override lengthOf(asset: number): number {
    return this.#source.lengthOf(asset);
  }

  override notFinite(first: number, assets: number): DownsideRiskError {
    return this.#source.notFinite(first, assets);
  }
}
