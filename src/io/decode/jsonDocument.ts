/** JSON that price services send as one document: rows as arrays, or an object of dates. */

import { isRecord } from "../../guards.js";
import { stampOf } from "../cells/dates.js";
import { checkLimit, tooFewCells } from "../problems.js";
import type { Context, Decoder } from "./batch.js";
import { gridDecoder } from "./grid.js";
import type { Cell } from "./row.js";

export type CellOf = (value: unknown) => Cell;

/** Rows as arrays. The first may be a header, as in any text. */
export function arraysDecoder(rows: unknown[][], cellOf: CellOf, context: Context): Decoder {
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  checkLimit("columns", width, "columns");
  const uneven = rows.findIndex(({ length }) => length !== width);
  if (uneven >= 0 && !context.settings.ragged) throw tooFewCells(uneven + 1, rows[uneven].length, width);
  const grid = { rows: rows.length, width, cell: (row: number, column: number) => cellOf(rows[row][column] ?? null) };
  return { ...gridDecoder(grid, context), usualMark: "." };
}

const isOfDates = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && Object.keys(value).length > 0 && Object.keys(value).every((key) => stampOf(key));

/**
 * The row objects of a document whose keys are dates, or that has one such member beside its metadata. A date's value is
 * an object of fields, or one number. Undefined for any other document.
 */
export function rowsByDate(document: Record<string, unknown>): Record<string, unknown>[] | undefined {
  const members = isOfDates(document)
    ? [["value", document] as const]
    : Object.entries(document).filter(([, each]) => isOfDates(each));
  if (members.length !== 1) return undefined;
  const [[name, byDate]] = members;
  return Object.entries(byDate as object).map(([date, fields]) => ({
    date,
    ...(isRecord(fields) ? fields : { [name]: fields }),
  }));
}
