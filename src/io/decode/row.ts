import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT } from "../../kernel/constants.js";

/** One row of any format. Only a sample, and the rows that break a table's pattern, are looked at this way. */
export interface Row {
  /** The line or row in the file, counted from 1. */
  line: number;
  count: number;
  /** A CELL_ constant, and CELL_EMPTY past the end of the row. */
  kind(cell: number): number;
  /** The tidied text, and "" past the end of the row. */
  text(cell: number): string;
  /** Whether the file ends in this row without a line break. */
  unterminated?: boolean;
}

/** A stored number, one that a sheet shows as a percentage, tidied text, or nothing. */
export type Cell = number | { fraction: number } | string | undefined;

/** Moves the decimal point, which rounds once where multiplying would round twice. */
export function shifted(value: number, digits: number): number {
  return Number(value.toExponential().replace(/e.*/, (power) => `e${Number(power.slice(1)) + digits}`));
}

export function textOf(cell: Cell): string {
  if (typeof cell === "object") return `${shifted(cell.fraction, 2)}%`;
  return cellKind(cell) === CELL_EMPTY ? "" : String(cell);
}

export function cellKind(cell: Cell): number {
  if (cell === undefined || cell === "" || Number.isNaN(cell)) return CELL_EMPTY;
  if (typeof cell === "object") return CELL_PERCENT;
  return Number.isFinite(cell) ? CELL_NUMBER : CELL_OTHER;
}

export function rowOf(line: number, cells: readonly Cell[], unterminated = false): Row {
  return {
    line,
    count: cells.length,
    kind: (cell) => cellKind(cells[cell]),
    text: (cell) => textOf(cells[cell]),
    unterminated,
  };
}

export function textsOf(row: Row): string[] {
  const texts: string[] = [];
  for (let cell = 0; cell < row.count; cell++) texts.push(row.text(cell));
  return texts;
}
