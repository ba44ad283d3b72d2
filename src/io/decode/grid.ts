/** Cells that a library has parsed already, as from a workbook or JSON. Any of them may be of any kind. */
import { CELL_NUMBER } from "../../kernel/constants.js";
import type { Batch, Context, Decoder, Selection } from "./batch.js";
import { type Cell, cellKind, type Row, rowOf, textOf } from "./row.js";

export interface Grid {
  rows: number;
  width: number;
  cell(row: number, column: number): Cell;
  /** The default is the row, counted from 1. */
  lineOf?(row: number): number;
}

const BATCH_ROWS = 2 ** 15;

export function gridDecoder(grid: Grid, { heap, settings }: Context): Decoder {
  const lineOf = grid.lineOf ?? ((row: number): number => row + 1);

  function rowAt(row: number): Row {
    const cells: Cell[] = [];
    for (let column = 0; column < grid.width; column++) cells.push(grid.cell(row, column));
    return rowOf(lineOf(row), cells);
  }

  function batchOf({ values: columns }: Selection, first: number, rows: number): Batch {
    return {
      rows,
      irregular: heap.put("irregular", new Uint8Array(rows).fill(1)),
      codes: [],
      rowAt: (row) => rowAt(first + row),
      lineOf: (row) => lineOf(first + row),
      cells(position) {
        const values = new Float64Array(rows);
        const kinds = new Uint8Array(rows);
        for (let row = 0; row < rows; row++) {
          const cell = grid.cell(first + row, columns[position]);
          kinds[row] = cellKind(cell);
          if (kinds[row] === CELL_NUMBER) values[row] = (cell as number) / (settings.percent ? 100 : 1);
          else if (typeof cell === "object") values[row] = cell.fraction;
        }
        const text = (row: number): string => textOf(grid.cell(first + row, columns[position]));
        return { values: heap.put("values", values), kinds: heap.put("kinds", kinds), text };
      },
    };
  }

  return {
    *firstRows() {
      for (let row = 0; row < grid.rows; row++) yield rowAt(row);
    },
    *batches(selection) {
      for (let first = 0; first < grid.rows; first += BATCH_ROWS) {
        yield batchOf(selection, first, Math.min(BATCH_ROWS, grid.rows - first));
      }
    },
  };
}
