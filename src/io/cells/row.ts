import { formatTime } from "../../input/dates.js";
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER } from "../../kernel/layout.js";
import { stampOf } from "./dates.js";
import { isErrorValue, isInfinite, isMissing, spellingOf, tidy } from "./numbers.js";

/** One row of any format. It is valid only until the next row is read. */
export interface Row {
  /** The line or row in the file, counted from 1. */
  line: number;
  count: number;
  /** A CELL_ constant for each cell. */
  kinds: Uint8Array;
  /** For the cells that are numbers, with `percent` applied. */
  values: Float64Array;
  /** The tidied text of a cell, or "" past the end of the row. */
  text(cell: number): string;
  /** Whether the file ends in this row without a line break. */
  unterminated?: boolean;
}

export function textsOf(row: Row): string[] {
  return Array.from({ length: row.count }, (_, cell) => row.text(cell));
}

export function textRow(line: number, texts: readonly string[], unterminated = false): Row {
  const kinds = new Uint8Array(texts.length).map((_, cell) => (texts[cell] === "" ? CELL_EMPTY : CELL_OTHER));
  return {
    line,
    count: texts.length,
    kinds,
    values: new Float64Array(0),
    text: (cell) => texts[cell] ?? "",
    unterminated,
  };
}

function typedText(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : formatTime(value.getTime());
  return typeof value === "object" && value !== null ? "(nested data)" : tidy(String(value ?? ""));
}

/** A reusable row over cells that have types of their own, as in Parquet, Arrow and xlsx. */
export class TypedRow implements Row {
  line = 0;
  readonly count: number;
  readonly kinds: Uint8Array;
  readonly values: Float64Array;
  readonly #divisor: number;
  #cellAt: (cell: number) => unknown = () => undefined;

  constructor(count: number, percent: boolean | undefined) {
    this.count = count;
    this.kinds = new Uint8Array(count);
    this.values = new Float64Array(count);
    this.#divisor = percent ? 100 : 1;
  }

  load(line: number, cellAt: (cell: number) => unknown): this {
    const { kinds, values } = this;
    const divisor = this.#divisor;
    this.line = line;
    this.#cellAt = cellAt;
    for (let cell = 0; cell < kinds.length; cell++) {
      const value = cellAt(cell);
      if (typeof value === "number" && Math.abs(value) < Infinity) {
        kinds[cell] = CELL_NUMBER;
        values[cell] = value / divisor;
      } else {
        kinds[cell] = value === null || value === undefined || Number.isNaN(value) ? CELL_EMPTY : CELL_OTHER;
      }
    }
    return this;
  }

  text(cell: number): string {
    return cell < this.count && this.kinds[cell] !== CELL_EMPTY ? typedText(this.#cellAt(cell)) : "";
  }
}

/** What a cell seems to be on its own. A whole number has digits only, so it could also be a name, a date or a row number. */
export type Kind = "empty" | "missing" | "whole" | "number" | "date" | "text";

export function kindOf(text: string, na: readonly string[]): Kind {
  if (text === "") return "empty";
  if (/^\d+$/.test(text)) return "whole";
  if (/^-?\d*\.\d+(e-?\d+)?$/.test(text) || spellingOf(text) || isInfinite(text)) return "number";
  if (isMissing(text) || isErrorValue(text) || na.includes(text)) return "missing";
  return stampOf(text) ? "date" : "text";
}

export const isNumeric = (kind: Kind | undefined): boolean => kind === "number" || kind === "whole";
