/** What we read of Parquet's metadata. The numbers of fields and the order of each list are those of parquet.thrift. */
import type { Fields } from "./thrift.js";

export const PHYSICAL_TYPES = [
  "BOOLEAN",
  "INT32",
  "INT64",
  "INT96",
  "FLOAT",
  "DOUBLE",
  "BYTE_ARRAY",
  "FIXED_LEN_BYTE_ARRAY",
] as const;

export const REQUIRED = 0;
export const REPEATED = 2;

export const CONVERTED_TYPES = `UTF8 MAP MAP_KEY_VALUE LIST ENUM DECIMAL DATE TIME_MILLIS TIME_MICROS TIMESTAMP_MILLIS
  TIMESTAMP_MICROS UINT_8 UINT_16 UINT_32 UINT_64 INT_8 INT_16 INT_32 INT_64 JSON BSON INTERVAL`.split(/\s+/);

export const CODEC_NAMES = ["UNCOMPRESSED", "SNAPPY", "GZIP", "LZO", "BROTLI", "LZ4", "ZSTD", "LZ4_RAW"];

export const ENCODINGS =
  `PLAIN GROUP_VAR_INT PLAIN_DICTIONARY RLE BIT_PACKED DELTA_BINARY_PACKED DELTA_LENGTH_BYTE_ARRAY
  DELTA_BYTE_ARRAY RLE_DICTIONARY BYTE_STREAM_SPLIT ALP`.split(/\s+/);

export interface LogicalType {
  scale?: number;
  signed?: boolean;
  isInstant?: boolean;
  /** It has one key: MILLIS, MICROS or NANOS. */
  unit?: object;
}

export interface SchemaElement {
  type?: number;
  length?: number;
  repetition?: number;
  name?: string;
  children?: number;
  converted?: number;
  scale?: number;
  /** It has one key, which names the type. */
  logical?: Record<string, LogicalType>;
}

export interface StoredChunk {
  path?: string;
  encryption?: object;
  details?: { type: number; codec: number; values: number; size: number; data: number; dictionary?: number };
}

export interface RowGroup {
  chunks: StoredChunk[];
  rows: number;
}

export interface Footer {
  schema: SchemaElement[];
  rows: number;
  groups: RowGroup[];
  notes?: { key: string; value?: string }[];
}

const TIMED: Fields = { 1: ["isInstant"], 2: ["unit", { 1: ["MILLIS"], 2: ["MICROS"], 3: ["NANOS"] }] };

const LOGICAL_TYPE: Fields = {
  5: ["DECIMAL", { 1: ["scale"] }],
  6: ["DATE"],
  7: ["TIME", TIMED],
  8: ["TIMESTAMP", TIMED],
  10: ["INTEGER", { 2: ["signed"] }],
  12: ["JSON"],
  13: ["BSON"],
  14: ["UUID"],
  15: ["FLOAT16"],
  17: ["GEOMETRY"],
  18: ["GEOGRAPHY"],
};

const ELEMENT: Fields = {
  1: ["type"],
  2: ["length"],
  3: ["repetition"],
  4: ["name"],
  5: ["children"],
  6: ["converted"],
  7: ["scale"],
  10: ["logical", LOGICAL_TYPE],
};

const CHUNK: Fields = {
  1: ["path"],
  3: ["details", { 1: ["type"], 4: ["codec"], 5: ["values"], 7: ["size"], 9: ["data"], 11: ["dictionary"] }],
  8: ["encryption"],
};

export const FOOTER: Fields = {
  2: ["schema", ELEMENT],
  3: ["rows"],
  4: ["groups", { 1: ["chunks", CHUNK], 3: ["rows"] }],
  5: ["notes", { 1: ["key"], 2: ["value"] }],
};

export const DATA_PAGE = 0;
export const DICTIONARY_PAGE = 2;
export const DATA_PAGE_V2 = 3;

export interface PageHeader {
  type: number;
  size: number;
  packedSize: number;
  checksum?: number;
  /** Each type of page has some of these. */
  details: {
    count: number;
    encoding: number;
    levelEncoding: number;
    levelBytes: number;
    repetitionBytes: number;
    isPacked?: boolean;
  };
}

export const PAGE_HEADER: Fields = {
  1: ["type"],
  2: ["size"],
  3: ["packedSize"],
  4: ["checksum"],
  5: ["details", { 1: ["count"], 2: ["encoding"], 3: ["levelEncoding"] }],
  7: ["details", { 1: ["count"] }],
  8: ["details", { 1: ["count"], 4: ["encoding"], 5: ["levelBytes"], 6: ["repetitionBytes"], 7: ["isPacked"] }],
};
