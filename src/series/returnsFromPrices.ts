import { byColumns } from "../data/byColumns.js";
import { toTable } from "../data/input.js";
import { readOut } from "../data/out.js";
import type { Input } from "../data/panel.js";
import { type TimeSeries, timeSeries } from "../data/results.js";
import type { Table } from "../data/table.js";
import { choice, flag, readOptions } from "../options.js";
import { GAPS, PriceConverter, type PriceRules } from "./priceConverter.js";

export interface PriceOptions extends Partial<PriceRules> {
  /** The array for the result. It must not overlap the prices. */
  out?: Float64Array;
}

export function readPriceRules(table: Table, given: unknown): PriceRules {
  const options = readOptions(given, ["log", "gaps", "totalLoss", "out"], "returnsFromPrices");
  table.requireAligned("returns from prices");
  table.requireAscending("returns from prices");
  return {
    log: flag("log", options.log),
    gaps: choice("gaps", options.gaps, GAPS) ?? "missing",
    totalLoss: flag("totalLoss", options.totalLoss),
  };
}

export function returnsArray(table: Table, out?: unknown): Float64Array {
  const { assets, periods } = table.frame;
  return readOut(out, assets * Math.max(periods - 1, 0), table.arrays(), "The returns");
}

export function evaluatePrices(given: Table, rules: PriceRules, result = returnsArray(given)): Float64Array {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  const converter = new PriceConverter(periods, rules);
  for (let asset = 0; asset < assets; asset++) {
    table.readColumn(asset, 0, periods, converter.prices, 0);
    const returns = converter.convert((period) => table.place(asset, period));
    result.set(returns, asset * returns.length);
  }
  return result;
}

/**
 * Simple or logarithmic returns, one period shorter than the prices. Each takes the date of its later price.
 * A missing price makes both returns that touch it missing, unless `gaps` is "bridge".
 *
 * @example
 * returnsFromPrices([100, 110, 99]); // Float64Array [0.1, -0.1]
 */
export function returnsFromPrices<T>(prices: Input<T>, options?: PriceOptions): TimeSeries<T> {
  const table = toTable(prices);
  const rules = readPriceRules(table, options);
  return timeSeries(table, evaluatePrices(table, rules, returnsArray(table, options?.out)), 1) as TimeSeries<T>;
}
