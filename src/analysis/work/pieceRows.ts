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

  constructor(keys: string[], cohorts: Cohort[], spans: SpanSamples[], assets: readonly string[]) {
    const countOf = new Map<string, number>();
    for (const [i, { names }] of cohorts.entries()) for (const name of names) countOf.set(name, spans[i].spans.length);
    const firstRowOf = new Map<string, number>();
    let total = 0;
    this.counts = assets.map((name) => {
      const count = countOf.get(name) as number;
      firstRowOf.set(name, total);
      total += count;
      return count;
    });
    this.#firstRows = cohorts.map(({ names }) => names.map((name) => firstRowOf.get(name) as number));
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
