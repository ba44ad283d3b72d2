import { printable } from "../../text.js";
import { nameOf, type ResultTable } from "./resultTable.js";
import { textRows } from "./textRows.js";

/** A CSV cell. Numbers keep full precision, NaN is empty, and text can neither run as a formula nor steer a terminal. */
function csvCell(value: string | number | null): string {
  if (typeof value !== "string") return value === null || Number.isNaN(value) ? "" : String(value);
  const inert = printable(/^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value);
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function* csvPieces(result: ResultTable): Generator<Uint8Array> {
  const { key, columns } = result;
  yield new TextEncoder().encode(`${[key, ...columns.map(nameOf)].map(csvCell).join(",")}\n`);
  const around = ["", ...columns.map(() => ","), "\n"];
  yield* textRows(result, { cells: [undefined, ...columns], around, spell: csvCell });
}

export function csvText(result: ResultTable): string {
  const decoder = new TextDecoder();
  return Array.from(csvPieces(result), (piece) => decoder.decode(piece)).join("");
}
