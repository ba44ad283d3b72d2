import { isSeries } from "../guards.js";
import { copySeries, missingOrNothing, notANumber } from "./series.js";
import { type Frame, Table } from "./table.js";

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
