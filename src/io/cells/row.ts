import { CELL_EMPTY, CELL_OTHER } from "../../kernel/constants.js";
import { stampOf } from "./dates.js";
import { isErrorValue, isInfinite, isMissing, spellingOf } from "./numbers.js";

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
