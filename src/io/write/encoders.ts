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

interface Encoder {
  /** The endings of a file's name that pick it, the usual one first. */
  extensions: string[];
  /** Whether it can go to standard output. */
  isText?: true;
  encode(result: ResultTable): Promise<Pieces>;
}

const TABLE = {
  csv: { extensions: [".csv"], isText: true, encode: async (result) => inPieces(csvLines(result)) },
  json: { extensions: [".json"], isText: true, encode: async (result) => inPieces(jsonLines(result)) },
  parquet: { extensions: [".parquet"], encode: async (result) => (await import("./parquet.js")).parquetPieces(result) },
  arrow: {
    extensions: [".arrow", ".feather"],
    encode: async (result) => (await import("./arrow.js")).arrowPieces(result),
  },
} satisfies Record<string, Encoder>;

export type Format = keyof typeof TABLE;

/** `encode`, `--format` and `--output` all read this table. A binary format loads its library only when it is used. */
export const ENCODERS: Record<Format, Encoder> = TABLE;

export const FORMATS = Object.keys(ENCODERS) as Format[];
