/** A small table of names and numbers that goes with a command: weights, or bounds and groups. */

import { DownsideRiskError, invalidValue } from "../../errors.js";
import { isRecord } from "../../guards.js";
import { kindOf } from "../../io/cells/kinds.js";
import { isInfinite, markOf, numberOf, spellingOf } from "../../io/cells/numbers.js";
import { readSettings } from "../../io/options.js";
import { ambiguous, someNames, unreadable } from "../../io/problems.js";
import { readCells } from "../../io/readCells.js";
import type { Files } from "../../io/sources.js";
import { sumOf } from "../../lists.js";
import { asFlag, asOption, isMention, Message, msg, partsOf, type Wording, wordingOf } from "../../message.js";
import { badOption } from "../../options.js";
import { printable, quote } from "../../text.js";
import type { Settings } from "../options/table.js";
import { type Opener, openFiles } from "./files.js";
import { type Column, smallTableOutline } from "./smallTableOutline.js";

export interface SmallRow {
  name: string;
  text(column: Column): string;
  /** Undefined for an empty cell. */
  number(column: Column): number | undefined;
  /** Whether a percent sign, in the cell or in its heading, says what the number means. */
  isInPercent(column: Column): boolean;
}

/** Drops a message's advice, from its first flag on, since those flags apply to the main file only. */
function withoutAdvice(wording: Wording): Message {
  const parts = partsOf(wording);
  const flag = parts.findIndex((part) => isMention(part) && part.style === "flag");
  const before = flag < 0 ? "" : String(new Message(parts.slice(0, flag)));
  const end = before.lastIndexOf(". ");
  return new Message(end < 0 ? parts : [before.slice(0, end + 1)]);
}

async function cellsOfFile(
  { entries, close }: Files,
  where: Wording,
  { encoding }: Settings,
  { messages }: Opener,
): Promise<string[][]> {
  if (entries.length > 1) throw unreadable(msg`${where} must be one file.`);
  const settings = readSettings({ onWarning() {} });
  settings.warn = (code, message) => messages.warn(code, msg`In ${where}: ${withoutAdvice(message)}`);
  try {
    return await readCells(entries[0].source, { ...settings, likelyEncoding: encoding });
  } catch (error) {
    if (!(error instanceof DownsideRiskError) || error.code === "WARNING") throw error;
    const message = withoutAdvice(wordingOf(error));
    throw new DownsideRiskError(
      error.code,
      msg`In ${where}: ${message}${String(message) === error.message ? "" : " Save the table alone, as CSV in UTF-8."}`,
    );
  } finally {
    close();
  }
}

/** Rows that name their `asset`, or a record by name of such rows, or of the values of the column `plain`. */
function cellsOfValues(input: unknown, option: string, plain: string): string[][] {
  const ofRecord = isRecord(input) ? Object.entries(input) : undefined;
  const entries = input instanceof Map ? [...input] : ofRecord;
  const rows =
    entries?.map(([asset, value]) => ({ ...(isRecord(value) ? value : { [plain]: value }), asset })) ?? input;
  if (!Array.isArray(rows) || !rows.every((row) => typeof row?.asset === "string"))
    throw badOption(option, input, "a file, a record by name, or rows that each name their `asset`");
  const header = [...new Set(["asset", ...rows.flatMap(Object.keys)])];
  return [header, ...rows.map((row) => header.map((column) => String(row[column] ?? "")))];
}

/** With `shift`, a number without a percent sign moves by so many decimal places. */
function numberIn(text: string, shift = 0): number | undefined {
  const spelling = spellingOf(text);
  return spelling && numberOf(spelling, markOf(spelling) ?? (text.includes(",") ? "," : "."), shift);
}

const isNear = (value: number, goal: number): boolean => Math.abs(value / goal - 1) < 0.02;

/** Whether a column holds percentages. "Weight (%)" often heads fractions, so the numbers must agree with it. */
function arePercentages(column: Column, heading: string, texts: string[], where: Wording): boolean {
  const bare = texts
    .filter((text) => !text.includes("%"))
    .map((text) => numberIn(text) ?? 0)
    .filter(Boolean);
  if (!/%|percent|pct/i.test(heading) || bare.length === 0) return false;
  const sum = sumOf(bare);
  if (column === "weight" && isNear(sum, 1)) return false;
  if (bare.some((value) => Math.abs(value) > 1) || (column === "weight" && isNear(sum, 100))) return true;
  throw ambiguous(
    msg`In ${where}, ${bare[0]} under ${quote(heading)} could be a fraction or a percentage. Give each number its percent sign, or take the sign out of the heading.`,
  );
}

export const TOTAL = /^((grand|portfolio) )?(total|sum|summe|gesamt)( weights?)?:?$|^$/i;

/** Drops a row of totals. "Total" is also a company, so that row must equal the sum of the others. */
function withoutTotals(rows: SmallRow[], known: Column[]): SmallRow[] {
  if (!known.includes("weight")) return rows;
  const others = rows.filter(({ name }) => !TOTAL.test(name));
  const sum = sumOf(others, (row) => row.number("weight") ?? 0);
  const isTotal = (row: SmallRow): boolean => isNear(row.number("weight") ?? sum, sum) && !isNear(2 * sum, 1);
  return rows.filter((row) => !TOTAL.test(row.name) || !isTotal(row));
}

/** Refuses several dates down a column or along a row. One date only says when the weights were taken. */
function refuseWeightsOverTime(cells: string[][], where: Wording): void {
  const numbered = cells.filter((row) => row.some((text) => numberIn(text) !== undefined));
  const lines = [...cells.slice(0, 1), ...[0, 1, 2].map((column) => numbered.map((row) => row[column] ?? ""))];
  const datesIn = (texts: string[]): string[] => texts.filter((text) => kindOf(text, []) === "date");
  // Bonds each have their own date of maturity, but there is only one row for each.
  const hasWeights = cells.slice(0, 10).some((row) => row.some((text) => /weight/i.test(text)));
  const namesRepeat = (column: number): boolean => {
    const names = numbered.map((row) => row[column] ?? "").filter((text) => kindOf(text, []) === "text");
    return new Set(names).size < names.length;
  };
  if (lines.every((texts) => new Set(datesIn(texts)).size < 2) || (hasWeights && !namesRepeat(0) && !namesRepeat(1)))
    return;
  throw unreadable(
    msg`In ${where}, the weights have several dates. Weights that change over time are not supported: give one weight for each asset, and ${asFlag("rebalance")} says how often the portfolio goes back to them.`,
  );
}

/** The table that an option names, with any of the `known` columns. */
export async function readSmallTable(
  option: "weights" | "bounds" | "current",
  known: Column[],
  settings: Settings,
  opener: Opener,
): Promise<SmallRow[]> {
  const input = Object(settings)[option];
  const files = openFiles(input, opener);
  const path = files?.entries[0].name;
  const where = path === undefined ? asOption(option) : printable(path);
  const cells = files ? await cellsOfFile(files, where, settings, opener) : cellsOfValues(input, option, known[0]);
  if (known.includes("weight")) refuseWeightsOverTime(cells, where);
  const { header, body, names, columns, unused } = smallTableOutline(cells, known, where);
  if (unused.length > 0)
    opener.messages.warn("SKIPPED_COLUMNS", msg`In ${where}: Skipped the columns ${someNames(unused)}.`);

  const cellOf = (row: string[], column: Column): string => row[columns.get(column) ?? -1] ?? "";
  const assets = body.filter((row) => !TOTAL.test(row[names] ?? ""));
  const inPercent = [...columns].flatMap(([column, at]) =>
    arePercentages(
      column,
      header[at],
      assets.map((row) => cellOf(row, column)),
      where,
    )
      ? [column]
      : [],
  );
  const rows = body.map((row): SmallRow => {
    // Our own CSV puts an apostrophe before a name that a spreadsheet would run.
    const name = (row[names] ?? "").replace(/^'(?=[=+\-@])/, "");
    const text = (column: Column): string => cellOf(row, column);
    const number = (column: Column): number | undefined => {
      const found = numberIn(text(column), inPercent.includes(column) ? -2 : 0);
      if (found !== undefined || text(column) === "") return found;
      if (isInfinite(text(column)) && column !== "weight") return text(column).startsWith("-") ? -Infinity : Infinity;
      throw invalidValue(
        msg`In ${where}, the ${column} of ${quote(name)} is ${quote(text(column))}. Write a fraction such as 0.1, or 10%.`,
      );
    };
    return { name, text, number, isInPercent: (column) => inPercent.includes(column) || text(column).includes("%") };
  });

  const kept = withoutTotals(rows, known);
  const seen = new Set<string>();
  const twice = kept.find(({ name }) => seen.size === seen.add(name).size);
  if (twice) throw ambiguous(msg`In ${where}, the row of ${quote(twice.name)} appears twice.`);
  return kept;
}
