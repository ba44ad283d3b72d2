import type { Dialect } from "../decode/batch.js";
import type { DecimalMark } from "../options.js";
import type { Statement } from "./statement.js";

/** What each column is for. Columns count from 0. */
export interface Roles {
  /** "wide" has an asset per column, "long" a value per row, "across" an asset per row with dates in the header, and "pairs" tables side by side. */
  form: "wide" | "long" | "across" | "pairs";
  /** The column of dates, or those of year, month and day. For pairs, the column of dates of each table. */
  dates: number[];
  /** The key in NUMERIC_DATES, or PERIOD_NUMBERS, where the dates are bare numbers. */
  numericDates?: string;
  /** Further columns of dates, which must repeat the first. */
  otherDates: number[];
  rowNumbers?: number;
  /** The column that names the asset of a row. */
  key?: number;
  /** Beside a key of tickers: a column of permanent ids. */
  id?: number;
  values: number[];
  /** The asset in each value column where that is not its heading, or "" for one that is named after its file. */
  assets?: string[];
  /** For "across": the date of each value column. */
  periods?: string[];
  statement?: Statement;
  /** The heading that the values were taken from, where that says what they are and not whose. */
  field?: string;
  /** The fields that stand for the assets, where there was a choice. */
  fields?: string[];
  /** The further lines of a header of several rows. */
  headerLines?: number[];
}

/** How to read a file. It is plain data. */
export interface ReadPlan extends Roles {
  /** The heading of each column, or "". Those past `width` come from the names of folders. */
  headings: string[];
  width: number;
  /** What each row holds in the columns past `width`. */
  constants: string[];
  /** 0 where the format names its columns itself. */
  headerLine: number | undefined;
  firstLine: number;
  /** The value columns, before the option `columns` picked among them. */
  candidates: number[];
  /** Undefined until a cell settles it. */
  mark: DecimalMark | undefined;
  countsFrom1904: boolean;
  /** Whether each time in the sample is midnight at its own offset. */
  atMidnight: boolean;
  /** For one of several files: what the next must have in common with it to be read the same way. */
  likeness?: { dialect: Dialect | undefined; pattern: string };
  /** For one of several tables side by side: where its columns lie in the file. It is empty for a table that was turned. */
  source?: number[];
}
