/** The pages of a column chunk, checked and unpacked. hyparquet reads their headers. */
import type { CompressionCodec } from "hyparquet";
import { Encodings } from "hyparquet/src/constants.js";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import type { Heap, Region } from "../../../kernel/read.js";
import { unreadable } from "../../problems.js";
import type { Ranges } from "../ranges.js";
import { borrowed, type Codec, lz4Block, lz4Hadoop, snappy, zstd } from "../typed/codecs.js";
import { FileWindow } from "../typed/window.js";

export interface Chunk {
  start: number;
  end: number;
  /** How far the file is worth reading ahead. */
  reach: number;
  rows: number;
  codec: CompressionCodec;
  isOptional: boolean;
}

/** Addresses in the kernel's memory. */
export interface Page {
  isDictionary: boolean;
  /** Its values, nulls included. */
  count: number;
  encoding: string;
  /** The runs that tell values from nulls. They are empty in a column that cannot hold nulls. */
  levels: number;
  levelsEnd: number;
  values: number;
  end: number;
  /** The next page's offset in the file. */
  next: number;
}

// Numbers from Parquet's Thrift definition.
const [DATA_PAGE, DICTIONARY_PAGE, DATA_PAGE_V2] = [0, 2, 3];
/** A header is short, unless it holds statistics of long strings. */
const HEADER_BYTES = [2 ** 9, 2 ** 16, 2 ** 24];

const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  SNAPPY: snappy,
  ZSTD: zstd,
  LZ4: lz4Hadoop,
  LZ4_RAW: lz4Block,
};

async function libraryCodec(name: CompressionCodec): Promise<Codec> {
  if (name === "BROTLI") return borrowed(name, (await import("hyparquet-compressors")).decompressBrotli);
  if (name !== "GZIP") throw unsupported(`is packed with ${name ?? "an unknown codec"}`);
  const { inflate } = await import("../inflate.js");
  return borrowed(name, (packed, size) => inflate("gzip or zlib", packed, size));
}

export function unsupported(what: string): Error {
  return unreadable(`The Parquet file ${what}, which cannot be read here. Write it again with the default settings.`);
}

function sized(value: unknown, most: number): number {
  if (typeof value === "number" && value >= 0 && value <= most) return value;
  throw new Error("a page has impossible sizes");
}

export class PageReader {
  readonly #heap: Heap;
  readonly #size: number;
  readonly #window: FileWindow;
  readonly #unpacked: Region;

  constructor(heap: Heap, file: Ranges, name: string) {
    this.#heap = heap;
    this.#size = file.size;
    this.#window = new FileWindow(heap, file, `${name} packed`);
    this.#unpacked = heap.region(`${name} page`);
  }

  async #readHeader(offset: number, { reach }: Chunk) {
    for (let attempt = 0; ; attempt++) {
      const length = Math.min(HEADER_BYTES[attempt], this.#size - offset);
      const address = await this.#window.load(offset, length, reach);
      const reader = { view: new DataView(this.#heap.bytes.buffer, address, length), offset: 0 };
      try {
        return { header: deserializeTCompactProtocol(reader), body: offset + reader.offset };
      } catch (error) {
        if (attempt + 1 === HEADER_BYTES.length) throw error;
      }
    }
  }

  /** The page at `offset`, of which there are `rowsLeft` at the most. It lasts until the next is read. */
  async read(offset: number, chunk: Chunk, rowsLeft: number): Promise<Page> {
    const heap = this.#heap;
    if (offset >= chunk.end) throw new Error("a column has fewer values than it claims");
    const { header, body } = await this.#readHeader(offset, chunk);
    const { field_1: type, field_4: checksum, field_5: first, field_7: dictionary, field_8: second } = header;
    const [size, length] = [sized(header.field_2, 2 ** 31), sized(header.field_3, 2 ** 31)];
    const stored = await this.#window.load(body, length, chunk.reach);
    if (checksum !== undefined && heap.kernel.crc32(stored, length) !== checksum)
      throw new Error("a page fails its checksum");

    // The second version of a data page keeps its levels in front of the packed part.
    const isSecond = type === DATA_PAGE_V2;
    const front = isSecond ? sized(second.field_5 + second.field_6, Math.min(length, size)) : 0;
    let [values, end] = [stored + front, stored + length];
    if (chunk.codec !== "UNCOMPRESSED" && !(isSecond && second.field_7 === false) && size > front) {
      CODECS[chunk.codec] ??= await libraryCodec(chunk.codec);
      values = this.#unpacked.reserve(size - front);
      end = values + size - front;
      CODECS[chunk.codec]?.(heap, stored + front, length - front, values, size - front);
    }

    const page = {
      isDictionary: false,
      count: 0,
      encoding: "PLAIN",
      levels: 0,
      levelsEnd: 0,
      values,
      end,
      next: body + length,
    };
    if (type === DICTIONARY_PAGE) return { ...page, isDictionary: true, count: sized(dictionary.field_1, size) };
    if (!isSecond && type !== DATA_PAGE) throw new Error("a page has an unknown type");
    page.count = sized((isSecond ? second : first).field_1, rowsLeft);
    page.encoding = Encodings[isSecond ? second.field_4 : first.field_2];
    if (!chunk.isOptional) return page;
    if (!isSecond && Encodings[first.field_3] !== "RLE") throw unsupported("marks its nulls in an obsolete way");
    page.levels = isSecond ? stored + sized(second.field_6, front) : values + 4;
    page.levelsEnd = isSecond
      ? stored + front
      : page.levels + sized(heap.view.getUint32(values, true), end - page.levels);
    if (!isSecond) page.values = page.levelsEnd;
    return page;
  }
}
