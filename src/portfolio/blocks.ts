/** The semicovariance matrix, block by block. Kernel memory depends on the block size only. */
import { copySeries } from "../input/series.js";
import type { Table } from "../input/table.js";
import { SLICE, STRIP_DOUBLES } from "../kernel/layout.js";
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

const strips = ({ count }: Span): number => Math.ceil(count / 4);

/** Rows are padded to a multiple of four. The result is valid until the kernel's next use. */
export function multiplyBlock(table: Table, centres: Centres, [rows, columns]: Block, scale: number): Float64Array {
  const entries = 16 * strips(rows) * strips(columns);
  const { kernel, arrays } = openPortfolio({
    returns: SLICE,
    series: SLICE,
    left: strips(rows) * STRIP_DOUBLES,
    right: strips(columns) * STRIP_DOUBLES,
    sums: entries,
    counts: entries / 2,
  });
  // Stale bits in the padding could be subnormal numbers, which multiply very slowly.
  for (const array of Object.values(arrays)) array.fill(0);
  const { returns, series, left, sums, counts } = arrays;
  const right = rows.first === columns.first ? left : arrays.right;

  for (const { first: from, count: periods } of spans(table.frame.periods, SLICE)) {
    const pack = ({ first, count }: Span, packed: Float64Array): void => {
      for (let i = 0; i < count; i++) {
        table.readColumn(first + i, from, periods, returns, 0);
        const [target, tolerance] = [centres.targets[first + i], centres.tolerances[first + i]];
        kernel.pack(returns.byteOffset, series.byteOffset, periods, target, tolerance, packed.byteOffset, i);
      }
    };
    copySeries(centres.series, from, periods, series, 0);
    pack(rows, left);
    if (right !== left) pack(columns, right);
    kernel.multiply(
      left.byteOffset,
      strips(rows),
      right.byteOffset,
      strips(columns),
      periods,
      sums.byteOffset,
      counts.byteOffset,
    );
  }
  kernel.divide(sums.byteOffset, counts.byteOffset, entries, scale);
  return sums;
}

/** Writes a block and its mirror image into the matrix. */
export function placeBlock(values: Float64Array, [rows, columns]: Block, matrix: Float64Array, assets: number): void {
  const width = 4 * strips(columns);
  for (let i = 0; i < rows.count; i++) {
    for (let j = rows.first === columns.first ? i : 0; j < columns.count; j++) {
      const row = rows.first + i;
      const column = columns.first + j;
      matrix[row * assets + column] = values[i * width + j];
      matrix[column * assets + row] = values[i * width + j];
    }
  }
}
