/** The semicovariance matrix, block by block. Kernel memory depends on the block size only. */
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { SLICE, STRIP_DOUBLES } from "../kernel/constants.js";
import { openPortfolio } from "../kernel/portfolio.js";
import type { Centres } from "./centres.js";

/** Assets along the side of a block. Packing costs about 25 / BLOCK of the multiplying. */
export const BLOCK = 512;

export interface Span {
  first: number;
  count: number;
}

export type Block = [rows: Span, columns: Span];

export function spans(total: number, size: number): Span[] {
  return Array.from({ length: Math.ceil(total / size) }, (_, i) => ({
    first: i * size,
    count: Math.min(size, total - i * size),
  }));
}

/** The blocks on and above the diagonal. */
export function upperBlocks(assets: number, size: number): Block[] {
  const all = spans(assets, size);
  return all.flatMap((rows, i) => all.slice(i).map((columns): Block => [rows, columns]));
}

/** The assets along one side of a block: they start at `first` of the table, and have one target each. */
export interface Side extends Pick<Centres, "targets" | "tolerances"> {
  table: Table;
  first: number;
}

export function sideOf(table: Table, { targets, tolerances }: Centres, { first, count }: Span): Side {
  return {
    table,
    first,
    targets: targets.slice(first, first + count),
    tolerances: tolerances.slice(first, first + count),
  };
}

const strips = (assets: number): number => Math.ceil(assets / 4);

/**
 * A side times itself fills the upper triangle only. Rows are padded to a multiple of four.
 * The result is valid until the kernel's next use.
 */
export function multiplyBlock(rows: Side, columns: Side, perPeriod: Float64Array, scale: number): Float64Array {
  const [down, across] = [rows, columns].map(({ targets }) => strips(targets.length));
  const entries = 16 * down * across;
  const { kernel, arrays } = openPortfolio({
    returns: SLICE,
    series: SLICE,
    left: down * STRIP_DOUBLES,
    right: across * STRIP_DOUBLES,
    sums: entries,
    counts: entries / 2,
  });
  // Stale bits in the padding could be subnormal numbers, which multiply very slowly.
  for (const array of Object.values(arrays)) array.fill(0);
  const { returns, series, left, sums, counts } = arrays;
  const right = rows === columns ? left : arrays.right;

  function pack(
    { table, first, targets, tolerances }: Side,
    from: number,
    periods: number,
    packed: Float64Array,
  ): void {
    for (let i = 0; i < targets.length; i++) {
      table.readColumn(first + i, from, periods, returns, 0);
      kernel.pack(returns.byteOffset, series.byteOffset, periods, targets[i], tolerances[i], packed.byteOffset, i);
    }
  }

  for (const { first: from, count: periods } of spans(perPeriod.length, SLICE)) {
    copySeries(perPeriod, from, periods, series, 0);
    pack(rows, from, periods, left);
    if (right !== left) pack(columns, from, periods, right);
    kernel.multiply(left.byteOffset, down, right.byteOffset, across, periods, sums.byteOffset, counts.byteOffset);
  }
  kernel.divide(sums.byteOffset, counts.byteOffset, entries, scale);
  return sums;
}

/** Writes a block and its mirror image into the matrix. */
export function placeBlock(values: Float64Array, [rows, columns]: Block, matrix: Float64Array, assets: number): void {
  const width = 4 * strips(columns.count);
  for (let i = 0; i < rows.count; i++) {
    for (let j = rows.first === columns.first ? i : 0; j < columns.count; j++) {
      const row = rows.first + i;
      const column = columns.first + j;
      matrix[row * assets + column] = values[i * width + j];
      matrix[column * assets + row] = values[i * width + j];
    }
  }
}
