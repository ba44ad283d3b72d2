import { copySeries } from "./series.js";
import { type Frame, Table } from "./table.js";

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

  override arrays(): readonly unknown[] {
    return [this.data];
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
