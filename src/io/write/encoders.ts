/** The formats that a result can be written in. */
import { csvPieces } from "./csv.js";
import { jsonPieces } from "./json.js";
import type { ResultTable } from "./resultTable.js";

/** The bytes of a file, a little at a time. A piece may be overwritten by the next, since fresh memory is slow. */
export type Pieces = Iterable<Uint8Array>;

interface Encoder {
  /** The endings of a file's name that pick it, the usual one first. */
  extensions: string[];
  /** Whether it can go to standard output. */
  isText?: true;
  encode(result: ResultTable): Promise<Pieces>;
}

const TABLE = {
  xlsx: { extensions: [".xlsx"], encode: async (result) => [(await import("./xlsx.js")).xlsxBytes(result)] },
  csv: { extensions: [".csv"], isText: true, encode: async (result) => csvPieces(result) },
  json: { extensions: [".json"], isText: true, encode: async (result) => jsonPieces(result) },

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
