import { copySeries } from "./series.js";
import { Table } from "./table.js";

/** The assets that are turned at once, and the rows. A stripe of 32 assets is four cache lines of each row. */
const STRIPE = 32;
const ROWS = 64;
/** Past this, a stripe would take more than 32 MB. */
const MOST_PERIODS = 2 ** 17;

/** A period-major table that is read asset after asset. Taken one at a time, each value would cost a cache line. */
class Striped extends Table {
  readonly #source: Table;
  readonly #columns: Float64Array;
  readonly #rows = new Float64Array(ROWS * STRIPE);
  #first = -STRIPE;

  constructor(source: Table) {
    super({ ...source.frame, layout: "asset-major" });
    this.#source = source;
    this.#columns = new Float64Array(Math.min(STRIPE, source.frame.assets) * source.frame.periods);
  }

  #turn(first: number): void {
    const [columns, rows, { periods }] = [this.#columns, this.#rows, this.frame];
    const assets = Math.min(STRIPE, this.frame.assets - first);
    for (let from = 0; from < periods; from += ROWS) {
      const count = Math.min(ROWS, periods - from);
      this.#source.readTile(first, assets, from, count, rows, assets);
      for (let asset = 0; asset < assets; asset++) {
        for (let row = 0, at = asset * periods + from; row < count; row++)
          columns[at + row] = rows[row * assets + asset];
      }
    }
    this.#first = first;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    if (asset < this.#first || asset >= this.#first + STRIPE) this.#turn(asset - (asset % STRIPE));
    copySeries(this.#columns, (asset - this.#first) * this.frame.periods + from, count, into, at);
  }
}

/** The same table, for work that takes the assets one after another. */
export function byColumns(table: Table): Table {
  const { layout, assets, periods } = table.frame;
  return layout === "period-major" && assets > 1 && periods <= MOST_PERIODS ? new Striped(table) : table;
}
