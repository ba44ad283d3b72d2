import { byColumns } from "../data/byColumns.js";
import { readOut } from "../data/out.js";
import { type Input, Panel } from "../data/panel.js";
import type { TimeSeries } from "../data/results.js";
import type { Table } from "../data/table.js";
import { byAsset } from "../operation.js";
import { choice, flag, readOptions } from "../options.js";
import { sharedRows } from "./ownDates.js";
import { GAPS, PriceConverter, type PriceRules } from "./priceConverter.js";

export interface PriceOptions extends Partial<PriceRules> {
  /** The array for the result. It must not overlap the prices. */
  out?: Float64Array;
}

interface PriceJob extends PriceRules {
  /** With "shared": the periods whose prices count. */
  rows: Float64Array | undefined;
}

function readPriceJob(table: Table, given: unknown): PriceJob {
  const options = readOptions(given, ["log", "gaps", "totalLoss", "out"], "returnsFromPrices");
  table.requireAligned("returns from prices");
  table.requireAscending("returns from prices");
  const { assets, periods } = table.frame;
  const gaps = choice("gaps", options.gaps, GAPS) ?? "missing";
  const columns = gaps === "shared" ? byColumns(table) : undefined;
  return {
    log: flag("log", options.log),
    gaps,
    totalLoss: flag("totalLoss", options.totalLoss),
    rows: columns && sharedRows(assets, periods, (asset, into) => columns.readColumn(asset, 0, periods, into, 0)),
  };
}

const periodsOf = ({ frame }: Table, { rows }: PriceJob): number => Math.max((rows?.length ?? frame.periods) - 1, 0);

function evaluatePrices(given: Table, job: PriceJob, [result]: Float64Array[]): void {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  const converter = new PriceConverter(periods, job, job.rows);
  for (let asset = 0; asset < assets; asset++) {
    table.readColumn(asset, 0, periods, converter.prices, 0);
    const returns = converter.convert((period) => table.place(asset, period));
    result.set(returns, asset * returns.length);
  }
}

function shapeReturns(table: Table, job: PriceJob, [data]: Float64Array[]): Float64Array | Panel {
  const { shape, times } = table.frame;
  if (shape === "series") return data;
  const dates = times && (job.rows?.map((row) => times[row]) ?? times).subarray(1);
  return Panel.of({ ...table.frame, periods: periodsOf(table, job), times: dates }, data);
}

/**
 * Simple or logarithmic returns, one period shorter than the prices. Each takes the date of its later price. A missing
 * price makes both returns that touch it missing, unless `gaps` says otherwise.
 * @throws {DownsideRiskError} INVALID_VALUE for a price that is infinite, or 0 or less.
 * @example returnsFromPrices([100, 110, 99]); // Float64Array [0.1, -0.1]
 */
export const returnsFromPrices: <T>(prices: Input<T>, options?: PriceOptions) => TimeSeries<T> =
  /* @__PURE__ */ byAsset<PriceJob>({
    name: "returnsFromPrices",
    read: readPriceJob,
    allocate: (table, job, options) => [
      readOut(Object(options).out, table.frame.assets * periodsOf(table, job), table.arrays(), "The returns"),
    ],
    fill: evaluatePrices,
    cost: () => 8,
    shape: shapeReturns,
  });
