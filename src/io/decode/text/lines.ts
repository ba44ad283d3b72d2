/**
 * Delimited text, one row at a time. The kernel splits plain lines. Papa Parse takes the lines with escaped quotes or
 * line breaks in a cell.
 */
import Papa from "papaparse";
import { CELL_EMPTY } from "../../../kernel/constants.js";
import type { Heap } from "../../../kernel/read.js";
import { tidy } from "../../cells/numbers.js";
import type { DecimalMark } from "../../options.js";
import { checkedCell, checkLimit, LIMITS, unreadable } from "../../problems.js";
import type { Context } from "../batch.js";
import { type Row, rowOf } from "../row.js";
import type { TextBuffer } from "./buffer.js";
import { textDecoder } from "./encoding.js";

const QUOTE = 34;

export class LineReader {
  /** The lines read so far. */
  line = 0;
  /** A record whose quoted cell is still open. */
  open: { text: string; line: number; size: number } | undefined;
  readonly #heap: Heap;
  readonly #buffer: TextBuffer;
  readonly #delimiter: string;
  readonly #shift: number;
  readonly #decode: (bytes: Uint8Array) => string;
  /** Where the kernel leaves the cells of a line. */
  readonly #values: number;
  readonly #ends: number;
  readonly #kinds: number;

  constructor(buffer: TextBuffer, delimiter: string, { heap, settings }: Context) {
    this.#heap = heap;
    this.#buffer = buffer;
    this.#delimiter = delimiter;
    this.#shift = settings.percent ? -2 : 0;
    this.#decode = textDecoder(settings.warn);
    // Reserves room for the widest line allowed. Pages that are never touched cost nothing.
    this.#values = heap.region("line").reserve(13 * LIMITS.columns);
    this.#ends = this.#values + 8 * LIMITS.columns;
    this.#kinds = this.#values + 12 * LIMITS.columns;
    this.setMark(undefined);
  }

  setMark(mark: DecimalMark | undefined): void {
    const { kernel } = this.#heap;
    const isUsable = mark !== undefined && mark !== this.#delimiter;
    kernel.setDialect(this.#delimiter.charCodeAt(0), this.#ends, LIMITS.columns);
    kernel.setSpelling(isUsable ? mark.charCodeAt(0) : -1, this.#shift);
  }

  /** The tidied text between two addresses. */
  textAt(start: number, end: number, line?: number): string {
    const { bytes } = this.#heap;
    // Dates and tickers are short and plain, and building them by hand is several times as quick as a decoder.
    let text = "";
    let next = start;
    const last = end - start <= 24 ? end : start;
    while (next < last && bytes[next] > 39 && bytes[next] < 127) text += String.fromCharCode(bytes[next++]);
    return next === end ? text : tidy(checkedCell(this.#decode(bytes.subarray(start, end)), line));
  }

  /** The plain line at an address, or undefined if it is not plain. The row lasts until the next line is split. */
  split(start: number, line: number): Row | undefined {
    const heap = this.#heap;
    const textEnd = this.#buffer.address + this.#buffer.length;
    const end = heap.kernel.lineEnd(start, textEnd) >>> 0;
    const count = heap.kernel.splitLine(start, end, this.#values, this.#kinds);
    if (count < 0) return undefined;
    const text = (cell: number): string => {
      if (cell >= count) return "";
      const from = cell === 0 ? start : (heap.int(this.#ends, cell - 1) >>> 0) + 1;
      const quoted = +(heap.bytes[from] === QUOTE);
      return this.textAt(from + quoted, (heap.int(this.#ends, cell) >>> 0) - quoted, line);
    };
    const kind = (cell: number): number => (cell < count ? heap.bytes[this.#kinds + cell] : CELL_EMPTY);
    return { line, count, kind, text, unterminated: end === textEnd };
  }

  /** The next row, or undefined if the buffer holds no further whole one. */
  next(): Row | undefined {
    const buffer = this.#buffer;
    const { kernel, bytes } = this.#heap;
    while (buffer.position < buffer.length) {
      const start = buffer.address + buffer.position;
      const end = kernel.lineEnd(start, buffer.limit) >>> 0;
      checkLimit("lineBytes", end - start, "bytes in one line");
      if (end >= buffer.limit && !buffer.isLast) return undefined;
      checkLimit("rows", ++this.line, "lines");
      if (bytes[end] === 0) {
        throw unreadable(
          `Line ${this.line} holds a zero byte, so the file is damaged or no text. It must be CSV, xlsx, JSON, Parquet or Arrow.`,
        );
      }
      buffer.position = (kernel.afterBreak(end) >>> 0) - buffer.address;
      const plain = this.open ? undefined : this.split(start, this.line);
      const row = plain ?? this.#parseQuoted(bytes.subarray(start, end), end === buffer.limit);
      if (row) return row;
    }
    if (this.open && buffer.isLast) {
      throw unreadable(`A quote opens on line ${this.open.line} and never closes. The file may be cut off.`);
    }
    return undefined;
  }

  #parseQuoted(bytes: Uint8Array, unterminated: boolean): Row | undefined {
    const delimiter = this.#delimiter;
    const more = this.#decode(bytes);
    const { line = this.line, size = 0, text: earlier } = this.open ?? {};
    const isFirst = earlier === undefined;
    const text = isFirst ? more : `${earlier}\n${more}`;
    // Only a line with a quote can close the open cell, so others need no parsing.
    const parsed = isFirst || more.includes('"') ? Papa.parse<string[]>(text, { delimiter, newline: "\n" }) : undefined;
    const cells = parsed?.data[0] ?? [];
    checkLimit("columns", cells.length, "columns");
    if (parsed?.errors.some(({ code }) => code === "InvalidQuotes")) {
      const isTitleWithQuotedWord = isFirst && text.split(delimiter).filter(Boolean).length === 1;
      if (isTitleWithQuotedWord) return rowOf(line, [tidy(text)]);
      throw unreadable(
        `A quoted cell on line ${line} is not closed before the next cell. Write a quote inside a cell as "".`,
      );
    }
    if (!parsed || parsed.errors.length > 0) {
      this.open = { text, line, size: isFirst ? 0 : size + more.length + 1 };
      if (this.open.size <= LIMITS.cellLength) return undefined;
      throw unreadable(`A quote opens on line ${line} and does not close within ${LIMITS.cellLength} characters.`);
    }
    this.open = undefined;
    return rowOf(
      line,
      cells.map((cell) => tidy(checkedCell(cell, line))),
      unterminated,
    );
  }
}
