/** A small table of names and numbers that goes with a command: weights, or bounds and groups. */
import { readFileSync, statSync } from "node:fs";
import Papa from "papaparse";
import { DownsideRiskError } from "../errors.js";
import { markOf, numberOf, spellingOf, tidy } from "../io/cells/numbers.js";
import { ambiguous, cannotRead, someNames, unreadable } from "../io/problems.js";
import { quote } from "../text.js";

const MOST_BYTES = 20e6;

export interface SmallRow {
  /** The first cell. */
  name: string;
  text(column: string): string;
  /** A fraction or a percentage with its sign, and undefined for an empty cell. */
  number(column: string): number | undefined;
}

function textOf(path: string): string {
  try {
    if (statSync(path).size > MOST_BYTES) throw unreadable(`${path} is too large for a table of assets.`);
    const bytes = readFileSync(path);
    const wide = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]];
    if (!wide && bytes.includes(0)) throw unreadable(`${path} is no text. Save it as CSV.`);
    const text = new TextDecoder(wide).decode(bytes);
    return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
  } catch (cause) {
    throw cannotRead(cause);
  }
}

/** The first column names the rows. The others must be `known`, because a misspelt bound would be dropped in silence. */
export function readSmallTable(path: string, known: string[]): SmallRow[] {
  const text = textOf(path).replace(/^sep=.\r?\n/, "");
  const delimiter = /[\t;,|]/.exec(text.replace(/"[^"]*"/g, ""))?.[0] ?? ",";
  const { data, errors } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), { delimiter, skipEmptyLines: "greedy" });
  if (errors.length > 0 || data.length < 2)
    throw unreadable(`${path} needs a header and a row for each name${errors[0] ? ` (${errors[0].message})` : ""}.`);
  const [header, ...rows] = data.map((cells) => cells.map(tidy));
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
    // Our own CSV puts an apostrophe before a name that a spreadsheet would run.
    const name = cells[0].replace(/^'(?=[=+\-@])/, "");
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
