/** Feeds cells that have types of their own, as in Parquet, Arrow and xlsx, to the table builder. */
import { formatTime } from "../../data/dates.js";
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER } from "../../kernel/constants.js";
import { tidy } from "../cells/numbers.js";
import type { Settings } from "../options.js";
import { checkLimit, unreadable } from "../problems.js";
import { TableBuilder } from "../table/builder.js";

/** Rows that are turned out of the columns at once, so that each column is read a few cache lines at a time. */
const BLOCK_ROWS = 32;

function textOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : formatTime(value.getTime());
  return typeof value === "object" ? "(nested data)" : tidy(String(value));
}

export class ColumnFeeder {
  readonly builder: TableBuilder;
  readonly #width: number;
  readonly #divisor: number;
  readonly #kinds: Uint8Array;
  readonly #values: Float64Array;
  #line = 0;

  /** It refuses a table past the limits before anything is decoded. Without `names`, the header is among the rows. */
  constructor(width: number, rows: number, settings: Settings, names?: string[]) {
    checkLimit("columns", width, "columns");
    checkLimit("rows", rows, "rows");
    checkLimit("values", rows * width, "cells");
    this.builder = new TableBuilder(settings, names ? { names: names.map(tidy), usualMark: "." } : {});
    this.#width = width;
    this.#divisor = settings.percent ? 100 : 1;
    this.#kinds = new Uint8Array(Math.min(BLOCK_ROWS, rows) * width);
    this.#values = new Float64Array(this.#kinds.length);
  }

  add(columns: ArrayLike<unknown>[], count: number): void {
    const short = columns.findIndex((column) => column.length !== count);
    if (short >= 0)
      throw unreadable(
        `The file is damaged: column ${short + 1} has ${columns[short].length} values for ${count} rows.`,
      );
    const width = this.#width;
    for (let from = 0; from < count; from += BLOCK_ROWS) {
      const rows = Math.min(BLOCK_ROWS, count - from);
      for (const [cell, column] of columns.entries()) {
        if (column instanceof Float64Array) this.#turnDoubles(column, from, rows, cell);
        else this.#turn(column, from, rows, cell);
      }
      for (let row = 0; row < rows; row++) {
        const kinds = this.#kinds.subarray(row * width, (row + 1) * width);
        const text = (cell: number): string =>
          cell < width && kinds[cell] !== CELL_EMPTY ? textOf(columns[cell][from + row]) : "";
        this.builder.add({
          line: ++this.#line,
          count: width,
          kinds,
          values: this.#values.subarray(row * width, (row + 1) * width),
          text,
        });
      }
    }
  }

  #put(at: number, value: number): void {
    this.#kinds[at] = Number.isFinite(value) ? CELL_NUMBER : Number.isNaN(value) ? CELL_EMPTY : CELL_OTHER;
    this.#values[at] = value / this.#divisor;
  }

  /** A loop that meets only doubles does not box them. */
  #turnDoubles(column: Float64Array, from: number, rows: number, cell: number): void {
    for (let row = 0; row < rows; row++) this.#put(row * this.#width + cell, column[from + row]);
  }

  #turn(column: ArrayLike<unknown>, from: number, rows: number, cell: number): void {
    for (let row = 0; row < rows; row++) {
      const value = column[from + row] ?? Number.NaN;
      if (typeof value === "number") this.#put(row * this.#width + cell, value);
      else this.#kinds[row * this.#width + cell] = CELL_OTHER;
    }
  }
}
