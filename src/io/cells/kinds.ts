import { stampOf } from "./dates.js";
import { isErrorValue, isInfinite, isMissing, spellingOf } from "./numbers.js";

/** What a cell seems to be on its own. A whole number has digits only, so it could also be a name, a date or a row number. */
export type Kind = "empty" | "missing" | "whole" | "number" | "date" | "text";

/** The kinds of the latest texts that are no plain numbers. Headings, names and dates recur from file to file. */
const KNOWN = new Map<string, Kind>();
const MOST_KNOWN = 4096;

function kindOfWords(text: string): Kind {
  if (spellingOf(text) || isInfinite(text)) return "number";
  if (isMissing(text) || isErrorValue(text)) return "missing";
  return stampOf(text) ? "date" : "text";
}

export function kindOf(text: string, na: readonly string[]): Kind {
  if (text === "") return "empty";
  if (/^\d+$/.test(text)) return "whole";
  if (/^-?\d*\.\d+(e-?\d+)?$/.test(text)) return "number";
  const kind = KNOWN.get(text) ?? kindOfWords(text);
  if (KNOWN.size >= MOST_KNOWN) KNOWN.clear();
  KNOWN.set(text, kind);
  return kind !== "number" && na.includes(text) ? "missing" : kind;
}

export const isNumeric = (kind: Kind | undefined): boolean => kind === "number" || kind === "whole";
