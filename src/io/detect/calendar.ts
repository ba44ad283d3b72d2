/** A fact sheet shows returns by year and month, either way round. It is turned into a table with a row per month. */
import { quote } from "../../text.js";
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, some, someNames, tooFewCells, tooManyCells } from "../problems.js";
import { DATE_PART_NAMES, SUMMARY_LABEL } from "./headings.js";
import { areYears, wholeYearOf, yearOf } from "./periodHeadings.js";
import type { SampleRow } from "./sample.js";

/** One line of a calendar: a row of the file, or a column where the months run down. */
interface GridLine extends Pick<SampleRow, "texts" | "kinds"> {
  /** The row of the file that holds a cell, and the cell's place in it. */
  locate(cell: number): [row: SampleRow, column: number];
}

export interface MonthGrid {
  /** The headings of the months, and the month of each or 0. */
  heading: GridLine;
  months: number[];
  lines: GridLine[];
  /** The cell of a line that holds its year. */
  yearAt: number;
  runsDown: boolean;
}

/** One month of one series. */
export interface Entry {
  date: string;
  /** "" where the calendar names none. */
  series: string;
  row: SampleRow;
  column: number;
}

/** Titles take no more rows than this, and a calendar has no more columns, or with its months down, rows. */
const TITLE_ROWS = 20;
const MOST_CELLS = 40;
const MOST_YEARS = 200;

const ofRow = (row: SampleRow): GridLine => ({ ...row, locate: (cell) => [row, cell] });

const ofColumn = (rows: SampleRow[], column: number): GridLine => ({
  texts: rows.map(({ texts }) => texts[column] ?? ""),
  kinds: rows.map(({ kinds }) => kinds[column] ?? "empty"),
  locate: (cell) => [rows[cell], column],
});

/** The year that a label starts or ends with, and the rest of it. */
function splitYear(label: string): [year: string | undefined, rest: string] {
  const words = label.split(" ");
  const at = [0, words.length - 1].find((i) => yearOf(words[i]));
  return yearOf(label) || at === undefined
    ? [yearOf(label), yearOf(label) ? "" : label]
    : [yearOf(words[at]), words.toSpliced(at, 1).join(" ")];
}

function calendarIn(lines: GridLine[], runsDown: boolean): MonthGrid | undefined {
  for (const [i, heading] of lines.slice(0, runsDown ? 3 : TITLE_ROWS).entries()) {
    const below = lines.slice(i + 1);
    if (heading.texts.length < 13 || heading.texts.length > MOST_CELLS || heading.kinds.includes("number")) continue;
    const lead = runsDown ? heading.texts.length : 4;
    const hasYears = (cell: number): boolean => below.slice(0, 4).some(({ texts }) => splitYear(texts[cell] ?? "")[0]);
    const yearAt = heading.texts.slice(0, lead).findIndex((_, cell) => hasYears(cell));
    const months = yearAt < 0 ? undefined : wholeYearOf(heading.texts.with(yearAt, ""));
    // With a column of months beside the years, 1 to 12 are assets.
    const hasMonths = heading.texts.some((text, cell) => cell !== yearAt && DATE_PART_NAMES.month.test(text));
    if (months && months.findIndex(Boolean) > yearAt && !hasMonths)
      return { heading, months, lines: below, yearAt, runsDown };
  }
  return undefined;
}

/** Whether the axes are surely months and years. Twelve numbered rows under "1925" and "2002" may be two tickers. */
function hasSureAxes({ heading, months, lines, yearAt }: MonthGrid): boolean {
  const years = [...new Set(lines.map(({ texts }) => splitYear(texts[yearAt])[0] ?? ""))].filter(Boolean);
  return (
    heading.kinds[months.findIndex(Boolean)] !== "whole" ||
    /^(month|monat|mois|月)/i.test(heading.texts[yearAt]) ||
    areYears(years)
  );
}

export function findCalendar(rows: SampleRow[]): MonthGrid | undefined {
  if (2 * rows.filter(({ kinds }) => kinds.includes("date")).length > rows.length) return undefined;
  const across = calendarIn(rows.map(ofRow), false);
  if (across || rows.length > MOST_CELLS) return across;
  const width = Math.max(0, ...rows.map(({ texts }) => texts.length));
  const columns = Array.from({ length: width > MOST_YEARS ? 0 : width }, (_, column) => ofColumn(rows, column));
  const hasMonthsLast = columns.length > 1 && columns[0].kinds.includes("number");
  const down = calendarIn(hasMonthsLast ? columns.toReversed() : columns, true);
  return down && hasSureAxes(down) ? down : undefined;
}

function checkWidth(row: SampleRow, header: SampleRow, needed: number, { ragged }: ReadSettings): void {
  const count = row.texts.length;
  const width = header.texts.length;
  if (row.kinds.slice(width).some(isNumeric)) throw tooManyCells(row.line, count, width);
  if (count < needed && !ragged) throw tooFewCells(row.line, count, width);
}

/** A line with returns: its year, and the name of its series. */
interface Labelled {
  line: GridLine;
  year: string | undefined;
  series: string;
  hasOwnYear: boolean;
}

/** Gives each line its year and series. A merged cell has text in its first line only, so a label lasts until the next. */
function labelLines({ heading, months, lines, yearAt, runsDown }: MonthGrid): Labelled[] {
  const firstMonth = months.findIndex(Boolean);
  const labels = [...heading.texts.keys()].slice(runsDown ? yearAt : 0, firstMonth);
  let year: string | undefined;
  let outer: string | undefined;
  return lines.flatMap((line) => {
    const { texts, kinds } = line;
    if (months.every((month, cell) => !month || texts[cell] === heading.texts[cell])) return [];
    const [own, rest] = splitYear(texts[yearAt] ?? "");
    const nameIn = (cells: number[]): string =>
      cells
        .filter((cell) => kinds[cell] === "text" || (kinds[cell] === "whole" && heading.texts[cell] !== ""))
        .map((cell) => texts[cell])
        .join(" ");
    year = own ?? year;
    outer = nameIn(labels.filter((cell) => cell < yearAt)) || outer;
    const series = [outer, rest, nameIn(labels.filter((cell) => cell > yearAt))].filter(Boolean).join(" ");
    const isValue = (cell: number): boolean => isNumeric(kinds[cell]) || Boolean(own && texts[cell]);
    const hasValues = months.some((month, cell) => month && isValue(cell));
    return [{ line, year: hasValues ? year : undefined, series, hasOwnYear: own !== undefined }];
  });
}

/** The calendar's values, one for each series and month. It warns of the lines that it skips. */
export function entriesOf(calendar: MonthGrid, settings: ReadSettings): Entry[] {
  const { heading, months, yearAt, runsDown } = calendar;
  const twice = heading.texts.find((_, cell) => months[cell] > 0 && months.indexOf(months[cell]) < cell);
  if (twice)
    throw ambiguous(`The table is a calendar of years and months, but ${quote(twice)} repeats a month. Remove it.`);

  const all = labelLines(calendar);
  const yearsOf = (name?: string): number =>
    new Set(all.filter(({ series, year }) => year && (name ?? series) === series).map(({ year }) => year)).size;
  // A row such as "Average" or "Best" follows the last year alone.
  const isSummary = (series: string): boolean =>
    yearsOf(series) <= 1 && (yearsOf() !== 1 || SUMMARY_LABEL.test(series));
  const isSeries = ({ year, series, hasOwnYear }: Labelled): boolean =>
    year !== undefined && (hasOwnYear || !isSummary(series));
  const labelOf = ({ texts }: GridLine): string => texts[yearAt] || (texts.find(Boolean) ?? "");
  const skipped = all
    .filter((each) => !isSeries(each) && !yearOf(labelOf(each.line)))
    .map(({ line }) => quote(labelOf(line)));
  const others = heading.texts.filter((text, cell) => text !== "" && !months[cell] && cell > months.findIndex(Boolean));
  const [alongYears, alongMonths] = runsDown ? (["COLUMNS", "LINES"] as const) : (["LINES", "COLUMNS"] as const);
  settings.warn(
    "DATES",
    `Read the table as a calendar, with a ${runsDown ? "column" : "row"} per year and a ${runsDown ? "row" : "column"} per month.`,
  );
  if (others.length > 0) settings.warn(`SKIPPED_${alongMonths}`, `Skipped what is no month: ${someNames(others)}.`);
  if (skipped.length > 0)
    settings.warn(`SKIPPED_${alongYears}`, `Skipped what is no year's returns: ${some(skipped)}.`);

  return all.filter(isSeries).flatMap(({ line, year, series }) =>
    months.flatMap((month, cell) => {
      if (month === 0) return [];
      const [row, column] = line.locate(cell);
      checkWidth(row, (runsDown ? line.locate(yearAt) : heading.locate(cell))[0], column + 1, settings);
      return [{ date: `${year}-${String(month).padStart(2, "0")}`, series, row, column }];
    }),
  );
}
