/** Reads the cells that should be numbers, under one decimal mark for the whole file. */
import { DownsideRiskError } from "../../errors.js";
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER } from "../../kernel/constants.js";
import { grouped, quote } from "../../text.js";
import { isErrorValue, isInfinite, isMissing, markOf, numberOf, spellingOf } from "../cells/numbers.js";
import type { Row } from "../cells/row.js";
import type { DecimalMark, Settings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import type { SampleRow } from "./sample.js";

const SAW_NUMBER = 1;
const SAW_PLAIN = 2;
const SAW_PERCENT = 4;
const SAW_TEXT = 8;

export class ValueReader {
  /** Undefined until the caller or a cell settles it. */
  mark: DecimalMark | undefined;
  readonly #settings: Settings;
  readonly #names: readonly string[];
  readonly #shift: number;
  /** The `na` tokens that are numbers, scaled like the cells. */
  readonly #codes: number[];
  readonly #seen: Uint8Array;
  readonly #firstText = new Map<number, { line: number; text: string }>();
  #errorCells = 0;

  constructor(settings: Settings, names: readonly string[]) {
    this.#settings = settings;
    this.#names = names;
    this.#shift = settings.percent ? -2 : 0;
    this.#seen = new Uint8Array(names.length);
    this.mark = settings.decimal;
    this.#codes = settings.na.flatMap((token) => {
      const spelling = spellingOf(token);
      const mark = spelling && (markOf(spelling) ?? ".");
      // A typed cell is divided by 100, which can differ from the shifted text in the last bit.
      return mark ? [numberOf(spelling, mark, this.#shift), numberOf(spelling, mark, 0) / 10 ** -this.#shift] : [];
    });
  }

  /** Takes the mark that most cells of the sample prove. `usual` serves where none does and no cell has a comma. */
  learn(body: SampleRow[], columns: number[], usual: DecimalMark | undefined): void {
    let lead = 0;
    let hasComma = false;
    for (const { texts, kinds } of body) {
      for (const column of Math.abs(lead) > 100 ? [] : columns) {
        const spelling =
          kinds[column] === "number" && !this.#settings.na.includes(texts[column])
            ? spellingOf(texts[column])
            : undefined;
        const mark = spelling && markOf(spelling);
        // The fraction breaks a tie in favour of the first.
        if (mark) lead += (mark === "." ? 1 : -1) * (lead === 0 ? 1.5 : 1);
        hasComma ||= Boolean(spelling) && texts[column].includes(",");
      }
    }
    this.mark ??= lead > 0 ? "." : lead < 0 ? "," : hasComma ? undefined : usual;
  }

  place(line: number, column: number): string {
    const name = this.#names[column];
    return `line ${line}, column ${column + 1}${name ? ` (${quote(name)})` : ""}`;
  }

  /** NaN for a missing value, and for text in a column that has shown no number so far. */
  read(row: Row, column: number): number {
    const kind = column < row.count ? row.kinds[column] : CELL_EMPTY;
    if (kind === CELL_EMPTY) return Number.NaN;
    if (kind === CELL_OTHER) return this.#readText(row.text(column), row.line, column);
    return this.#accept(row.values[column], column, kind !== CELL_NUMBER);
  }

  /** Reads a row's `columns` into `into`. Nearly all cells of a large file take the first branch. */
  readAll(row: Row, columns: readonly number[], into: Float64Array, at: number): void {
    const { kinds, values, count } = row;
    const seen = this.#seen;
    const plain = this.#codes.length === 0 ? SAW_NUMBER | SAW_PLAIN : -1;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (column < count && kinds[column] === CELL_NUMBER && seen[column] === plain) into[at + i] = values[column];
      else into[at + i] = this.read(row, column);
    }
  }

  #accept(value: number, column: number, percent: boolean): number {
    if (this.#codes.length > 0 && this.#codes.includes(value)) return Number.NaN;
    this.#seen[column] |= SAW_NUMBER | (percent ? SAW_PERCENT : value === 0 ? 0 : SAW_PLAIN);
    if (this.#seen[column] & SAW_TEXT) throw this.#strayWord(column);
    return value;
  }

  #readText(text: string, line: number, column: number): number {
    if (isMissing(text) || this.#settings.na.includes(text)) return Number.NaN;
    const spelling = spellingOf(text);
    if (spelling) {
      this.mark ??= markOf(spelling);
      const { readings } = spelling;
      if (!this.mark && readings["."] !== readings[","]) {
        throw ambiguous(
          `${quote(text)} at ${this.place(line, column)} could hold a decimal mark or a thousands separator. Use --decimal . or --decimal , to say which mark the file uses.`,
        );
      }
      if (this.mark && !readings[this.mark]) {
        throw ambiguous(
          `${quote(text)} at ${this.place(line, column)} does not fit the file's decimal mark "${this.mark}". Correct the cell, or set the mark with --decimal.`,
        );
      }
      const value = numberOf(spelling, this.mark ?? ".", this.#shift);
      if (Number.isFinite(value)) return this.#accept(value, column, spelling.percent);
    }
    if (spelling || isInfinite(text)) {
      throw new DownsideRiskError(
        "INVALID_VALUE",
        `Found an infinite value, ${quote(text)}, at ${this.place(line, column)}. Correct it, or use --na to mark it as missing.`,
      );
    }
    if (isErrorValue(text)) {
      this.#errorCells++;
      return Number.NaN;
    }
    if (!this.#firstText.has(column)) this.#firstText.set(column, { line, text });
    this.#seen[column] |= SAW_TEXT;
    if (this.#seen[column] & SAW_NUMBER) throw this.#strayWord(column);
    return Number.NaN;
  }

  #strayWord(column: number): DownsideRiskError {
    const { line, text } = this.#firstText.get(column) as { line: number; text: string };
    return new DownsideRiskError(
      "INVALID_VALUE",
      `Found the text ${quote(text)} where a number belongs, at ${this.place(line, column)}. Correct it, use --na=${quote(text)} if it means missing, or leave the column out with --columns.`,
    );
  }

  hasNumbers(column: number): boolean {
    return (this.#seen[column] & SAW_NUMBER) !== 0;
  }

  hasText(column: number): boolean {
    return (this.#seen[column] & SAW_TEXT) !== 0;
  }

  /** For a column that must hold numbers. */
  refuseText(column: number): void {
    if (this.hasText(column)) throw this.#strayWord(column);
  }

  finish(): void {
    const { warn, percent } = this.#settings;
    if (this.#errorCells > 0)
      warn(
        "ERROR_CELLS",
        `Read ${grouped(this.#errorCells)} cells with a spreadsheet error such as #DIV/0! as missing.`,
      );
    const mixed = this.#names.filter(
      (_, column) => (this.#seen[column] & (SAW_PLAIN | SAW_PERCENT)) === (SAW_PLAIN | SAW_PERCENT),
    );
    if (mixed.length > 0 && !percent) {
      warn(
        "LOOKS_LIKE_PERCENT",
        `Only some numbers in ${someNames(mixed)} have a percent sign. The others were read as fractions; use --percent if they are percentages too.`,
      );
    }
  }
}
