/**
 * The semicovariance matrix under weights, from the unweighted product. One side of a block carries the weights. The
 * sum of a pair's weights is the same product, of series that are −1 wherever an asset has a return.
 */
import { allocateValues } from "../allocate.js";
import { DenseTable } from "../data/denseTable.js";
import type { Table } from "../data/table.js";
import type { Weights } from "../measures/periodWeights.js";
import { MEAN_BANK, scan } from "../measures/scan.js";
import { weightedMeanPasses } from "../measures/sources/shortfalls.js";
import { type AssetRange, BLOCK, matrixEntry, multiplyBlock, type Side, upperBlocks } from "./blocks.js";
import type { Centres } from "./exposure.js";

/** Under this share of a pair's total weight, what is left after the correction for `ddof` is only rounding. */
const LEAST_DIVISOR = 1e-13;

export interface WeightedMatrixJob {
  centres: Centres;
  weights: Weights;
  aroundMean: boolean;
  ddof: number;
  scale: number;
}

export function weightedMatrix(
  table: Table,
  { centres, weights, aroundMean, ddof, scale }: WeightedMatrixJob,
): Float64Array {
  const { assets, periods } = table.frame;
  const { targets, tolerances } = centres;
  if (aroundMean) {
    scan(table, weightedMeanPasses(MEAN_BANK, weights, centres.series), 0, (banks, first, count) => {
      targets.set(banks[MEAN_BANK].target.subarray(0, count), first);
      tolerances.set(banks[MEAN_BANK].tolerance.subarray(0, count), first);
    });
  }
  const column = new Float64Array(periods);
  const excessOf = (asset: number): Float64Array => {
    table.readColumn(asset, 0, periods, column, 0);
    for (let t = 0; t < periods; t++)
      column[t] = column[t] - centres.series[t] - targets[asset] + 0 * weights.values[t];
    return column;
  };
  // The asset that ends first carries the weights, and takes the latest ones, so that a half-life cannot underflow.
  const ends = Array.from({ length: assets }, (_, asset) =>
    weights.decays ? excessOf(asset).findLastIndex(Number.isFinite) + 1 : periods,
  );
  const order = [...ends.keys()].sort((a, b) => ends[a] - ends[b]);

  /** Shortfalls or −1, times a power of the weights. */
  function sideOf({ first, count }: AssetRange, ofShortfalls: boolean, power: number): Side {
    const data = allocateValues(count * periods, "A block of the matrix");
    for (const [i, asset] of order.slice(first, first + count).entries()) {
      const excess = excessOf(asset);
      const shift = periods - ends[asset];
      for (let t = 0; t < periods; t++) {
        const shortfall = excess[t] < -tolerances[asset] ? excess[t] : 0;
        const value = ofShortfalls ? shortfall : -1;
        const own = power === 0 ? 1 : weights.values[t + shift];
        const weight = power === 2 ? own * own : own;
        data[i * periods + t] = Number.isNaN(excess[t]) ? 0 : value * weight;
      }
    }
    const none = new Float64Array(count);
    return {
      table: new DenseTable({ ...table.frame, layout: "asset-major", assets: count }, data),
      first: 0,
      targets: none,
      tolerances: none,
    };
  }

  const matrix = allocateValues(assets * assets, "The matrix");
  const zeros = new Float64Array(periods);
  for (const [rows, columns] of upperBlocks(assets, BLOCK)) {
    // No side has a gap, so a scale of all the periods undoes the mean.
    const sum = (left: Side, right: Side): Float64Array => multiplyBlock(left, right, zeros, periods, 0).slice();
    const present = sideOf(columns, false, 0);
    const products = sum(sideOf(rows, true, 1), sideOf(columns, true, 0));
    const totals = sum(sideOf(rows, false, 1), present);
    const squares = ddof ? sum(sideOf(rows, false, 2), present) : undefined;
    for (let i = 0; i < rows.count; i++) {
      for (let j = rows === columns ? i : 0; j < columns.count; j++) {
        const entry = matrixEntry(rows, i, j);
        const product = products[entry];
        const total = totals[entry];
        const divisor = total - (squares ? squares[entry] / total : 0);
        const average = divisor > LEAST_DIVISOR * total ? (scale * product) / divisor : Number.NaN;
        const value = total > 0 && product === 0 ? 0 : average;
        const a = order[rows.first + i];
        const b = order[columns.first + j];
        matrix[a * assets + b] = matrix[b * assets + a] = value;
      }
    }
  }
  return matrix;
}
