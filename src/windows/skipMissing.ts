/** `skipMissing` for every measure: it rolls over a table without gaps, and then the results go back to their periods. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import { Table } from "../data/table.js";
import type { Series } from "../guards.js";
import { openSeries } from "../kernel/series.js";

function openArrays(periods: number, less: Series | undefined, beside: Series | undefined) {
  const { kernel, arrays } = openSeries({ returns: periods, less: periods, beside: periods, closed: periods });
  if (less) copySeries(less, 0, periods, arrays.less, 0);
  else arrays.less.fill(0);
  if (beside) copySeries(beside, 0, periods, arrays.beside, 0);
  else arrays.beside.fill(0);
  return { kernel, ...arrays };
}

/** Each asset's returns less a series, moved to the front. A period counts if that series and the one `beside` have it. */
export class Observations extends Table {
  readonly #source: Table;
  readonly #arrays: ReturnType<typeof openArrays>;
  /** The two latest assets, since a pair is read in runs. Each comes with the series beside it, in step. */
  readonly #lanes: { asset: number; returns: Float64Array; beside: Float64Array | undefined }[];

  constructor(source: Table, less?: Series, beside?: Series) {
    super(source.frame);
    const { periods } = source.frame;
    this.#source = source;
    this.#arrays = openArrays(periods, less, beside);
    this.#lanes = [0, 1].map(() => ({
      asset: -1,
      returns: new Float64Array(periods),
      beside: beside && new Float64Array(periods),
    }));
  }

  /** The series beside an asset that has just been read. */
  besideOf(asset: number): Float64Array {
    return this.#lanes[asset % 2].beside as Float64Array;
  }

  readColumn(asset: number, from: number, count: number, into: Float64Array, at: number): void {
    const lane = this.#lanes[asset % 2];
    if (lane.asset !== asset) {
      const { kernel, returns, less, beside, closed } = this.#arrays;
      this.#source.readColumn(asset, 0, returns.length, returns, 0);
      const peak = kernel.closeGaps(
        returns.byteOffset,
        less.byteOffset,
        beside.byteOffset,
        returns.length,
        closed.byteOffset,
      );
      if (peak > LARGEST_RETURN) throw this.#source.notFinite(asset, 1);
      lane.asset = asset;
      lane.returns.set(returns);
      lane.beside?.set(closed);
    }
    copySeries(lane.returns, from, count, into, at);
  }
}

/** Moves each asset's results from the front to the periods in which it has a return, and `series` a value. */
export function reopenGaps(table: Table, series: Series | undefined, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const { kernel, returns, less, closed } = openArrays(periods, series, undefined);
  for (let asset = 0; asset < assets; asset++) {
    table.readColumn(asset, 0, periods, returns, 0);
    copySeries(result, asset * periods, periods, closed, 0);
    kernel.reopenGaps(returns.byteOffset, less.byteOffset, periods, closed.byteOffset);
    result.set(returns, asset * periods);
  }
}
