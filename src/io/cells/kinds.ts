import { stampOf } from "./dates.js";
import { isErrorValue, isInfinite, isMissing, spellingOf } from "./numbers.js";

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
