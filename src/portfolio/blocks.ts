/** The semicovariance matrix, block by block. Kernel memory depends on the block size only. */
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { LIST_DOUBLES, SLICE, STRIP, STRIP_DOUBLES } from "../kernel/constants.js";
import { openPortfolio } from "../kernel/portfolio.js";
import type { Centres } from "./exposure.js";

/** Assets along the side of a block. A larger one spends less on packing, and falls out of the cache. */
export const BLOCK = 512;

export interface AssetRange {
  first: number;
  count: number;
}

export type MatrixBlock = [rows: AssetRange, columns: AssetRange];

export function spans(total: number, size: number): AssetRange[] {
  return Array.from({ length: Math.ceil(total / size) }, (_, i) => ({
    first: i * size,
    count: Math.min(size, total - i * size),
  }));
}

/** The blocks on and above the diagonal. */
export function upperBlocks(assets: number, size: number): MatrixBlock[] {
  const all = spans(assets, size);
  return all.flatMap((rows, i) => all.slice(i).map((columns): MatrixBlock => [rows, columns]));
}

/** The assets along one side of a block: they start at `first` of the table, and have one target each. */
export interface Side extends Pick<Centres, "targets" | "tolerances"> {
  table: Table;
  first: number;
}

export function sideOf(table: Table, { targets, tolerances }: Centres, { first, count }: AssetRange): Side {
  return {
    table,
    first,
    targets: targets.slice(first, first + count),
    tolerances: tolerances.slice(first, first + count),
  };
}

/**
 * A side times itself fills the upper triangle only. The entries lie strip after strip of columns, and within a strip,
 * row after row. They are valid until the kernel's next use.
 */
export function multiplyBlock(
  rows: Side,
  columns: Side,
  perPeriod: Float64Array,
  scale: number,
  ddof: number,
): Float64Array {
  const down = rows.targets.length;
  const across = Math.ceil(columns.targets.length / STRIP);
  const entries = STRIP * down * across;
  const { kernel, arrays } = openPortfolio({
    returns: SLICE,
    series: SLICE,
    lists: down * LIST_DOUBLES,
    strips: across * STRIP_DOUBLES,
    sums: entries,
    counts: entries / 2,
  });
  // Stale bits in the padding could be subnormal numbers, which multiply very slowly.
  const [returns, series, lists, strips, sums, counts] = Object.values(arrays).map((array) => array.fill(0).byteOffset);

  function pack(side: Side, from: number, periods: number): void {
    const { table, first, targets, tolerances } = side;
    for (let i = 0; i < targets.length; i++) {
      table.readColumn(first + i, from, periods, arrays.returns, 0);
      kernel.pack(
        returns,
        series,
        periods,
        targets[i],
        tolerances[i],
        side === rows ? lists : 0,
        side === columns ? strips : 0,
        i,
      );
    }
  }

  for (const { first: from, count: periods } of spans(perPeriod.length, SLICE)) {
    copySeries(perPeriod, from, periods, arrays.series, 0);
    for (const side of new Set([rows, columns])) pack(side, from, periods);
    kernel.multiply(lists, down, strips, across, rows === columns, sums, counts);
  }
  kernel.divide(sums, counts, entries, ddof, scale);
  return arrays.sums;
}

/** Where row `i` and column `j` of a block lie among its entries. */
export function matrixEntry(rows: AssetRange, i: number, j: number): number {
  return (j - (j % STRIP)) * rows.count + i * STRIP + (j % STRIP);
}

/** Writes a block and its mirror image into the matrix. */
export function placeBlock(
  values: Float64Array,
  [rows, columns]: MatrixBlock,
  matrix: Float64Array,
  assets: number,
): void {
  for (let start = 0; start < columns.count; start += STRIP) {
    const end = Math.min(start + STRIP, columns.count);
    for (let i = 0; i < rows.count; i++) {
      for (let j = rows.first === columns.first ? Math.max(i, start) : start; j < end; j++) {
        const value = values[matrixEntry(rows, i, j)];
        matrix[(rows.first + i) * assets + columns.first + j] = value;
        matrix[(columns.first + j) * assets + rows.first + i] = value;
      }
    }
  }
}
