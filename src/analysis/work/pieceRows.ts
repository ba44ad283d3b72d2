import { sumOf } from "../../lists.js";
import { type Cohort, newColumns } from "../input/cohort.js";
import type { SpanSamples } from "../samples/spanSamples.js";

/** The rows of one piece, as they are being filled. */
export class PieceRows {
  /** How many rows each asset has, in their order. */
  readonly counts: number[];
  readonly arrays: Float64Array[];
  readonly values: Record<string, Float64Array>;
  /** The first row of each cohort's assets. */
  readonly #firstRows: number[][];

  constructor(keys: string[], cohorts: Cohort[], spans: SpanSamples[]) {
    this.counts = new Array(sumOf(cohorts, ({ places }) => places.length));
    for (let i = 0; i < cohorts.length; i++)
      for (const place of cohorts[i].places) this.counts[place] = spans[i].spans.length;
    const firstRows = [0];
    for (const count of this.counts) firstRows.push(firstRows[firstRows.length - 1] + count);
    const total = firstRows[this.counts.length];
    this.#firstRows = cohorts.map(({ places }) => places.map((place) => firstRows[place]));
    const { data, columns } = newColumns(keys.length, total);
    data.fill(Number.NaN);
    this.arrays = columns;
    this.values = Object.fromEntries(keys.map((key, i) => [key, columns[i]]));
  }

  /** The rows of a cohort's assets for one of its spans. */
  rowsOf(cohort: number, span: number): number[] {
    return span === 0 ? this.#firstRows[cohort] : this.#firstRows[cohort].map((first) => first + span);
  }

  set(key: string, rows: number[], value: number): void {
    const column = this.values[key];
    for (const row of rows) column[row] = value;
  }

  keep(key: string, rows: number[], found: Float64Array): void {
    const column = this.values[key];
    for (let i = 0; i < rows.length; i++) column[rows[i]] = found[i];
  }
}
