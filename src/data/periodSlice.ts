import { Table } from "./table.js";

/** Some consecutive periods of a table whose periods line up. Messages count periods as the whole table does. */
export class PeriodSlice extends Table {
  readonly #source: Table;
  readonly #from: number;

  constructor(source: Table, from: number, end: number) {
    super({ ...source.frame, periods: end - from, times: source.frame.times?.subarray(from, end) });
    this.#source = source;
    this.#from = from;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    this.#source.readColumn(asset, this.#from + from, count, into, at);
  }

  override readTile(
    first: number,
    assets: number,
    from: number,
    count: number,
    into: Float64Array,
    stride: number,
  ): void {
    this.#source.readTile(first, assets, this.#from + from, count, into, stride);
  }

  override describePeriod(period: number): string {
    return this.#source.describePeriod(this.#from + period);
  }
}
