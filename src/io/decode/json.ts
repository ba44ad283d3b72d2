/** Row objects, in one JSON array or one after another as in JSON Lines. Any row may bring a new key. */
import { printable, quote } from "../../text.js";
import { tidy } from "../cells/numbers.js";
import { checkLimit, unreadable } from "../problems.js";
import type { Context, Decoder } from "./batch.js";
import type { Chunks } from "./chunks.js";
import { gridDecoder } from "./grid.js";
import type { Cell } from "./row.js";
import { NESTED } from "./typed/valueTypes.js";

const EXAMPLE = 'such as [{"date": "2025-01-31", "A": 0.01}]. In pandas, use to_json(orient="records")';
const PIECE_BYTES = 2 ** 20;

/** A string, even one that is cut off, or a brace. */
const STRUCTURE = /"[^"\\]*(?:\\.[^"\\]*)*"?|[{}]/gs;
/** A string, or a bare word that `JSON.parse` refuses or rounds. Python writes NaN and Infinity. */
const AWKWARD = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=:\s*)(NaN|-?Infinity|-?\d{16,}(?![\d.eE]))/gs;

function notRows(): Error {
  return unreadable(`The JSON is not a list of row objects, ${EXAMPLE}.`);
}

async function* textPieces(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const decode = (bytes?: Uint8Array): string => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch (cause) {
      throw unreadable("The JSON is not valid UTF-8. Name its encoding with --encoding.", cause);
    }
  };
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += PIECE_BYTES) yield decode(chunk.subarray(from, from + PIECE_BYTES));
  }
  yield decode();
}

/** Calls `take` with the text of each outermost object, so that the file never has to be one string. */
async function splitObjects(chunks: Chunks, take: (text: string) => void): Promise<void> {
  let [text, scanned, depth, start, ended] = ["", 0, 0, 0, 0];
  let isArray: boolean | undefined;
  for await (const piece of textPieces(chunks)) {
    text = text.slice(ended) + piece;
    [scanned, start, ended] = [scanned - ended, start - ended, 0];
    for (;;) {
      STRUCTURE.lastIndex = scanned;
      const found = STRUCTURE.exec(text);
      // A string that reaches the end may go on in the next piece.
      if (!found || (found[0][0] === '"' && STRUCTURE.lastIndex >= text.length - 1)) break;
      scanned = STRUCTURE.lastIndex;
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
  if (rest !== (isArray ? "]" : isArray === undefined ? "[]" : "")) throw notRows();
}

function parseRow(text: string, row: number): Record<string, unknown> {
  const isAwkward = /NaN|Infinity|:\s*-?\d{16}/.test(text);
  try {
    return JSON.parse(isAwkward ? text.replace(AWKWARD, (found, bare) => (bare ? `"${bare}"` : found)) : text);
  } catch (cause) {
    throw unreadable(`Row ${row + 1} is not valid JSON (${printable((cause as Error).message)}). Correct it.`, cause);
  }
}

export async function openJson(chunks: Chunks, context: Context): Promise<Decoder> {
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

  await splitObjects(chunks, (text) => {
    const record = parseRow(text, rows);
    const keys = Object.keys(record);
    // JavaScript moves keys such as "7203" to the front, so the text gives the order.
    const fresh = keys.filter((key) => !columns.has(key));
    const isReordered = fresh.some((key) => /^\d+$/.test(key));
    const places = new Map(fresh.map((key) => [key, isReordered ? text.indexOf(JSON.stringify(key)) : 0]));
    for (const [key] of [...places].sort((a, b) => a[1] - b[1])) columns.set(key, []);
    for (const key of keys) (columns.get(key) as Cell[])[rows] = cellOf(record[key]);
    checkLimit("columns", columns.size, "columns");
    rows++;
  });

  const cells = [...columns.values()];
  const nested = rows === 1 && [...columns.keys()].find((_, column) => cells[column][0] === NESTED);
  if (nested)
    throw unreadable(`The JSON is one object, with its data under ${quote(nested)}. Save a list of rows, ${EXAMPLE}.`);
  const grid = { rows, width: cells.length, cell: (row: number, column: number) => cells[column][row] };
  return { ...gridDecoder(grid, context), names: [...columns.keys()].map(tidy), usualMark: "." };
}
