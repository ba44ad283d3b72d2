/** The first rows of a file, from which its plan is judged. */
import { CELL_NUMBER, CELL_PERCENT } from "../../kernel/constants.js";
import { isNumeric, type Kind, kindOf } from "../cells/kinds.js";
import type { Decoder } from "../decode/batch.js";
import { type Row, textsOf } from "../decode/row.js";
import type { ReadSettings } from "../options.js";
import { checkLimit } from "../problems.js";
import { suggestsRole } from "./headings.js";

export interface SampleRow {
  line: number;
  texts: string[];
  kinds: Kind[];
  /** Which cells were numbers before any decimal mark was known. They say nothing about the spelling of text. */
  stored: boolean[];
  /** Whether any cell holds something. */
  filled: boolean;
}

/** A sample ends at this many rows, or at this many cells once it has a few rows with numbers. */
const FULL = { rows: 1000, cells: 30_000, rowsWithNumbers: 8 };
/** Any of the first columns may hold the dates or row numbers, whatever its name. */
const LEADING_COLUMNS = 3;

export function sampleRow(row: Row, na: readonly string[]): SampleRow {
  const texts = textsOf(row);
  const stored = texts.map((_, cell) => row.kind(cell) === CELL_NUMBER || row.kind(cell) === CELL_PERCENT);
  const kinds = texts.map((text) => kindOf(text, na));
  return { line: row.line, texts, kinds, stored, filled: kinds.some((kind) => kind !== "empty") };
}

export function countKinds({ kinds }: Pick<SampleRow, "kinds">, test: (kind: Kind) => boolean): number {
  return kinds.reduce((count, kind) => count + +test(kind), 0);
}

export class RowSample {
  /** From the first row that holds something. */
  readonly rows: SampleRow[] = [];
  /** Whether these are all the rows of the file. */
  isWhole = false;
  /** Whether the file has any row, even one of nothing but nulls. */
  hasRows = false;
  readonly #source: ReturnType<Decoder["firstRows"]>;
  readonly #decoder: Decoder;
  readonly #settings: ReadSettings;
  readonly #width: number;
  #cells = 0;
  #rowsWithNumbers = 0;

  /** Unless it `takesAll`, it leaves out stored fractions that cannot tell a column's role. */
  constructor(
    decoder: Decoder,
    settings: ReadSettings,
    takesAll = (settings.capital ?? settings.flowColumn) !== undefined,
  ) {
    const chosen = [settings.dateColumn, settings.assetColumn];
    const mayHaveRole = (name: string): boolean => suggestsRole(name) || chosen.includes(name);
    this.#source = decoder.firstRows((name, column) => takesAll || column < LEADING_COLUMNS || mayHaveRole(name));
    this.#decoder = decoder;
    this.#settings = settings;
    this.#width = decoder.names?.length ?? 0;
  }

  #hasEnough(mostRows: number): boolean {
    const isPastHeader = (this.rows.at(-1)?.line ?? 0) > (this.#settings.header ?? 0) + 1;
    const showsNumbers = this.#rowsWithNumbers >= FULL.rowsWithNumbers || this.#cells > 300 * FULL.cells;
    const isFull = this.#cells >= FULL.cells && showsNumbers;
    return isPastHeader && (this.rows.length >= mostRows || isFull);
  }

  /** A sample with every cell of a small table. */
  async whole(): Promise<RowSample> {
    const sample = this.#decoder.names ? new RowSample(this.#decoder, this.#settings, true) : this;
    await sample.extend(Infinity);
    return sample;
  }

  async extend(mostRows = FULL.rows): Promise<void> {
    while (!this.isWhole && (mostRows === Infinity || !this.#hasEnough(mostRows))) {
      checkLimit(
        "smallTableCells",
        mostRows === Infinity ? this.#cells : 0,
        "cells for a calendar or a table of weights",
      );
      const { done, value } = await this.#source.next();
      this.isWhole = done === true;
      if (done) return;
      this.hasRows = true;
      const row = sampleRow(value, this.#settings.na);
      if (!row.filled && this.rows.length === 0) continue;
      this.rows.push(row);
      this.#cells += Math.max(row.texts.length, this.#width);
      this.#rowsWithNumbers += +row.kinds.some(isNumeric);
    }
  }
}
