/** The readers' limits, errors and warnings. */

import { DownsideRiskError, overLimit } from "../errors.js";
import { asFlag, joined, type Message, msg, type Part, partsOf, type Wording } from "../message.js";
import { grouped, printable, quote } from "../text.js";

export const LIMITS = {
  columns: 1_000_000,
  /** Lines of text or rows of a table, blank ones included. */
  rows: 2_000_000_000,
  periods: 10_000_000,
  /** What is held of all files together. The gaps before an asset starts and after it ends take no room. */
  heldValues: 2_000_000_000,
  /** Assets × periods in one panel. */
  panelValues: 500_000_000,
  cellLength: 65_536,
  lineBytes: 32_000_000,
  /** A workbook's file and its unpacked content, and the cells that its sheets span. */
  workbookBytes: 500_000_000,
  workbookCells: 50_000_000,
  /** A calendar of years and months, or a table of weights or bounds. */
  smallTableCells: 5_000_000,
};

export function checkLimit(limit: keyof typeof LIMITS, found: number, what: string): void {
  if (found <= LIMITS[limit]) return;
  throw overLimit(
    `The file is too large: it has more than ${grouped(LIMITS[limit])} ${what}. Split it, or check that it is the right file.`,
  );
}

/** Returns the text of a cell, unless it is too long. */
export function checkedCell(text: string, line?: number): string {
  if (text.length <= LIMITS.cellLength) return text;
  const characters = [...text.slice(0, 2 * LIMITS.cellLength + 2)].length;
  checkLimit("cellLength", characters, `characters in a cell${line ? ` on line ${line}` : ""}`);
  return text;
}

export function unreadable(message: Wording, cause?: unknown): DownsideRiskError {
  return new DownsideRiskError("UNREADABLE_FILE", message, cause === undefined ? undefined : { cause });
}

export function ambiguous(message: Wording): DownsideRiskError {
  return new DownsideRiskError("AMBIGUOUS_FILE", message);
}

export function tooManyCells(line: number, found: number, expected: number): DownsideRiskError {
  return ambiguous(
    msg`Line ${line} has ${found} cells, and the header has ${expected}. A number with a comma in it needs quotes; or name the header's line with ${asFlag("header")}, or the separator with ${asFlag("delimiter")}.`,
  );
}

export function tooFewCells(line: number, found: number, expected: number): DownsideRiskError {
  return ambiguous(
    msg`Line ${line} has ${found} cells, and the table has ${expected}. Any of them could be the one that is lacking. If the last ones were left out because they are empty, use ${asFlag("ragged")}.`,
  );
}

/** Our error for what a caller's stream or file threw. */
export function cannotRead(cause: unknown): unknown {
  if (cause instanceof DownsideRiskError || (cause as Error)?.name === "AbortError") return cause;
  return unreadable(`Cannot read the file: ${printable((cause as Error)?.message ?? String(cause))}`, cause);
}

export function encrypted(format: string): DownsideRiskError {
  return unreadable(`The ${format} file is encrypted. Save a copy without a password or key.`);
}

/** Matches the causes that our own decoders give. A library's message helps no user, and stays in `cause`. */
const OWN_CAUSE = /^(an?|its?|the) [\w ',-]+$/;

/** Our error for what a decoder threw. */
export function damaged(format: string, cause: unknown): unknown {
  if (cause instanceof DownsideRiskError || (cause as Error)?.name === "AbortError") return cause;
  const message = (cause as Error)?.message ?? "";
  const detail = OWN_CAUSE.test(message) ? ` (${printable(message)})` : "";
  return unreadable(`The ${format} file is damaged or cut off${detail}. Export or copy it again.`, cause);
}

export async function decoding<T>(format: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw damaged(format, cause);
  }
}

export interface ReadWarning {
  code:
    | "SKIPPED_LINES"
    | "SKIPPED_COLUMNS"
    | "SKIPPED_SHEETS"
    | "DUPLICATES"
    | "ENCODING"
    | "DATES"
    | "NAMES"
    | "ERROR_CELLS"
    | "LOOKS_LIKE_PRICES"
    | "LOOKS_LIKE_PERCENT"
    | "LOOKS_LIKE_MISSING_CODE"
    | "LOOKS_LIKE_FLOWS"
    | "PRICE_SPIKE"
    | "COSTS";
  message: string;
}

export type Warn = (code: ReadWarning["code"], message: Wording, assets?: readonly string[]) => void;

/** A warning that is given later, perhaps by another thread. */
export interface HeldWarning extends ReadWarning {
  parts: readonly Part[];
}

export function heldWarning(code: ReadWarning["code"], message: Wording): HeldWarning {
  return { code, message: String(message), parts: partsOf(message) };
}

/** The first few of a list, and how many follow. */
export function some(items: readonly Wording[], total = items.length): Message {
  return msg`${joined(items.slice(0, 5), ", ")}${total > 5 ? ` and ${grouped(total - 5)} more` : ""}`;
}

export function someNames(names: readonly string[]): string {
  return String(some(names.slice(0, 5).map(quote), names.length));
}
