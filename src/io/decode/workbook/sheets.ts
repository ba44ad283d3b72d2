/** From a workbook as SheetJS parses it to the cells of the one sheet that holds the table. */

import { type CellObject, type ParsingOptions, SSF, type WorkBook } from "@e965/xlsx";
import { DAY, formatTime } from "../../../data/dates.js";
import { mismatch } from "../../../errors.js";
import { asFlag, msg } from "../../../message.js";
import { quote } from "../../../text.js";
import { tidy } from "../../cells/numbers.js";
import { ambiguous, checkLimit, someNames } from "../../problems.js";
import { WRITTEN_BY } from "../../write/resultTable.js";
import type { Context, Decoder } from "../batch.js";
import { gridDecoder } from "../grid.js";
import { type Cell, shifted, textOf } from "../row.js";
import { clockText } from "../typed/valueTypes.js";

/** The options for SheetJS. Dates stay day numbers, and formulas are off, since one without a result would read as 0. */
export const PARSING: ParsingOptions = {
  dense: true,
  cellNF: true,
  cellDates: false,
  cellFormula: false,
  cellHTML: false,
  cellText: false,
};

interface Sheet {
  name: string;
  /** Both levels may have holes. */
  rows: Cell[][];
  width: number;
}

/** SheetJS's number for #N/A, the one error that is meant as a missing value. */
const NOT_AVAILABLE = 0x2a;

/** Days from each system's day 0 to 1970. */
const EPOCHS = { 1900: 25_569, 1904: 24_107 };

/** Spells a day number as a date, rounded to the millisecond so that 09:30 does not become 09:29:59.999. */
function dateText(days: number, format: string, from1904: boolean): string {
  const isClock = days < 1 && !/[dy]/i.test(format.replace(/\[[^\]]*\]|"[^"]*"/g, ""));
  if (isClock) return clockText(Math.round(days * DAY));
  // Excel counts a 29 February 1900, which there was not.
  const epoch = from1904 ? EPOCHS[1904] : EPOCHS[1900] - +(days >= 1 && days < 60);
  const time = Math.round((days - epoch) * DAY);
  return Math.abs(time) <= 8.64e15 ? formatTime(time) : "Invalid Date";
}

/** How a number is read under a format, so that a sheet gives what its CSV gives. */
function readerOf(format: string, from1904: boolean): (value: number) => Cell {
  if (SSF.is_date(format)) return (days) => dateText(days, format, from1904);
  const shown = format.replace(/\[[^\]]*\]|[_*]./g, "");
  if (!shown.includes("%")) return (value) => value;
  // A sign in quotes or behind a backslash is only printed, and does not scale the number.
  const scales = shown.replace(/"[^"]*"|\\./g, "").includes("%");
  return (value) => (Number.isFinite(value) ? { fraction: scales ? value : shifted(value, -2) } : value);
}

function sheetsOf({ SheetNames, Sheets }: WorkBook, from1904: boolean): Sheet[] {
  const readers = new Map<string, (value: number) => Cell>();
  const cellOf = ({ t: type, v: value, z: format }: CellObject): Cell => {
    if (type === "e") return value === NOT_AVAILABLE ? undefined : "#VALUE!";
    if (typeof value !== "number") return value === undefined ? undefined : tidy(String(value));
    if (typeof format !== "string") return value;
    if (!readers.has(format)) readers.set(format, readerOf(format, from1904));
    return readers.get(format)?.(value);
  };

  let spanned = 0;
  return SheetNames.map((name) => {
    const isChart = Sheets[name]?.["!type"] === "chart";
    const stored: CellObject[][] = (!isChart && Sheets[name]?.["!data"]) || [];
    checkLimit("workbookCells", stored.length, "cells within the used range of its sheets");
    const width = stored.reduce((widest, cells) => Math.max(widest, cells.length), 0);
    spanned += stored.length * width;
    checkLimit("workbookCells", spanned, "cells within the used range of its sheets");
    const rows = stored.map((cells) => cells.map(cellOf));
    rows.length = rows.findLastIndex((cells) => cells?.some((cell) => cell !== undefined && cell !== "")) + 1;
    return { name, rows, width };
  });
}

function pickSheet(sheets: Sheet[], { settings: { sheet: wanted, warn } }: Context): Sheet | undefined {
  const namesOf = (some: Sheet[]): string => someNames(some.map(({ name }) => name));
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name === wanted);
    if (named) return named;
    throw mismatch(`There is no sheet named ${quote(wanted)}. The sheets are ${namesOf(sheets)}.`);
  }
  const filled = sheets.filter(({ rows }) => rows.length > 0 && rows[0]?.[0] !== WRITTEN_BY);
  const isData = (cell: Cell): boolean => typeof cell === "number" || /^[-(]?\d/.test(textOf(cell));
  const dataRows = ({ rows }: Sheet): number => rows.filter((cells) => cells.some(isData)).length;
  // A cover sheet may hold a date or a figure, but a table has numbers in several rows.
  const tables = filled.filter((sheet) => dataRows(sheet) > 2);
  if (tables.length > 1)
    throw ambiguous(msg`Several sheets hold tables: ${namesOf(tables)}. Pick one with ${asFlag("sheet")}.`);
  const chosen = tables[0] ?? filled.find(dataRows) ?? filled[0];
  const others = filled.filter((sheet) => sheet !== chosen);
  if (others.length > 0) warn("SKIPPED_SHEETS", `Skipped sheets without a table: ${namesOf(others)}.`);
  return chosen;
}

export function workbookDecoder(workbook: WorkBook, context: Context): Decoder {
  const countsFrom1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  const { rows, width } = pickSheet(sheetsOf(workbook, countsFrom1904), context) ?? { rows: [], width: 0 };
  const grid = { rows: rows.length, width, cell: (row: number, column: number) => rows[row]?.[column] };
  return { ...gridDecoder(grid, context), countsFrom1904 };
}
