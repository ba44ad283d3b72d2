/** Finds a table of weights or bounds among titles and notes, and what its columns are for. */
import { isNumeric, kindOf } from "../../io/cells/kinds.js";
import { KEY_NAMES } from "../../io/detect/headings.js";
import { UNIT } from "../../io/detect/outline.js";
import { ambiguous, someNames, unreadable } from "../../io/problems.js";
import { msg, type Wording } from "../../message.js";
import { quote } from "../../text.js";

/** Each column's headings, in lower case and without units. */
const HEADINGS = {
  weight: /^((target|portfolio|current|index) )?(weights?|weighting|allocation|gewicht(ung)?|poids)$/,
  contribution: /^contribution$/,
  max: /^max( weight)?$/,
  min: /^min( weight)?$/,
  group: /^groups?$/,
  expected: /^expected( return)?$/,
};

export type Column = keyof typeof HEADINGS;

/** Headings that look like a misspelled bound. They are refused, because skipping one would lose the bound. */
const NEAR_BOUND = /^(max|min|mx|mn|mxa|mni|upper|lower|limit|cap$|floor|bound|gro?u?p|exp)/;

const wordsOf = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/\(.*\)|\b(in )?(%|percent|pct)|%|_pct/g, "")
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();

const holdsNumber = (text: string): boolean => isNumeric(kindOf(text, []));

interface Outline {
  header: string[];
  body: string[][];
  /** The column of names, and each known one. */
  names: number;
  columns: Map<Column, number>;
  unused: string[];
}

/** Weights may come bare: as rows of a name and a number, or as one row of numbers under the names. */
function bareWeights(rows: string[][]): string[][] | undefined {
  const filled = rows.filter((cells) => cells.length > 0);
  const [first, second] = filled;
  if (filled.length === 2 && second.every(holdsNumber) && first.length === second.length)
    return [["asset", "weight"], ...first.map((name, i) => [name, second[i]])];
  // pandas heads a series without a name with ",0".
  const pairs = first?.join() === ",0" ? filled.slice(1) : filled;
  const arePairs = pairs.every((cells) => cells.length === 2 && holdsNumber(cells[1]));
  return pairs.length > 0 && arePairs ? [["asset", "weight"], ...pairs] : undefined;
}

function namesIn(header: string[], body: string[][], taken: number[]): number {
  const free = [...header.keys()].filter((i) => !taken.includes(i) && body.some((cells) => cells[i]));
  const named = KEY_NAMES.flatMap((pattern) => free.filter((i) => pattern.test(header[i])));
  return named[0] ?? free.find((i) => body.some((cells) => cells[i] && !holdsNumber(cells[i]))) ?? free[0] ?? 0;
}

export function smallTableOutline(given: string[][], known: Column[], where: Wording): Outline {
  const columnOf = (heading: string): Column | undefined =>
    known.find((column) => HEADINGS[column].test(wordsOf(heading)));
  const isFilled = (cells: string[]): boolean => cells.filter(Boolean).length > 1;
  const isRow = (cells: string[]): boolean => isFilled(cells) || cells[0] === "";
  const isHeader = (cells: string[]): boolean => cells.some(columnOf) && isRow(cells) && !cells.some(holdsNumber);
  const rows = given.some(isHeader) || !known.includes("weight") ? given : (bareWeights(given) ?? given);
  const start = rows.findIndex(isHeader);
  const header = rows[start] ?? rows.find(isFilled) ?? [];
  const found = header.map(columnOf);
  const odd = header.filter((heading, i) => {
    if (found[i]) return found.indexOf(found[i]) < i;
    return start < 0 ? i > 0 : known.includes("max") && NEAR_BOUND.test(wordsOf(heading));
  });
  if (start < 0 || odd.length > 0) {
    const problem = odd.length > 0 ? `${someNames(odd)} is unknown or repeated` : "there is no table";
    throw unreadable(msg`In ${where}, ${problem}. Beside the names, it takes the columns ${known.join(", ")}.`);
  }

  const columns = new Map(found.flatMap((column, i): [Column, number][] => (column ? [[column, i]] : [])));
  const below = rows.slice(start + 1);
  // A lone cell is a note under the table, unless it reads as a name.
  const followsBlank = (i: number): boolean => below.slice(0, i).some(({ length }) => length === 0);
  const isNote = (cells: string[], i: number): boolean =>
    !below.slice(i).some(isFilled) && (followsBlank(i) || /[:*]|^[#`]/.test(cells.join("")));
  const isUnits = (cells: string[], i: number): boolean => i === 0 && cells.every((text) => UNIT.test(text));
  const body = below.filter((cells, i) => cells.length > 0 && !isNote(cells, i) && !isUnits(cells, i));
  const names = namesIn(header, body, [...columns.values()]);
  const needed = Math.max(names, ...columns.values()) + 1;
  // A decimal comma without quotes leaves a number under no heading.
  const spills = (cells: string[]): boolean => cells.some((text, i) => i >= needed && !header[i] && holdsNumber(text));
  const uneven = body.find((cells) => cells.length < needed || spills(cells));
  if (uneven)
    throw ambiguous(
      msg`In ${where}, the row of ${quote(uneven[names] ?? "")} has ${uneven.length} cells, and the header has ${header.findLastIndex(Boolean) + 1}.`,
    );
  if (body.length === 0) throw unreadable(msg`${where} needs a row for each name, under its header.`);
  return {
    header,
    body,
    names,
    columns,
    unused: header.filter((heading, i) => heading !== "" && !found[i] && i !== names),
  };
}
