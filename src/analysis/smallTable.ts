/** A small table of names and numbers that goes with a command: weights, or bounds and groups. */
import Papa from "papaparse";
import { DownsideRiskError } from "../errors.js";
import { isRecord } from "../guards.js";
import { markOf, numberOf, spellingOf, tidy } from "../io/cells/numbers.js";
import { bytesOf, collect, rangeOf } from "../io/decode/ranges.js";
import { ambiguous, someNames, unreadable } from "../io/problems.js";
import type { Files } from "../io/sources.js";
import { badOption } from "../options.js";
import { printable, quote } from "../text.js";
import { type Opener, openFiles } from "./inputs.js";

const MOST_BYTES = 20e6;

export interface SmallRow {
  /** The first cell. */
  name: string;
  text(column: string): string;
  /** A fraction or a percentage with its sign, and undefined for an empty cell. */
  number(column: string): number | undefined;
}

async function textOf({ entries, close }: Files, where: string): Promise<string> {
  if (entries.length > 1) throw unreadable(`${where} must be one file.`);
  try {
    const { chunks, ranges } = await bytesOf(entries[0].source);
    const file = ranges ?? (await collect(chunks));
    if (file.size > MOST_BYTES) throw unreadable(`${where} is too large for a table of assets.`);
    const bytes = await rangeOf(file, 0, file.size);
    const wide = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]];
    if (!wide && bytes.includes(0)) throw unreadable(`${where} is no text. Save it as CSV.`);
    const text = new TextDecoder(wide).decode(bytes);
    return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
  } finally {
    close();
  }
}

function cellsOfText(given: string, where: string): string[][] {
  const text = given.replace(/^sep=.\r?\n/, "");
  const delimiter = /[\t;,|]/.exec(text.replace(/"[^"]*"/g, ""))?.[0] ?? ",";
  const { data, errors } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), { delimiter, skipEmptyLines: "greedy" });
  if (errors.length > 0 || data.length < 2)
    throw unreadable(`${where} needs a header and a row for each name${errors[0] ? ` (${errors[0].message})` : ""}.`);
  // Our own CSV puts an apostrophe before a name that a spreadsheet would run.
  return data.map((cells) => cells.map(tidy).map((cell, i) => (i === 0 ? cell.replace(/^'(?=[=+\-@])/, "") : cell)));
}

/** Rows that name their `asset`, or a record by name of such rows, or of the values of the column `plain`. */
function cellsOfValues(input: unknown, option: string, plain: string): string[][] {
  const entries = input instanceof Map ? [...input] : isRecord(input) ? Object.entries(input) : undefined;
  const rows =
    entries?.map(([asset, value]) => ({ ...(isRecord(value) ? value : { [plain]: value }), asset })) ?? input;
  if (!Array.isArray(rows) || !rows.every((row) => typeof row?.asset === "string"))
    throw badOption(option, input, "a file, a record by name, or rows that each name their `asset`");
  const header = [...new Set(["asset", ...rows.flatMap(Object.keys)])];
  return [header, ...rows.map((row) => header.map((column) => String(row[column] ?? "")))];
}

/** The first column names the rows. The others must be `known`, because a misspelt bound would be dropped in silence. */
export async function readSmallTable(
  input: unknown,
  option: string,
  known: string[],
  opener: Opener,
): Promise<SmallRow[]> {
  const files = openFiles(input, opener);
  const path = printable(files?.entries[0].name ?? `\`${option}\``);
  const [header, ...rows] = files
    ? cellsOfText(await textOf(files, path), path)
    : cellsOfValues(input, option, known[0]);
  const columns = header.map((name) => name.toLowerCase());
  const odd = header.filter(
    (name, i) =>
      i > 0 &&
      (name === ""
        ? rows.some((cells) => cells[i])
        : !known.includes(columns[i]) || columns.indexOf(columns[i], 1) < i),
  );
  if (odd.length > 0)
    throw unreadable(
      `In ${path}, ${someNames(odd)} is unknown or repeated. After the names come any of ${known.join(", ")}.`,
    );

  const seen = new Set<string>();
  return rows.map((cells) => {
    const [name] = cells;
    if (seen.has(name) || cells.length !== header.length) {
      throw ambiguous(
        `In ${path}, the row of ${quote(name)} ${seen.has(name) ? "appears twice" : `has ${cells.length} cells, and the header has ${header.length}`}.`,
      );
    }
    seen.add(name);
    const cell = (column: string): string => cells[columns.indexOf(column, 1)] ?? "";
    const number = (column: string): number | undefined => {
      const spelling = spellingOf(cell(column));
      if (spelling) return numberOf(spelling, markOf(spelling) ?? (cell(column).includes(",") ? "," : "."), 0);
      if (cell(column) === "") return undefined;
      throw new DownsideRiskError(
        "INVALID_VALUE",
        `In ${path}, the ${column} of ${quote(name)} is ${quote(cell(column))}. Write a fraction such as 0.1, or 10%.`,
      );
    };
    return { name, text: cell, number };
  });
}
