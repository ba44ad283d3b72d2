/** What every format decodes to. Columns are addresses in the reading kernel's memory, and last until the next batch. */

import type { Dictionary, Heap } from "../../kernel/read.js";
import type { Pacer } from "../../pacer.js";
import type { DecimalMark, ReadSettings } from "../options.js";
import type { Row } from "./row.js";

/** What a decoder works with. */
export interface Context {
  heap: Heap;
  settings: ReadSettings;
  pace?: Pacer;
  /** That of the text file before this one. */
  dialect?: Dialect | undefined;
}

/** The first line of a delimited text, and the delimiter that was found for it. */
export interface Dialect {
  firstLine: string;
  delimiter: string;
}

/** One of `count` runs of rows that are about equal, and together make up a file. */
export interface Share {
  index: number;
  count: number;
  /** The line that a later share counts on from. It does not know its true one. */
  lineBefore: number;
}

/** The columns to decode. No others are. */
export interface Selection {
  /** The count of cells in a regular row. */
  width: number;
  /** Dates and names. Columns with the same role share their codes from file to file. */
  coded: { column: number; role: string }[];
  values: number[];
  /** Whether a row with text, or without a number, is irregular. In a table without dates, that is how a note shows. */
  watchesText: boolean;
  /** The decimal mark, as far as it is known. */
  mark(): DecimalMark | undefined;
}

/** A 32-bit code for each row. */
export interface Codes {
  address: number;
  dictionary: Dictionary;
  text(code: number): string;
  /** For stored dates, which need no parsing: milliseconds since 1970, or NaN. */
  time?(code: number): number;
}

/** A double for each row. It lasts until the next column is asked for. */
export interface Cells {
  values: number;
  /** A CELL_ constant for each row. It is 0 for stored numbers, where NaN is missing and `percent` is yet to apply. */
  kinds: number;
  /** Whether they were stored with 16 bits. */
  halves?: boolean;
  text(row: number): string;
}

export interface Batch {
  rows: number;
  /** A byte for each row, which is 1 where the row has no codes and must be looked at as a `Row`. 0 if none must. */
  irregular: number;
  /** In the order of `Selection.coded`. */
  codes: Codes[];
  /** Column number `position` of `Selection.values`. */
  cells(position: number): Cells | Promise<Cells>;
  rowAt(row: number): Row | Promise<Row>;
  lineOf(row: number): number;
}

/** An open file of any format. */
export interface Decoder {
  /** Where the format names its columns itself. */
  names?: string[];
  dialect?: Dialect;
  /** The decimal mark to assume where the cells prove none. */
  usualMark?: DecimalMark;
  /** Whether a spreadsheet counts its days from 1904. */
  countsFrom1904?: boolean;
  /**
   * The rows from the first on, for a sample. A column that is stored as fractions is left empty, unless `matters`
   * says that its values could tell its role.
   */
  firstRows(matters: (name: string, column: number) => boolean): AsyncIterator<Row> | Iterator<Row>;
  /** Counts the rows, for a format that states their number. */
  countRows?(): Promise<number>;
  /** For other formats: a lower bound on the rows of data, from a quick pass over the file. */
  leastRows?(): Promise<number>;
  /** All rows, again from the first, or where it has `lastLine`, one share of them. */
  batches(selection: Selection, share?: Share): AsyncIterable<Batch> | Iterable<Batch>;
  /** Whether the values of a batch without codes can be decoded after those of later ones. */
  decodesInAnyOrder?: boolean;
  /** The last line that the batches have covered. */
  lastLine?(): number;
}
