/** The formats that a result can be written in. */
import { csvLines } from "./csv.js";
import { jsonLines } from "./json.js";
import type { ResultTable } from "./resultTable.js";

export type Pieces = Iterable<string | Uint8Array>;

/** Joins lines into pieces, so that output of any size takes little memory and few writes. */
export function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 65536) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

export type Format = "csv" | "json" | "parquet" | "arrow";

/** Each loads its library only when it is used. */
export const ENCODERS: Record<Format, (result: ResultTable) => Promise<Pieces>> = {
  csv: async (result) => inPieces(csvLines(result)),
  json: async (result) => inPieces(jsonLines(result)),
  parquet: async (result) => (await import("./parquet.js")).parquetPieces(result),
  arrow: async (result) => (await import("./arrow.js")).arrowPieces(result),
};
