/** Finds the table among titles and notes: its header, and the rows under it. */

import { sumOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { isNumeric, type Kind } from "../cells/kinds.js";
import { ambiguous, unreadable } from "../problems.js";
import { DATE_NAME, METADATA_LABEL } from "./headings.js";
import { numericPeriods } from "./periodHeadings.js";
import { countKinds, type SampleRow } from "./sample.js";

export interface Outline {
  header: SampleRow | undefined;
  /** The first rows of data, without blank lines and notes. */
  body: SampleRow[];
  /** The rows over the data, the header among them. Undefined where the caller chose the header. */
  above?: SampleRow[];
}

const numbersIn = (row: SampleRow): number => countKinds(row, isNumeric);
const filledIn = (row: SampleRow): number => countKinds(row, (kind) => kind !== "empty");
const isAllMissing = ({ kinds }: SampleRow): boolean => kinds.includes("missing") && !kinds.includes("text");
export const holdsData = (row: SampleRow): boolean =>
  numbersIn(row) > 0 || row.kinds.includes("date") || isAllMissing(row);

/** Runs of rows that hold numbers or dates. */
function blocksOf(rows: SampleRow[]): SampleRow[][] {
  const blocks: SampleRow[][] = [[]];
  for (const row of rows) {
    if (holdsData(row)) blocks[blocks.length - 1].push(row);
    else blocks.push([]);
  }
  return blocks.filter((block) => block.some((row) => numbersIn(row) > 0));
}

/** Lines such as "Risk-free rate, 0.02" or "2025" above the real table. */
function isPreamble(block: SampleRow[], later: SampleRow[][]): boolean {
  const numbers = (rows: SampleRow[]): number => sumOf(rows, (row) => numbersIn(row));
  if (!later.some((other) => numbers(other) > numbers(block))) return false;
  const isDatedNumber = (row: SampleRow): boolean => numbersIn(row) > 0 && row.kinds.includes("date");
  const labelled = block.every((row) => row.kinds[0] === "text" && filledIn(row) <= 3 && !isDatedNumber(row));
  const isLoneYear = block.length === 1 && filledIn(block[0]) === 1 && /^\d{4}$/.test(block[0].texts[0]);
  return labelled || isLoneYear;
}

/** Whether a row names the dates under it, or most columns of numbers, whatever else it holds. */
function isMostlyNames({ texts, kinds }: SampleRow, next: SampleRow): boolean {
  const dates = next.kinds.indexOf("date");
  if (dates < 0 || (kinds[dates] !== "text" && kinds[dates] !== "empty")) return false;
  const over = kinds.filter((_, i) => isNumeric(next.kinds[i]));
  return DATE_NAME.test(texts[dates]) || 2 * over.filter((kind) => kind === "text").length > over.length;
}

/** Years or 202501 and so on, over rows that each have a name. */
function isRunOfPeriods({ texts, kinds }: SampleRow, next: SampleRow): boolean {
  const periods = texts.filter((_, i) => isNumeric(kinds[i]));
  const isNamed = next.kinds.some((kind, i) => kind === "text" && !isNumeric(kinds[i]));
  return isNamed && numericPeriods(periods) !== undefined;
}

/** Whether a row with numbers or dates names the columns under it, as with numeric tickers or dates across. */
function namesColumns(row: SampleRow, below: SampleRow[], hasRowAbove: boolean): boolean {
  const [next] = below;
  if (next && (isMostlyNames(row, next) || isRunOfPeriods(row, next))) return true;
  if (!next || row.kinds.includes("number") || !row.kinds.some((kind) => kind === "whole" || kind === "date"))
    return false;
  const over = (own: Kind, test: (kind: Kind) => boolean): boolean =>
    row.kinds.some((kind, i) => kind === own && test(next.kinds[i]));
  if (over("date", (kind) => kind === "number")) return true;
  // One date over a whole number may be a date in two spellings.
  const dates = countKinds(row, (kind) => kind === "date");
  if (dates > 0) return dates > 1 && !next.kinds.includes("date") && over("date", isNumeric);
  if (over("text", (kind) => kind === "date") || over("empty", (kind) => kind === "date")) return true;
  if (row.kinds.some((kind, i) => kind === "text" && /^(19|20)\d\d[01]\d([0-3]\d)?$/.test(next.texts[i] ?? "")))
    return true;
  if (hasRowAbove) return false;
  if (over("text", isNumeric) || (row.kinds[0] === "empty" && next.kinds[0] === "whole")) return true;

  const distinct = new Set(row.texts).size === row.texts.length;
  const overFractions = row.kinds.every(
    (kind, i) => kind === "whole" && below.every(({ kinds }) => kinds[i] !== "whole"),
  );
  if (distinct && overFractions && row.texts.length > 1) {
    throw ambiguous(
      msg`Line ${row.line} holds only whole numbers, which could be names or values. Use ${asFlag("header")} ${row.line} if they are names, or ${asFlag("header")} 0 if not.`,
    );
  }
  return false;
}

export const UNIT = /^[([]?(%|in %|percent|pct|bps?|\p{Sc}|usd|eur|gbp|chf|jpy|[-=_]+)?[)\]]?$/iu;

const COMMENT = /^(#|```|\/\/)/;

/** Of the text rows above the data, the nearest that gives the number columns names of their own. */
function pickHeader(above: SampleRow[], body: SampleRow[]): SampleRow | undefined {
  const numeric = body[0].kinds.map((_, i) => i).filter((i) => body.some(({ kinds }) => isNumeric(kinds[i])));
  // Where all assets start late, the sample holds only dates.
  const columns =
    numeric.length > 0 ? numeric : [...(above.at(-1)?.kinds.keys() ?? [])].filter((i) => body[0].kinds[i] !== "date");
  const namesIn = (row: SampleRow): string[] => columns.map((i) => row.texts[i] ?? "").filter((text) => text !== "");
  const width = Math.max(...body.map(filledIn));
  const wide = above
    .toReversed()
    .filter((row) => !COMMENT.test(row.texts[0]) || filledIn(row) > 1)
    .filter((row) => filledIn(row) > 1 || width <= 2)
    .filter((row) => namesIn(row).length > 0 || row.texts.length === width - 1);
  const isDistinct = (row: SampleRow): boolean => new Set(namesIn(row)).size === namesIn(row).length;
  // Only a row of units gives way to the row above it. Repeated names in any other row are the file's own fault.
  const isUnits = (row: SampleRow): boolean =>
    namesIn(row).every((name) => UNIT.test(name) && !(isDistinct(row) && /^[a-z]{3}$/i.test(name)));
  return wide.find((row) => namesIn(row).length === 0 || !isUnits(row)) ?? wide[0];
}

/** Where lines of units, sources and the like lie just over the dates, the first line that names each series is the header. */
function withoutMetadata(rows: SampleRow[]): SampleRow[] {
  const start = rows.findIndex(({ kinds }) => kinds[0] === "date");
  const isMetadata = ({ texts }: SampleRow): boolean => METADATA_LABEL.test(texts[0]);
  if (start < 2 || !isMetadata(rows[start - 1])) return rows;
  const body = rows.slice(start);
  const namesAll = ({ texts }: SampleRow): boolean =>
    texts.slice(1).some(Boolean) && body.every(({ kinds }) => kinds.every((kind, i) => !isNumeric(kind) || texts[i]));
  const candidates = rows.slice(0, start).filter((row) => !isMetadata(row) && namesAll(row));
  const header = candidates.find(({ texts }) => DATE_NAME.test(texts[0])) ?? candidates[0];
  return header ? [header, ...body] : rows;
}

/** `headerLine` is the caller's choice, with 0 for none. */
export function outlineOf(sample: SampleRow[], headerLine: number | undefined): Outline {
  const all = sample.filter((row) => row.filled);
  const filled = headerLine === undefined ? withoutMetadata(all) : all;
  const chosen = filled.find(({ line }) => line === headerLine);
  if (headerLine && !chosen)
    throw unreadable(msg`Line ${headerLine} holds no header. Check ${asFlag("header")}, which counts lines from 1.`);
  const blocks = blocksOf(filled.filter(({ line }) => line > (headerLine ?? 0)));
  let first = blocks.findIndex((block, i) => !isPreamble(block, blocks.slice(i + 1)));
  // A table whose first rows are all missing still has dates or NA markers to show where it starts.
  let body = blocks[first] ?? filled.filter((row) => row.line > (headerLine ?? 0) && holdsData(row));
  if (body.length === 0 || filled.length === 0) {
    throw unreadable(
      filled.length === 0
        ? "The file is empty."
        : msg`The file holds no table of numbers. If it does, name its separator with ${asFlag("delimiter")}.`,
    );
  }
  first = filled.indexOf(body[0]);

  let header = chosen;
  if (headerLine === undefined) {
    // Numeric names put the header in one run with the data, and with any title lines that hold a number or a date.
    const position = body.slice(0, 12).findIndex((row, i) => {
      const titlesAbove = body
        .slice(0, i)
        .every(({ kinds }) => kinds[0] === "text" || countKinds({ kinds }, (kind) => kind !== "empty") === 1);
      const rowAbove = i === 0 && first > 0 && filledIn(filled[first - 1]) >= Math.max(filledIn(row) - 1, 2);
      const isWideEnough = i === 0 || filledIn(row) > 1;
      return titlesAbove && isWideEnough && namesColumns(row, body.slice(i + 1), i > 0 || rowAbove);
    });
    header = position >= 0 ? body[position] : pickHeader(filled.slice(0, first), body);
    body = body.slice(position + 1);
    // Refuses a lone heading that looks like a number, since it may be a damaged first value.
    if (header && filledIn(header) === 1 && /\d[.,]\d+\W*$/.test(header.texts.join(""))) {
      throw ambiguous(
        msg`${quote(header.texts.join(""))} on line ${header.line} could be a name or a spoiled number. Correct it, or use ${asFlag("header")} ${header.line}.`,
      );
    }
  }
  return {
    header,
    body,
    above: headerLine === undefined ? filled.filter(({ line }) => line < body[0].line) : undefined,
  };
}
