/**
 * Parquet, in plain pages straight from typed arrays. NaN becomes null. hyparquet-writer spells the Thrift structures,
 * whose fields have the numbers that parquet.thrift gives them.
 */

import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { serializeTCompactProtocol, ThriftStruct } from "hyparquet-writer/src/thrift.js";
import { openWriting, type WriteHeap } from "../../kernel/write.js";
import type { ResultTable } from "./resultTable.js";
import { type StoredColumn, storedColumns, storedRows } from "./storedColumns.js";

/** A reader holds one row group in memory at a time. */
const GROUP_VALUES = 2 ** 25;
const PAGE_ROWS = 2 ** 17;
const PIECE_BYTES = 2 ** 20;

const MAGIC = Uint8Array.of(80, 65, 82, 49);

/** Thrift's types. */
const IS_TRUE = 1;
const IS_FALSE = 2;
const I32 = 5;
const I64 = 6;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;

/** Parquet's numbers for a kind of page, two encodings, a codec, and whether a column can hold nulls. */
const DATA_PAGE = 0;
const PLAIN = 0;
const RLE = 3;
const UNCOMPRESSED = 0;
const REQUIRED = 0;
const OPTIONAL = 1;

const encoder = new TextEncoder();

type ThriftField = [id: number, type: number, value: unknown];

const struct = (...fields: ThriftField[]): ThriftStruct => new ThriftStruct(fields as never);

/** The logical type of a time in milliseconds. */
function timestamp(isInUtc: boolean): ThriftStruct {
  const milliseconds = struct([1, STRUCT, struct()]);
  return struct([8, STRUCT, struct([1, isInUtc ? IS_TRUE : IS_FALSE, isInUtc], [2, STRUCT, milliseconds])]);
}

/** Each type as INT32 (1), INT64 (2), DOUBLE (5) or BYTE_ARRAY (6), with UTF8 (0), DATE (6) or TIMESTAMP_MILLIS (9). */
const TYPES: Record<StoredColumn["type"], { physical: number; converted?: number; logical?: ThriftStruct }> = {
  text: { physical: 6, converted: 0 },
  double: { physical: 5 },
  integer: { physical: 1 },
  day: { physical: 1, converted: 6 },
  instant: { physical: 2, converted: 9, logical: timestamp(true) },
  wallClock: { physical: 2, logical: timestamp(false) },
};

/** Each text after its length. */
function plainTexts(cells: readonly string[]): Uint8Array {
  const page = new ByteWriter();

  const known = new Map<string, Uint8Array>();
  for (const cell of cells) {
    const bytes = known.get(cell) ?? encoder.encode(cell);
    known.set(cell, bytes);
    page.appendUint32(bytes.length);
    page.appendBytes(bytes);
  }
  return page.getBytes();
}

/** What comes before a bitmap, to make it the levels of a page: their length, and the header of one bit-packed run. */
function levelsHeader({ length }: Uint8Array): Uint8Array {
  const header = new ByteWriter(16);
  header.appendUint32(0);
  header.appendVarInt(2 * length + 1);
  header.view.setUint32(0, header.offset - 4 + length, true);
  return header.getBytes();
}

function pageParts(heap: WriteHeap, column: StoredColumn, hasNulls: boolean, from: number, to: number): Uint8Array[] {
  if (column.type === "text") return [plainTexts(column.cells.slice(from, to))];
  const { validity, values } = storedRows(heap, column, from, to, false);
  return hasNulls ? [levelsHeader(validity), validity, values] : [values];
}

function writePage(file: ByteWriter, rows: number, parts: Uint8Array[]): void {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  const details = struct([1, I32, rows], [2, I32, PLAIN], [3, I32, RLE], [4, I32, RLE]);
  serializeTCompactProtocol(
    file,
    struct([1, I32, DATA_PAGE], [2, I32, size], [3, I32, size], [5, STRUCT, details]) as never,
  );
  for (const part of parts) file.appendBytes(part);
}

/** The pages of one column in one row group. Doubles at full precision do not compress, so nothing is packed. */
function columnChunk({ type }: StoredColumn, name: Uint8Array, rows: number, start: number, end: number): ThriftStruct {
  const details = struct(
    [1, I32, TYPES[type].physical],
    [2, LIST, [PLAIN, RLE]],
    [3, LIST, [name]],
    [4, I32, UNCOMPRESSED],
    [5, I64, BigInt(rows)],
    [6, I64, BigInt(end - start)],
    [7, I64, BigInt(end - start)],
    [9, I64, BigInt(start)],
  );
  return struct([2, I64, BigInt(start)], [3, STRUCT, details]);
}

/** The labels come first, and neither they nor a text can be missing. */
const isOptional = ({ type }: StoredColumn, position: number): boolean => position > 0 && type !== "text";

function schemaElement(column: StoredColumn, name: Uint8Array, position: number): ThriftStruct {
  const { physical, converted, logical } = TYPES[column.type];
  const repetition = isOptional(column, position) ? OPTIONAL : REQUIRED;
  return struct(
    [1, I32, physical],
    [3, I32, repetition],
    [4, BINARY, name],
    [6, I32, converted],
    [10, STRUCT, logical],
  );
}

function writeFooter(file: ByteWriter, columns: ThriftStruct[], rows: number, groups: ThriftStruct[]): void {
  const start = file.offset;
  const schema = [struct([4, BINARY, "root"], [5, I32, columns.length]), ...columns];
  const footer = struct(
    [1, I32, 2],
    [2, LIST, schema],
    [3, I64, BigInt(rows)],
    [4, LIST, groups],
    [6, BINARY, "downside-risk"],
  );
  serializeTCompactProtocol(file, footer as never);
  file.appendUint32(file.offset - start);
  file.appendBytes(MAGIC);
}

/** Gives up the bytes that have been written so far. The writer goes on counting its offset. */
function takeBytes(file: ByteWriter): Uint8Array {
  const bytes = file.getBytes();
  file.index = 0;
  return bytes;
}

export function* parquetPieces(result: ResultTable): Generator<Uint8Array> {
  const columns = storedColumns(result);
  const names = columns.map(({ name }) => encoder.encode(name));
  const rows = result.labels.length;

  const heap = openWriting();
  const file = new ByteWriter();
  const groups: ThriftStruct[] = [];
  const groupRows = Math.max(1, Math.floor(GROUP_VALUES / columns.length));
  file.appendBytes(MAGIC);

  for (let first = 0; first < rows; first += groupRows) {
    const end = Math.min(first + groupRows, rows);
    const groupStart = file.offset;
    const chunks: ThriftStruct[] = [];
    for (const [i, column] of columns.entries()) {
      const start = file.offset;
      for (let from = first; from < end; from += PAGE_ROWS) {
        const to = Math.min(from + PAGE_ROWS, end);
        writePage(file, to - from, pageParts(heap, column, isOptional(column, i), from, to));
        if (file.index >= PIECE_BYTES) yield takeBytes(file);
      }
      chunks.push(columnChunk(column, names[i], end - first, start, file.offset));
    }
    groups.push(struct([1, LIST, chunks], [2, I64, BigInt(file.offset - groupStart)], [3, I64, BigInt(end - first)]));
  }

  writeFooter(
    file,
    columns.map((column, i) => schemaElement(column, names[i], i)),
    rows,
    groups,
  );
  yield takeBytes(file);
}
