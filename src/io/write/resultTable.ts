/** A result as rows and columns, which every output format starts from. */
import { formatClock } from "../../data/dates.js";

export interface ResultColumn {
  /** Where a value lies in a JSON row. Joined by dots, it is the name in the other formats. */
  path: string[];
  /** The lines of the heading in a terminal. */
  heading: string[];
  /** The rows from `start` on. Those before and after them are NaN, and take no memory. */
  values: Float64Array;
  start?: number;
  /** Whether the values are counts. */
  whole?: boolean;
  /** Whether they are points in time: dates, or the numbers of periods. NaN stands for none. */
  moments?: "dates" | "periods";
  /** Whether such dates are the times of a wall clock, and no instants. */
  isWallClock?: boolean;
  /** For a column of text: what each value stands for, by its number. */
  texts?: readonly string[];
  /** Whether a terminal shows them as percentages. */
  isRate?: boolean;
}

export interface ResultTable {
  /** The name of the first column, which labels the rows. */
  key: string;
  labels: readonly (string | number)[];
  /** Where the labels are dates. */
  times?: Float64Array;
  isWallClock?: boolean;
  columns: ResultColumn[];
  /** Further columns that only the table in a terminal has. */
  terminalColumns?: ResultColumn[];
  /** A last row that only the table in a terminal has, with a value for each column. */
  total?: { label: string; values: number[] };
  /** In JSON, the key that holds all the columns. Their names are then the user's, and may be anything. */
  group?: string;
  /** Sentences that go under the table in a terminal. */
  caption?: string[];
  /** The second sheet of a workbook. */
  about?(): About;
}

/** Pairs of a label and a text. */
export type About = string[][];

/** The first label among them, by which our reader knows to pass over that sheet. */
export const WRITTEN_BY = "Written by downside-risk";

/** The lines of a heading that read otherwise outside a terminal. */
const SPELLED_OUT = new Map([
  ["/year", "(a year)"],
  ["/period", "(per period)"],
  ["overall", ""],
  ["n", "count"],
]);

/** The lines of a terminal's heading as words. */
export function readableHeading(lines: string[]): string {
  const words = lines
    .map((line) => SPELLED_OUT.get(line) ?? line)
    .join(" ")
    .trim();
  return (
    words.charAt(0).toUpperCase() +
    words
      .slice(1)
      .replace(/(?<=emi)- /, "")
      .replace("- ", "-")
  );
}

export const nameOf = ({ path }: ResultColumn): string => path.join(".");

export function valueAt({ values, start = 0 }: ResultColumn, row: number): number {
  return row >= start && row - start < values.length ? values[row - start] : Number.NaN;
}

/** A value as the formats without types give it. */
export function cellAt(column: ResultColumn, row: number): number | string | null {
  const value = valueAt(column, row);
  if (column.texts) return column.texts[value];
  if (!column.moments) return value;
  if (Number.isNaN(value)) return null;
  return column.moments === "dates" ? formatClock(value, column.isWallClock) : value;
}

/** Copies the rows from `from` up to `to` into an array, from the place `at` on. */
export function copyRows(
  { values, start = 0 }: Pick<ResultColumn, "values" | "start">,
  from: number,
  to: number,
  into: Float64Array,
  at: number,
): void {
  const held = values.subarray(Math.max(from - start, 0), Math.max(to - start, 0));
  if (held.length < to - from) into.fill(Number.NaN, at, at + to - from);
  if (held.length > 0) into.set(held, at + Math.max(start - from, 0));
}
