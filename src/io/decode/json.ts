/** Row objects, in one JSON array or one after another as in JSON Lines. Any row may bring a new key. */

import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { tidy } from "../cells/numbers.js";
import { checkLimit, unreadable } from "../problems.js";
import type { Context, Decoder } from "./batch.js";
import type { Chunks } from "./chunks.js";
import { gridDecoder } from "./grid.js";
import { arraysDecoder, rowsByDate } from "./jsonDocument.js";
import type { Cell } from "./row.js";
import { NESTED } from "./typed/valueTypes.js";

const EXAMPLE = 'such as [{"date": "2025-01-31", "A": 0.01}]. In pandas, use to_json(orient="records")';
const PIECE_BYTES = 2 ** 20;

const STRUCTURE = /["{}]/g;
/** A bare word that `JSON.parse` refuses or rounds. Python writes NaN and Infinity. */
const AWKWARD = /^(\s*:\s*)(NaN|-?Infinity|-?\d{16,}(?![\d.eE]))/;

/** Where the string that opens at `start` ends, or 0 if it does not. A pattern would overflow the stack on many escapes. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end > 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text[before] === "\\") before--;
    if ((end - before) % 2 === 1) return end + 1;
  }
  return 0;
}

/** Each string of a row with its quotes, and the text up to the next one. */
function* stringsOf(row: string): Generator<[string: string, after: string]> {
  for (let start = row.indexOf('"'); start >= 0; ) {
    const end = endOfString(row, start);
    const next = row.indexOf('"', end);
    yield [row.slice(start, end), row.slice(end, next < 0 ? undefined : next)];
    start = next;
  }
}

function notRows(): Error {
  return unreadable(`The JSON is not a list of row objects, ${EXAMPLE}.`);
}

async function* textPieces(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const decode = (bytes?: Uint8Array): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch (cause) {
      throw unreadable(msg`The JSON is not valid UTF-8. Name its encoding with ${asFlag("encoding")}.`, cause);
    }
  };
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += PIECE_BYTES) yield decode(chunk.subarray(from, from + PIECE_BYTES));
  }
  yield decode();
}

/** Calls `take` with the text of each outermost object, so that the file never has to be one string. */
async function splitObjects(chunks: Chunks, take: (text: string) => void): Promise<void> {
  let text = "";
  let scanned = 0;
  let depth = 0;
  let start = 0;
  let ended = 0;
  let isArray: boolean | undefined;
  for await (const piece of textPieces(chunks)) {
    text = text.slice(ended) + piece;
    scanned = scanned - ended;
    start = start - ended;
    ended = 0;
    for (;;) {
      STRUCTURE.lastIndex = scanned;
      const found = STRUCTURE.exec(text);
      const end = found?.[0] === '"' ? endOfString(text, found.index) : STRUCTURE.lastIndex;
      // A string that has no end yet goes on in the next piece.
      if (!found || end === 0) break;
      scanned = end;
      if (found[0] === "{" && depth++ === 0) {
        start = found.index;
        const before = text.slice(ended, start).trim();
        if (isArray === undefined && before !== "" && before !== "[") throw notRows();
        if (isArray !== undefined && before !== "," && before !== "") throw notRows();
        isArray ??= before === "[";
      } else if (found[0] === "}" && --depth === 0) {
        take(text.slice(start, scanned));
        ended = scanned;
      }
    }
    checkLimit("lineBytes", text.length - ended, "characters in one row of JSON");
  }
  const rest = text.slice(ended).replace(/\s/g, "");
  if (depth > 0 || (isArray && /^,?$/.test(rest)))
    throw unreadable("The JSON ends early. The file seems to be cut off.");
  const closing = isArray ? "]" : "";
  if (rest !== (isArray === undefined ? "[]" : closing)) throw notRows();
}

function parseRow(text: string, row: number): Record<string, unknown> {
  const quoted = (): string =>
    text.slice(0, text.indexOf('"')) +
    Array.from(stringsOf(text), ([string, after]) => string + after.replace(AWKWARD, '$1"$2"')).join("");
  try {
    return JSON.parse(/NaN|Infinity|:\s*-?\d{16}/.test(text) ? quoted() : text);
  } catch (cause) {
    throw unreadable(`Row ${row + 1} is not valid JSON: ${quote(text)}. Correct it.`, cause);
  }
}

/** JavaScript moves keys such as "7203" to the front, so only the text gives their order. */
function inTextOrder(keys: string[], text: string): string[] {
  if (!keys.some((key) => /^\d+$/.test(key))) return keys;
  const wanted = new Set(keys);
  return [...stringsOf(text)]
    .filter(([, after]) => /^\s*:/.test(after))
    .map(([string]) => JSON.parse(string))
    .filter((key) => wanted.delete(key));
}

async function parseArrays(chunks: Chunks): Promise<unknown[][]> {
  let text = "";
  for await (const piece of textPieces(chunks)) {
    text += piece;
    checkLimit("workbookBytes", text.length, "characters of JSON whose rows are arrays");
  }
  let rows: unknown[];
  try {
    // Python writes a missing value as a bare NaN.
    rows = JSON.parse(text.replace(/(?<=[[,]\s*)NaN(?=\s*[\],])/g, "null"));
  } catch (cause) {
    throw unreadable("The JSON is not valid, or it is cut off. Export it again.", cause);
  }
  if (!rows.every(Array.isArray)) throw notRows();
  return rows;
}

/** `start` is the beginning of the text. */
export async function openJson(chunks: Chunks, context: Context, start: string): Promise<Decoder> {
  const columns = new Map<string, Cell[]>();
  const tidied = new Map<string, string>();
  let rows = 0;

  function cellOf(value: unknown): Cell {
    if (typeof value === "number" || value === null) return value ?? Number.NaN;
    if (typeof value !== "string") return typeof value === "object" ? NESTED : String(value);
    // Dates and names repeat, so their rows share one string each.
    if (tidied.size > 1e6) tidied.clear();
    if (!tidied.has(value)) tidied.set(value, tidy(value));
    return tidied.get(value);
  }

  if (/^\s*\[\s*\[/.test(start)) return arraysDecoder(await parseArrays(chunks), cellOf, context);

  function addRow(record: Record<string, unknown>, text?: string): void {
    const keys = Object.keys(record);
    const fresh = keys.filter((key) => !columns.has(key));
    for (const key of text ? inTextOrder(fresh, text) : fresh) columns.set(key, []);
    for (const key of keys) (columns.get(key) as Cell[])[rows] = cellOf(record[key]);
    checkLimit("columns", columns.size, "columns");
    rows++;
  }

  let latest: Record<string, unknown> = {};
  await splitObjects(chunks, (text) => {
    latest = parseRow(text, rows);
    addRow(latest, text);
  });
  const byDate = rows === 1 && start.trimStart().startsWith("{") ? rowsByDate(latest) : undefined;
  if (byDate) {
    columns.clear();
    rows = 0;
    for (const record of byDate) addRow(record);
  }

  const cells = [...columns.values()];
  const nested = rows === 1 && [...columns.keys()].find((_, column) => cells[column][0] === NESTED);
  if (nested)
    throw unreadable(`The JSON is one object, with its data under ${quote(nested)}. Save a list of rows, ${EXAMPLE}.`);
  const grid = { rows, width: cells.length, cell: (row: number, column: number) => cells[column][row] };
  return { ...gridDecoder(grid, context), names: [...columns.keys()].map(tidy), usualMark: "." };
}
