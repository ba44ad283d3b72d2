/** One kind of table for each way that returns lie in memory. */
import { copySeries, isSeries, missingOrNothing, notANumber } from "./series.js";
import { type Frame, Table } from "./table.js";
import type { Series } from "./types.js";

/** One Float64Array in either layout. */
export class DenseTable extends Table {
  readonly data: Float64Array;

  constructor(frame: Frame, data: Float64Array) {
    super(frame);
    this.data = data;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    const { data } = this;
    const { layout, assets, periods } = this.frame;
    if (layout === "asset-major") copySeries(data, asset * periods + from, count, into, at);
    else for (let i = 0; i < count; i++) into[at + i] = data[(from + i) * assets + asset];
  }

  override readTile(
    first: number,
    assets: number,
    from: number,
    count: number,
    into: Float64Array,
    stride: number,
  ): void {
    const { frame, data } = this;
    const rows = frame.layout === "period-major";
    const lines = rows ? count : assets;
    const length = rows ? assets : count;
    const fullLength = rows ? frame.assets : frame.periods;
    const start = rows ? from * fullLength + first : first * fullLength + from;
    if (length === fullLength && stride === length) copySeries(data, start, lines * length, into, 0);
    else
      for (let line = 0; line < lines; line++) copySeries(data, start + line * fullLength, length, into, line * stride);
  }
}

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

  override lengthOf(asset: number): number {
    return this.columns[asset].length;
  }

  override evenRun(first: number, most: number): number {
    const limit = super.evenRun(first, most);
    let run = 1;
    while (run < limit && this.columns[first + run].length === this.columns[first].length) run++;
    return run;
  }
}

/** One array or object per period. Objects are read by the frame's names. */
export class RowTable extends Table {
  private readonly rows: readonly Record<string | number, unknown>[];

  constructor(frame: Frame, rows: readonly object[]) {
    super(frame);
    this.rows = rows as Record<string | number, unknown>[];
  }

  private cell(asset: number, period: number): number {
    const row = this.rows[period];
    const key = this.frame.names?.[asset] ?? asset;
    const value = row[key];
    if (typeof value === "number") return value;
    // A row that lacks an asset named "constructor" still inherits a value for it.
    if (missingOrNothing(value) !== undefined || (key in Object.prototype && !Object.hasOwn(row, key)))
      return Number.NaN;
    throw notANumber(value, this.place(asset, period));
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    for (let i = 0; i < count; i++) into[at + i] = this.cell(asset, from + i);
  }

  override readTile(
    first: number,
    assets: number,
    from: number,
    count: number,
    into: Float64Array,
    stride: number,
  ): void {
    for (let line = 0; line < count; line++) {
      const row = this.rows[from + line];
      if (isSeries(row) && copySeries(row, first, assets, into, line * stride) < 0) continue;
      for (let i = 0; i < assets; i++) into[line * stride + i] = this.cell(first + i, from + line);
    }
  }
}
