/** Parquet, in plain pages straight from typed arrays. NaN becomes null. The ids of fields are those of parquet.thrift. */

import { openWriting, type WriteHeap } from "../../kernel/write.js";
import { totalLength } from "../../lists.js";
import { BINARY, I32, STRUCT } from "../thriftTypes.js";
import type { ResultTable } from "./resultTable.js";
import { type StoredColumn, storedColumns, storedRows } from "./storedColumns.js";
import { ThriftWriter } from "./thriftWriter.js";

/** A reader holds one row group in memory at a time. */
const GROUP_VALUES = 2 ** 25;
const PAGE_ROWS = 2 ** 17;
const PIECE_BYTES = 2 ** 20;
const MAGIC = Uint8Array.of(80, 65, 82, 49);

/** Parquet's numbers for a kind of page, two encodings, a codec, and whether a column can hold nulls. */
const DATA_PAGE = 0;
const PLAIN = 0;
const RLE = 3;
const UNCOMPRESSED = 0;
const REQUIRED = 0;
const OPTIONAL = 1;

/** Each type as INT32 (1), INT64 (2), DOUBLE (5) or BYTE_ARRAY (6), with UTF8 (0), DATE (6) or TIMESTAMP_MILLIS (9). */
const TYPES: Record<StoredColumn["type"], { physical: number; converted?: number; isInUtc?: boolean }> = {
  text: { physical: 6, converted: 0 },
  double: { physical: 5 },
  integer: { physical: 1 },
  day: { physical: 1, converted: 6 },
  instant: { physical: 2, converted: 9, isInUtc: true },
  wallClock: { physical: 2, isInUtc: false },
};

/** Some rows, with the offset at which each column's pages start, and then that of their end. */
interface RowGroup {
  rows: number;
  offsets: number[];
}

/** Each text after its length. */
function plainTexts(cells: readonly string[]): Uint8Array {
  const page = new ThriftWriter();
  const encoder = new TextEncoder();
  const known = new Map<string, Uint8Array>();
  for (const cell of cells) {
    const bytes = known.get(cell) ?? encoder.encode(cell);
    known.set(cell, bytes);
    page.uint32(bytes.length);
    page.append(bytes);
  }
  return page.take();
}

const header = new ThriftWriter();

/** What comes before a bitmap, to make it the levels of a page: their length, and the header of one bit-packed run. */
function levelsHeader({ length }: Uint8Array): Uint8Array {
  const run = 2 * length + 1;
  const runBytes = Math.ceil((32 - Math.clz32(run)) / 7);
  header.uint32(runBytes + length);
  header.varint(run);
  return header.take();
}

function pageParts(heap: WriteHeap, column: StoredColumn, hasNulls: boolean, from: number, to: number): Uint8Array[] {
  if (column.type === "text") return [plainTexts(column.cells.slice(from, to))];
  const { validity, values } = storedRows(heap, column, from, to, false);
  return hasNulls ? [levelsHeader(validity), validity, values] : [values];
}

/** Doubles at full precision do not compress, so nothing is packed. */
function writePage(file: ThriftWriter, rows: number, parts: Uint8Array[]): void {
  const size = totalLength(parts);
  file.struct(() => {
    file.int(1, DATA_PAGE);
    file.int(2, size);
    file.int(3, size);
    file.field(5, STRUCT).struct(() => {
      file.int(1, rows);
      file.int(2, PLAIN);
      file.int(3, RLE);
      file.int(4, RLE);
    });
  });
  for (const part of parts) file.append(part);
}

/** The labels come first, and neither they nor a text can be missing. */
const isOptional = ({ type }: StoredColumn, position: number): boolean => position > 0 && type !== "text";

function describeColumn(file: ThriftWriter, column: StoredColumn, position: number): void {
  const { physical, converted, isInUtc } = TYPES[column.type];
  file.int(1, physical);
  file.int(3, isOptional(column, position) ? OPTIONAL : REQUIRED);
  file.field(4, BINARY).text(column.name);
  if (converted !== undefined) file.int(6, converted);
  if (isInUtc === undefined) return;
  const inMilliseconds = (): void => file.field(1, STRUCT).struct();
  const timestamp = (): void => {
    file.flag(1, isInUtc);
    file.field(2, STRUCT).struct(inMilliseconds);
  };
  file.field(10, STRUCT).struct(() => file.field(8, STRUCT).struct(timestamp));
}

function describeChunk(
  file: ThriftWriter,
  { name, type }: StoredColumn,
  rows: number,
  start: number,
  end: number,
): void {
  file.long(2, start);
  file.field(3, STRUCT).struct(() => {
    file.int(1, TYPES[type].physical);
    file.list(2, I32, 2);
    for (const encoding of [PLAIN, RLE]) file.varint(2 * encoding);
    file.list(3, BINARY, 1).text(name);
    file.int(4, UNCOMPRESSED);
    file.long(5, rows);
    file.long(6, end - start);
    file.long(7, end - start);
    file.long(9, start);
  });
}

function describeGroup(file: ThriftWriter, columns: StoredColumn[], { rows, offsets }: RowGroup): void {
  file.list(1, STRUCT, columns.length);
  for (let i = 0; i < columns.length; i++)
    file.struct(() => describeChunk(file, columns[i], rows, offsets[i], offsets[i + 1]));
  file.long(2, offsets[columns.length] - offsets[0]);
  file.long(3, rows);
}

function describeFile(file: ThriftWriter, columns: StoredColumn[], rows: number, groups: RowGroup[]): void {
  file.int(1, 2);
  file.list(2, STRUCT, columns.length + 1).struct(() => {
    file.field(4, BINARY).text("root");
    file.int(5, columns.length);
  });
  for (let i = 0; i < columns.length; i++) file.struct(() => describeColumn(file, columns[i], i));
  file.long(3, rows);
  file.list(4, STRUCT, groups.length);
  for (const group of groups) file.struct(() => describeGroup(file, columns, group));
  file.field(6, BINARY).text("downside-risk");
}

export function* parquetPieces(result: ResultTable): Generator<Uint8Array> {
  const columns = storedColumns(result);
  const rows = result.labels.length;
  const heap = openWriting();
  const file = new ThriftWriter();
  const groups: RowGroup[] = [];
  const groupRows = Math.max(1, Math.floor(GROUP_VALUES / columns.length));
  file.append(MAGIC);
  for (let first = 0; first < rows; first += groupRows) {
    const end = Math.min(first + groupRows, rows);
    const offsets = [file.offset];
    for (const [i, column] of columns.entries()) {
      for (let from = first; from < end; from += PAGE_ROWS) {
        const to = Math.min(from + PAGE_ROWS, end);
        writePage(file, to - from, pageParts(heap, column, isOptional(column, i), from, to));
        if (file.held >= PIECE_BYTES) yield file.take();
      }
      offsets.push(file.offset);
    }
    groups.push({ rows: end - first, offsets });
  }
  const footer = file.offset;
  file.struct(() => describeFile(file, columns, rows, groups));
  file.uint32(file.offset - footer);
  file.append(MAGIC);
  yield file.take();
}
