import { DenseTable } from "./denseTable.js";
import { copySeries } from "./series.js";
import { Table } from "./table.js";

/** The assets and the rows that are transposed at once. A stripe of 32 assets is four cache lines of each row. */
const STRIPE = 32;
const ROWS = 64;
/** Past this, a stripe would take more than 32 MB. */
const MOST_PERIODS = 2 ** 17;

/**
 * Copies `count` rows, `width` apart, into columns that lie `stride` apart. It reads the caller's array, which the kernel
 * cannot. Eight rows at a time keep eight cache misses under way, and fill a cache line of each column.
 */
function transpose(
  rows: Float64Array,
  start: number,
  width: number,
  count: number,
  assets: number,
  into: Float64Array,
  at: number,
  stride: number,
): void {
  let row = 0;
  for (; row + 8 <= count; row += 8) {
    for (let asset = 0, from = start + row * width, to = at + row; asset < assets; asset++, from++, to += stride) {
      into[to] = rows[from];
      into[to + 1] = rows[from + width];
      into[to + 2] = rows[from + 2 * width];
      into[to + 3] = rows[from + 3 * width];
      into[to + 4] = rows[from + 4 * width];
      into[to + 5] = rows[from + 5 * width];
      into[to + 6] = rows[from + 6 * width];
      into[to + 7] = rows[from + 7 * width];
    }
  }
  for (; row < count; row++) {
    for (let asset = 0; asset < assets; asset++) into[at + asset * stride + row] = rows[start + row * width + asset];
  }
}

/** A period-major table that is read asset after asset. Taken one at a time, each value would cost a cache line. */
class Striped extends Table {
  readonly #source: Table;
  /** Undefined where a stripe would gain nothing, or take too much memory. */
  readonly #columns: Float64Array | undefined;
  readonly #rows = new Float64Array(ROWS * STRIPE);
  #first = -STRIPE;

  constructor(source: Table) {
    super({ ...source.frame, layout: "asset-major" });
    this.#source = source;
    const { assets, periods } = source.frame;
    if (assets > 1 && periods <= MOST_PERIODS) this.#columns = new Float64Array(Math.min(STRIPE, assets) * periods);
  }

  #turn(first: number, columns: Float64Array): void {
    const source = this.#source;
    const { periods } = this.frame;
    const assets = Math.min(STRIPE, this.frame.assets - first);
    if (source instanceof DenseTable)
      transpose(source.data, first, this.frame.assets, periods, assets, columns, 0, periods);
    for (let from = 0; !(source instanceof DenseTable) && from < periods; from += ROWS) {
      const count = Math.min(ROWS, periods - from);
      source.readTile(first, assets, from, count, this.#rows, assets);
      transpose(this.#rows, 0, assets, count, assets, columns, from, periods);
    }
    this.#first = first;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    const columns = this.#columns;
    if (!columns) {
      this.#source.readColumn(asset, from, count, into, at);
      return;
    }
    if (asset < this.#first || asset >= this.#first + STRIPE) this.#turn(asset - (asset % STRIPE), columns);
    copySeries(columns, (asset - this.#first) * this.frame.periods + from, count, into, at);
  }
}

/** The same table in the asset-major layout, for work that takes the assets one after another. */
export function byColumns(table: Table): Table {
  return table.frame.layout === "period-major" ? new Striped(table) : table;
}
