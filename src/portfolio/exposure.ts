/** A portfolio's excess returns, and how each asset moves with its shortfalls. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { COLUMN_TILE } from "../kernel/bank.js";
import { openPortfolio } from "../kernel/portfolio.js";

/** The target of asset i in period t is `targets[i] + series[t]`. It is plain data, so it can be sent to a worker. */
export interface Centres {
  targets: Float64Array;
  /** How near to its target a return is a tie. */
  tolerances: Float64Array;
  /** NaN for a period that is dropped. */
  series: Float64Array;
}

export interface Exposure {
  /** Σ weight·(return − target) for each period, NaN where an asset with a weight lacks one. */
  excess: Float64Array;
  /** For each asset with a weight: Σ min(excess, 0)·(return − target) over the periods. */
  products(): Float64Array;
}

/** The exposure of asset-major data. It takes two passes, since no period's excess is known before the last asset. */
function overColumns(
  table: Table,
  { targets, tolerances, series }: Centres,
  weights: Float64Array,
  isChecked: boolean,
): Exposure {
  /** For the periods from `from` up to `end`. */
  const open = (from: number, end: number) => {
    const periods = end - from;
    const { kernel, arrays } = openPortfolio({
      returns: periods,
      series: periods,
      portfolio: periods,
      unused: periods,
    });
    arrays.series.set(series.subarray(from, end));
    const returnsAt = arrays.returns.byteOffset;
    const seriesAt = arrays.series.byteOffset;
    const portfolioAt = arrays.portfolio.byteOffset;
    function add(asset: number, weight: number, into: number): number {
      table.readColumn(asset, from, periods, arrays.returns, 0);
      return kernel.addWeighted(returnsAt, seriesAt, periods, targets[asset], tolerances[asset], weight, into);
    }
    function productOf(asset: number): number {
      table.readColumn(asset, from, periods, arrays.returns, 0);
      return kernel.shortfallProduct(returnsAt, seriesAt, periods, targets[asset], tolerances[asset], portfolioAt);
    }
    return { kernel, add, productOf, ...arrays };
  };
  const first = open(0, series.length);
  first.portfolio.set(series.map((value) => value - value));
  for (const [asset, weight] of weights.entries()) {
    if (weight === 0 && isChecked) continue;
    // An asset that is not held drops no period, and its values are checked all the same.
    const into = weight === 0 ? first.unused : first.portfolio;
    const peak = first.add(asset, weight, into.byteOffset);
    if (peak > LARGEST_RETURN) throw table.notFinite(asset, 1);
  }
  const excess = first.portfolio.slice();

  function products(): Float64Array {
    // The periods before the youngest asset need not be read again.
    const from = Math.max(
      excess.findIndex((value) => value < 0),
      0,
    );
    const end = excess.findLastIndex((value) => value < 0) + 1;
    const { kernel, productOf, portfolio } = open(from, end);
    portfolio.set(excess.subarray(from, end));
    kernel.toShortfalls(portfolio.byteOffset, end - from);
    return weights.map((weight, asset) => (weight === 0 ? 0 : productOf(asset)));
  }
  return { excess, products };
}

function overRows(table: Table, centres: Centres, given: Float64Array): Exposure {
  const { assets, periods } = table.frame;
  const width = assets + (assets % 2);
  const rows = Math.ceil(COLUMN_TILE / width);
  const perAsset = { targets: width, tolerances: width, weights: width, products: width, lost: width };
  const { kernel, arrays } = openPortfolio({ tile: rows * width, series: rows, portfolio: rows, ...perAsset });
  const [tile, series, portfolio, targets, tolerances, weights, products, lost] = Object.values(arrays).map(
    (array) => array.fill(0).byteOffset,
  );
  arrays.targets.set(centres.targets);
  arrays.tolerances.set(centres.tolerances);
  arrays.weights.set(given);
  const ties = centres.tolerances.some((tolerance) => tolerance > 0);
  const excess = new Float64Array(periods);
  for (let from = 0; from < periods; from += rows) {
    const count = Math.min(rows, periods - from);
    table.readTile(0, assets, from, count, arrays.tile, width);
    for (let row = 1; width > assets && row <= count; row++) arrays.tile[row * width - 1] = 0;
    copySeries(centres.series, from, count, arrays.series, 0);
    const peak = kernel.addRows(
      tile,
      count,
      width,
      series,
      targets,
      tolerances,
      ties,
      weights,
      portfolio,
      products,
      lost,
    );
    if (peak > LARGEST_RETURN) throw table.notFinite(0, assets);
    copySeries(arrays.portfolio, 0, count, excess, from);
  }
  const totals = given.map((_, asset) => arrays.products[asset] + arrays.lost[asset]);
  return { excess, products: () => totals };
}

/** It refuses infinite returns, and unless the table `isChecked`, also those of assets that are not held. */
export function exposureOf(table: Table, centres: Centres, weights: Float64Array, isChecked = false): Exposure {
  return (table.frame.layout === "period-major" && weights.length > 0 ? overRows : overColumns)(
    table,
    centres,
    weights,
    isChecked,
  );
}

/** The count of periods that have an excess, and the sum of their squared shortfalls. */
export function sumShortfalls(excess: Float64Array): { observations: number; squares: number } {
  const { kernel, arrays } = openPortfolio({ shortfalls: excess.length, zeros: excess.length });
  const { byteOffset: shortfalls } = arrays.shortfalls;
  arrays.shortfalls.set(excess);
  const observations = kernel.toShortfalls(shortfalls, excess.length);
  return {
    observations,
    squares: kernel.shortfallProduct(shortfalls, arrays.zeros.fill(0).byteOffset, excess.length, 0, 0, shortfalls),
  };
}
