/** Holds the numbers of a file until its size is known. */
import { allocateValues } from "../../allocate.js";
import { checkLimit } from "../problems.js";

const CHUNK_VALUES = 2 ** 17;

/** Rows of equal width, in chunks, so that growing never copies. */
export class Grid {
  readonly width: number;
  rows = 0;
  /** The chunk that the latest row lies in. */
  chunk: Float64Array = new Float64Array(0);
  readonly #chunks: Float64Array[] = [];
  readonly #chunkRows: number;

  constructor(width: number) {
    this.width = width;
    this.#chunkRows = Math.max(8, Math.floor(CHUNK_VALUES / Math.max(width, 1)));
  }

  /** Adds a row, and returns where it starts in `chunk`. */
  append(): number {
    const row = this.rows++ % this.#chunkRows;
    if (row === 0) {
      this.chunk = allocateValues(this.#chunkRows * this.width, "The table");
      this.#chunks.push(this.chunk);
    }
    return row * this.width;
  }

  /** Visits the chunks in order. `first` is the index of a chunk's first row. */
  each(visit: (chunk: Float64Array, first: number, rows: number) => void): void {
    for (const [i, chunk] of this.#chunks.entries()) {
      visit(chunk, i * this.#chunkRows, Math.min(this.#chunkRows, this.rows - i * this.#chunkRows));
    }
  }
}

export function allocatePanel(assets: number, periods: number): Float64Array {
  checkLimit("values", assets * periods, "values (assets × periods)");
  return allocateValues(assets * periods, "The panel");
}

/** Copies each cell to `rowAt[row] + columnAt[column]`, leaving out the rows and columns whose place is negative. */
export function scatter(grid: Grid, rowAt: ArrayLike<number>, columnAt: ArrayLike<number>, into: Float64Array): void {
  const { width } = grid;
  grid.each((chunk, first, rows) => {
    for (let column = 0; column < width; column++) {
      const start = columnAt[column];
      for (let row = 0; start >= 0 && row < rows; row++) {
        const offset = rowAt[first + row];
        if (offset >= 0) into[start + offset] = chunk[row * width + column];
      }
    }
  });
}
