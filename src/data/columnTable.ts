import type { Series } from "../guards.js";
import { copySeries, notANumber } from "./series.js";
import { type Frame, Table } from "./table.js";

/** One series per asset. Their lengths may differ. */
export class ColumnTable extends Table {
  private readonly columns: readonly Series[];

  constructor(frame: Frame, columns: readonly Series[]) {
    super(frame);
    this.columns = columns;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    const column = this.columns[asset];
    const bad = copySeries(column, from, count, into, at);
    if (bad >= 0) throw notANumber(column[bad], this.place(asset, bad));
  }

  override arrays(): readonly unknown[] {
    return this.columns;
  }

  override lengthOf(asset: number): number {
    return this.columns[asset].length;
  }

  override evenRun(first: number, most: number): number {
    const limit = super.evenRun(first, most);
    const { columns } = this;
    const { seriesStarts } = this.frame;
    const isAlike = (asset: number): boolean =>
      columns[asset].length === columns[first].length && seriesStarts?.[asset] === seriesStarts?.[first];
    let run = 1;
    while (run < limit && isAlike(first + run)) run++;
    return run;
  }
}
