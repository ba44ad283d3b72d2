/** Decodes the rows of a column chunk, a slice at a time. */
import type { Region } from "../../../kernel/heap.js";
import type { Dictionary, Heap } from "../../../kernel/read.js";
import type { Ranges } from "../ranges.js";
import { bytesPerRow, convert, type Destination, gather } from "../typed/valueTypes.js";
import { type Chunk, type Page, PageReader, unsupported } from "./pages.js";
import type { ParquetColumn } from "./schema.js";

/** What is left of a page. Each address moves on as rows are taken. */
interface Cursor {
  rows: number;
  /** 1 for each value and 0 for each null, or no address where there are no nulls. */
  levels: number;
  /** Indices into the chunk's dictionary, or no address where the values are plain. */
  indices: number;
  values: number;
  end: number;
}

export class ColumnReader {
  readonly #heap: Heap;
  readonly #pages: PageReader;
  readonly #levels: Region;
  readonly #indices: Region;
  readonly #plain: Region;
  /** The chunk's dictionary, decoded. */
  readonly #table: Region;
  #tableSize = 0;
  #chunk: Chunk | undefined;
  #dictionary: Dictionary | undefined;
  #row = 0;
  #nextPage = 0;
  #cursor: Cursor = { rows: 0, levels: 0, indices: 0, values: 0, end: 0 };

  constructor(heap: Heap, file: Ranges, name: string) {
    this.#heap = heap;
    this.#pages = new PageReader(heap, file, name);
    [this.#levels, this.#indices, this.#plain, this.#table] = ["levels", "indices", "plain", "table"].map((part) =>
      heap.region(`${name} ${part}`),
    );
  }

  async read(column: ParquetColumn, chunk: Chunk, from: number, count: number, into: Destination): Promise<void> {
    if (chunk !== this.#chunk || from < this.#row || into.dictionary !== this.#dictionary) {
      this.#chunk = chunk;
      this.#dictionary = into.dictionary;
      this.#nextPage = chunk.start;
      this.#row = this.#cursor.rows = this.#tableSize = 0;
    }
    while (this.#row < from + count) {
      if (this.#cursor.rows === 0) {
        const page = await this.#pages.read(this.#nextPage, chunk, chunk.rows - this.#row, from - this.#row);
        this.#nextPage = page.next;
        if (page.isSkipped) this.#row += page.count;
        else if (page.isDictionary) this.#openDictionary(column, page, into);
        else this.#cursor = await this.#openPage(column, page);
        continue;
      }
      // Rows before `from` go to the start of the destination, and are overwritten.
      const done = Math.max(this.#row - from, 0);
      const rows = Math.min(this.#cursor.rows, count - done, this.#row < from ? from - this.#row : count);
      this.#take(column, rows, { address: into.address + done * bytesPerRow(into), dictionary: into.dictionary });
      this.#row += rows;
    }
  }

  #openDictionary({ type }: ParquetColumn, { values, end, count }: Page, into: Destination): void {
    const address = this.#table.reserve(count * bytesPerRow(into));
    convert(this.#heap, type, values, end, count, { address, dictionary: into.dictionary });
    this.#tableSize = count;
  }

  #unpackRuns(from: number, end: number, bitWidth: number, count: number, region: Region): number {
    const address = region.reserve(4 * count);
    if (bitWidth === 0) this.#heap.intsAt(address, count).fill(0);
    else if (bitWidth > 32 || !this.#heap.kernel.unpackRuns(from, end, bitWidth, count, address))
      throw new Error("a page ends early");
    return address;
  }

  async #openPage(column: ParquetColumn, { count, encoding, levels, levelsEnd, values, end }: Page): Promise<Cursor> {
    const heap = this.#heap;
    const cursor = { rows: count, levels: 0, indices: 0, values, end };
    let present = count;
    if (levels !== 0 && !heap.kernel.isOneRunOfOnes(levels, levelsEnd, count)) {
      cursor.levels = this.#unpackRuns(levels, levelsEnd, 1, count, this.#levels);
      present = heap.kernel.countPresent(cursor.levels, count);
    }
    if (present === 0 || encoding === "PLAIN") return cursor;

    if (encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY") {
      if (this.#tableSize === 0) throw new Error("a page lacks its dictionary");
      cursor.indices = this.#unpackRuns(values + 1, end, heap.bytes[values], present, this.#indices);
    } else if (encoding === "BYTE_STREAM_SPLIT") {
      if (present * column.type.width !== end - values) throw new Error("a page has impossible sizes");
      cursor.values = this.#plain.reserve(end - values);
      cursor.end = cursor.values + end - values;
      heap.kernel.interleave(values, column.type.width, present, cursor.values);
    } else {
      const toPlain = (await import("./rareEncodings.js")).RARE_ENCODINGS[encoding];
      if (!toPlain) throw unsupported(`has a page in ${encoding ?? "an unknown encoding"}`);
      // The library reads whole words, and so may look a little past the end.
      const { buffer } = heap.bytesAt(values, end - values + 8).slice();
      const plain = toPlain({ view: new DataView(buffer), offset: 0 }, present, column);
      cursor.values = this.#plain.reserve(plain.byteLength);
      cursor.end = cursor.values + plain.byteLength;
      heap.bytes.set(new Uint8Array(plain.buffer, plain.byteOffset, plain.byteLength), cursor.values);
    }
    return cursor;
  }

  #take({ type }: ParquetColumn, rows: number, into: Destination): void {
    const heap = this.#heap;
    const { kernel } = heap;
    const cursor = this.#cursor;
    const present = cursor.levels === 0 ? rows : kernel.countPresent(cursor.levels, rows);
    if (cursor.indices === 0) {
      cursor.values = convert(heap, type, cursor.values, cursor.end, present, into);
    } else {
      gather(heap, cursor.indices, present, this.#table.address, this.#tableSize, into);
      cursor.indices += 4 * present;
    }
    if (cursor.levels !== 0) {
      (into.dictionary ? kernel.spreadCodes : kernel.spreadNumbers)(into.address, present, cursor.levels, rows);
      cursor.levels += 4 * rows;
    }
    cursor.rows -= rows;
  }
}
