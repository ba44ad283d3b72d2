import { allocateValues } from "../allocate.js";
import { type Input, toTable } from "../data/panel.js";
import { type TimeSeries, timeSeries } from "../data/results.js";
import { DownsideRiskError } from "../errors.js";
import { flag, readOptions } from "../options.js";

/** The difference of two nearby prices is exact, so this keeps digits that `price / previous − 1` rounds away. */
function periodReturn(previous: number, price: number, log: boolean): number {
  const simple = (price - previous) / previous;
  if (!log) return simple;
  return simple > -0.5 ? Math.log1p(simple) : Math.log(price / previous);
}

/**
 * Simple or logarithmic returns, one period shorter than the prices. Each takes the date of its later price.
 * A missing price makes both returns that touch it missing.
 *
 * @example
 * returnsFromPrices([100, 110, 99]); // Float64Array [0.1, -0.1]
 */
export function returnsFromPrices<T>(prices: Input<T>, options?: { log?: boolean }): TimeSeries<T> {
  const log = flag("log", readOptions(options, ["log"], "returnsFromPrices").log);
  const table = toTable(prices);
  table.requireAligned("returns from prices");
  table.requireAscending("returns from prices");
  const { assets, periods } = table.frame;
  const length = Math.max(periods - 1, 0);
  const returns = allocateValues(assets * length, "The returns");
  const piece = new Float64Array(Math.min(periods, 8192));

  for (let asset = 0; asset < assets; asset++) {
    let previous = Number.NaN;
    for (let from = 0; from < periods; from += piece.length) {
      const count = Math.min(piece.length, periods - from);
      table.readColumn(asset, from, count, piece, 0);
      for (let i = 0; i < count; i++) {
        const price = piece[i];
        if (price <= 0 || price === Infinity) {
          throw new DownsideRiskError(
            "INVALID_VALUE",
            `A price must be finite and above 0, not ${price}: ${table.place(asset, from + i)}. Correct it, or mark it as missing.`,
          );
        }
        if (from + i > 0) returns[asset * length + from + i - 1] = periodReturn(previous, price, log);
        previous = price;
      }
    }
  }
  return timeSeries(table, returns, 1) as TimeSeries<T>;
}
