/** The pages of a column chunk, checked and unpacked. */

import type { Region } from "../../../kernel/heap.js";
import type { Heap } from "../../../kernel/read.js";
import { unreadable } from "../../problems.js";
import type { Ranges } from "../ranges.js";
import { borrowed, type Codec, lz4Block, lz4Hadoop, snappy, zstd } from "../typed/codecs.js";
import { FileWindow } from "../typed/window.js";
import { DATA_PAGE, DATA_PAGE_V2, DICTIONARY_PAGE, ENCODINGS, PAGE_HEADER, type PageHeader } from "./metadata.js";
import { ThriftReader } from "./thrift.js";

export interface Chunk {
  start: number;
  end: number;
  /** How far the file is worth reading ahead. */
  reach: number;
  rows: number;
  codec: string;
  isOptional: boolean;
}

/** Addresses in the kernel's memory. */
export interface Page {
  isDictionary: boolean;
  /** Whether only its header was read. */
  isSkipped?: boolean;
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

/** The sizes to try for a page's header. It is short unless it holds statistics of long strings. */
const HEADER_BYTES = [2 ** 9, 2 ** 16, 2 ** 24];

const CODECS: Record<string, Codec | undefined> = {
  SNAPPY: snappy,
  ZSTD: zstd,
  LZ4: lz4Hadoop,
  LZ4_RAW: lz4Block,
};

async function libraryCodec(name: string): Promise<Codec> {
  // The package's main module compiles WebAssembly from bytes, which Cloudflare Workers forbid.
  if (name === "BROTLI") return borrowed(name, (await import("hyparquet-compressors/src/brotli.js")).decompressBrotli);
  if (name !== "GZIP") throw unsupported(`is packed with ${name}`);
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

  async #readHeader(offset: number, { reach }: Chunk): Promise<{ header: PageHeader; body: number }> {
    for (let attempt = 0; ; attempt++) {
      const length = Math.min(HEADER_BYTES[attempt], this.#size - offset);
      const address = await this.#window.load(offset, length, reach);
      const reader = new ThriftReader(this.#heap.bytes, address, address + length);
      try {
        return { header: reader.struct(PAGE_HEADER), body: offset + reader.offset - address };
      } catch (error) {
        if (attempt + 1 === HEADER_BYTES.length) throw error;
      }
    }
  }

  /** The page at `offset`, which lasts until the next is read. Of the chunk's `rowsLeft`, the first `unwanted` need no values. */
  async read(offset: number, chunk: Chunk, rowsLeft: number, unwanted: number): Promise<Page> {
    const heap = this.#heap;
    if (offset >= chunk.end) throw new Error("a column has fewer values than it claims");
    const { header, body } = await this.#readHeader(offset, chunk);
    const { type, checksum, details } = header;
    const size = sized(header.size, 2 ** 31);
    const length = sized(header.packedSize, 2 ** 31);
    const page = {
      isDictionary: false,
      count: 0,
      encoding: "PLAIN",
      levels: 0,
      levelsEnd: 0,
      values: 0,
      end: 0,
      next: body + length,
    };
    const isSecond = type === DATA_PAGE_V2;
    if (type !== DICTIONARY_PAGE) {
      if (!isSecond && type !== DATA_PAGE) throw new Error("a page has an unknown type");
      page.count = sized(details.count, rowsLeft);
      if (unwanted > 0 && page.count <= unwanted) return { ...page, isSkipped: true };
    }
    const stored = await this.#window.load(body, length, chunk.reach);
    if (checksum !== undefined && heap.kernel.crc32(stored, length) !== checksum)
      throw new Error("a page fails its checksum");

    // The second version of a data page keeps its levels in front of the packed part.
    const front = isSecond ? sized(details.levelBytes + details.repetitionBytes, Math.min(length, size)) : 0;
    let values = stored + front;
    let end = stored + length;
    if (chunk.codec !== "UNCOMPRESSED" && details.isPacked !== false && size > front) {
      CODECS[chunk.codec] ??= await libraryCodec(chunk.codec);
      values = this.#unpacked.reserve(size - front);
      end = values + size - front;
      CODECS[chunk.codec]?.(heap, stored + front, length - front, values, size - front);
    }

    page.values = values;
    page.end = end;
    if (type === DICTIONARY_PAGE) return { ...page, isDictionary: true, count: sized(details.count, size) };
    page.encoding = ENCODINGS[details.encoding];
    if (!chunk.isOptional) return page;
    if (!isSecond && ENCODINGS[details.levelEncoding] !== "RLE")
      throw unsupported("marks its nulls in an obsolete way");
    page.levels = isSecond ? stored + sized(details.repetitionBytes, front) : values + 4;
    page.levelsEnd = isSecond
      ? stored + front
      : page.levels + sized(heap.view.getUint32(values, true), end - page.levels);
    if (!isSecond) page.values = page.levelsEnd;
    return page;
  }
}
