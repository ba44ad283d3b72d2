/**
 * hyparquet trusts the sizes and run lengths in a page, so a damaged one can make it loop for minutes or run out of
 * memory. This walks the pages of a flat column first. It uses modules from inside hyparquet, whose version is
 * therefore pinned.
 */
import type { ColumnMetaData, Compressors } from "hyparquet";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deserializeTCompactProtocol, readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";
import { unzstd } from "./zstd.js";

/** hyparquet's own Snappy decoder checks its bounds, so that one stays. */
export const CODECS: Compressors = { ...compressors, SNAPPY: undefined, ZSTD: unzstd };

// Numbers from Parquet's Thrift definition.
const [DATA_PAGE, DICTIONARY_PAGE, DATA_PAGE_V2] = [0, 2, 3];
const [PLAIN_DICTIONARY, RLE, RLE_DICTIONARY] = [2, 3, 8];
const HAS_RUNS = [PLAIN_DICTIONARY, RLE, RLE_DICTIONARY];
/** Writers pad the last bit-packed run, some of them to a whole buffer. */
const PADDING = 4096;

interface Reader {
  view: DataView;
  offset: number;
}

function readerOf(bytes: Uint8Array, offset = 0): Reader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), offset };
}

function sized(value: unknown, most: number | bigint): number {
  if (typeof value === "number" && value >= 0 && value <= most) return value;
  throw new Error("a page has impossible sizes");
}

/** Walks run-length and bit-packed runs until they have given `count` values or the bytes end. */
function checkRuns(reader: Reader, bitWidth: number, count: number): void {
  sized(bitWidth, 32);
  for (let seen = 0; seen < count && reader.offset < reader.view.byteLength; ) {
    const header = sized(readVarInt(reader), 2 ** 31);
    const packed = header & 1;
    const length = sized(packed ? 8 * (header >>> 1) : header >>> 1, count - seen + PADDING);
    reader.offset += packed ? (length * bitWidth) / 8 : Math.ceil(bitWidth / 8);
    seen += length;
  }
}

function checkValues(page: Uint8Array, at: number, encoding: number, count: number, isBoolean: boolean): void {
  if (!HAS_RUNS.includes(encoding)) return;
  if (isBoolean) checkRuns(readerOf(page, at + 4), 1, count);
  else if (encoding === RLE) throw new Error("a page has an impossible encoding");
  else if (at < page.length) checkRuns(readerOf(page, at + 1), page[at], count);
}

export function checkPages(file: ArrayBuffer, column: ColumnMetaData, optional: boolean): void {
  const chunk = new Uint8Array(
    file,
    Number(column.dictionary_page_offset || column.data_page_offset),
    Number(column.total_compressed_size),
  );
  const reader = readerOf(chunk);
  const isBoolean = column.type === "BOOLEAN";
  const unpack = (bytes: Uint8Array, length: number): Uint8Array => decompressPage(bytes, length, column.codec, CODECS);

  for (let left = Number(column.num_values); left > 0; ) {
    const {
      field_1: type,
      field_2: size,
      field_3: packedSize,
      field_5: data,
      field_7: dictionary,
      field_8: dataV2,
    } = deserializeTCompactProtocol(reader);
    const length = sized(size, column.total_uncompressed_size + 2n ** 24n);
    const bytes = chunk.subarray(reader.offset, reader.offset + sized(packedSize, chunk.length - reader.offset));
    reader.offset += bytes.length;
    if (type === DICTIONARY_PAGE) {
      sized(dictionary.field_1, 8 * length);
    } else if (type === DATA_PAGE) {
      const count = sized(data.field_1, left);
      const page = unpack(bytes, length);
      const levels = optional ? 4 + readerOf(page).view.getUint32(0, true) : 0;
      if (optional) checkRuns(readerOf(page, 4), 1, count);
      checkValues(page, levels, data.field_2, count, isBoolean);
      left -= count;
    } else if (type === DATA_PAGE_V2) {
      const {
        field_1: values,
        field_2: nulls,
        field_4: encoding,
        field_5: levelBytes,
        field_6: repetitionBytes,
        field_7: packed,
      } = dataV2;
      const count = sized(values, left);
      sized(nulls, count);
      const levels = sized(levelBytes, optional ? bytes.length : 0) + sized(repetitionBytes, 0);
      if (optional) checkRuns(readerOf(bytes), 1, count);
      left -= count;
      if (!HAS_RUNS.includes(encoding)) continue;
      const page =
        packed === false || length === levels
          ? bytes.subarray(levels)
          : unpack(bytes.subarray(levels), length - levels);
      checkValues(page, 0, encoding, count - nulls, isBoolean);
    } else {
      throw new Error("a page has an unknown type");
    }
  }
}
