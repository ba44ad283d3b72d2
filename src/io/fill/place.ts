/** Where a cell lies, for messages, and what it holds. */
import { quote } from "../../text.js";
import type { Batch } from "../decode/batch.js";
import type { Row } from "../decode/row.js";
import type { ReadPlan } from "../detect/plan.js";

export function placeOf({ headings, width, source }: ReadPlan, line: number, column: number): string {
  const name = headings[column];
  if (column >= width) return `the folder ${quote(`${name}=…`)}`;
  if (source?.length === 0) return `line ${line}`;
  return `line ${line}, column ${(source?.[column] ?? column) + 1}${name ? ` (${quote(name)})` : ""}`;
}

/** The text of a cell, also in the columns that come from folders. */
export function cellText({ width, constants }: ReadPlan, row: Row, column: number): string {
  return column < width ? row.text(column) : constants[column - width];
}

/** Separates a ticker from its permanent id in a key. No cell can hold it. */
export const ID_MARK = "\0";

export function keyColumns({ key, id }: ReadPlan): number[] {
  return [key, id].filter((column) => column !== undefined);
}

export function keyText(plan: ReadPlan, row: Row): string {
  return keyColumns(plan)
    .map((column) => cellText(plan, row, column))
    .join(ID_MARK);
}

/** The lines of a batch, in a form that outlives it. Without `each`, they follow one another. */
export interface Lines {
  first: number;
  each?: Uint32Array;
}

export function linesOf({ rows, lineOf }: Batch): Lines {
  const first = lineOf(0);
  return lineOf(rows - 1) === first + rows - 1
    ? { first }
    : { first, each: new Uint32Array(rows).map((_, row) => lineOf(row)) };
}

export const lineAt = ({ first, each }: Lines, row: number): number => each?.[row] ?? first + row;
