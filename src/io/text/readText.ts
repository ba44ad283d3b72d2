/**
 * Delimited text as a stream of rows. The kernel splits plain lines and reads their numbers. Papa Parse takes the lines
 * with escaped quotes or line breaks in a cell.
 */
import Papa from "papaparse";
import type { Panel } from "../../data/panel.js";
import { openCsv } from "../../kernel/csv.js";
import { type Chunks, peek, startsWith } from "../bytes.js";
import { tidy } from "../cells/numbers.js";
import { type Row, textRow } from "../cells/row.js";
import type { Settings } from "../options.js";
import { checkLimit, LIMITS, unreadable } from "../problems.js";
import { TableBuilder } from "../table/builder.js";
import { findDelimiter, SEP_LINE } from "./delimiter.js";
import { asciiCompatible, textDecoder } from "./encoding.js";

const PIECE_BYTES = 2 ** 18;
const [LINE_FEED, RETURN, QUOTE, END_OF_FILE] = [10, 13, 34, 26];

class Splitter {
  readonly #workspace = openCsv(LIMITS.columns, LIMITS.lineBytes + PIECE_BYTES);
  readonly #delimiter: string;
  readonly #shift: number;
  readonly #builder: TableBuilder;
  readonly #decode: (bytes: Uint8Array) => string;
  readonly #row: Row;
  /** The text in the workspace runs up to `#end`, and has no line break before `#scanned`. */
  #end = this.#workspace.textAt;
  #scanned = this.#end;
  #lineStart = 0;
  #line = 0;
  #mark: string | undefined | null = null;
  /** A record whose quoted cell is still open. */
  #open: { text: string; line: number; size: number } | undefined;

  constructor(delimiter: string, settings: Settings, builder: TableBuilder) {
    this.#delimiter = delimiter;
    this.#shift = settings.percent ? -2 : 0;
    this.#builder = builder;
    this.#decode = textDecoder(settings.warn);
    const { kinds, values } = this.#workspace;
    this.#row = { line: 0, count: 0, kinds, values, text: (cell) => this.#cellText(cell), unterminated: false };
  }

  push(piece: Uint8Array): void {
    const { bytes, kernel, textAt } = this.#workspace;
    bytes.set(piece, this.#end);
    this.#end += piece.length;
    let start = textAt;
    for (;;) {
      const end = kernel.lineEnd(Math.max(start, this.#scanned), this.#end);
      // A return needs the two bytes after it, which may belong to the same break.
      if (end >= this.#end || (bytes[end] === RETURN && end + 2 >= this.#end)) {
        this.#scanned = textAt + end - start;
        break;
      }
      this.#takeLine(start, end, false);
      start = this.#afterBreak(end);
    }
    bytes.copyWithin(textAt, start, this.#end);
    this.#end -= start - textAt;
    checkLimit("lineBytes", this.#end - textAt, "bytes in one line");
  }

  finish(): void {
    const { bytes, kernel, textAt } = this.#workspace;
    if (this.#end > textAt && bytes[this.#end - 1] === END_OF_FILE) this.#end--;
    bytes.set([LINE_FEED, 0, 0], this.#end);
    for (let start = textAt; start < this.#end; ) {
      const end = kernel.lineEnd(start, this.#end);
      this.#takeLine(start, end, end === this.#end);
      start = this.#afterBreak(end);
    }
    if (this.#open)
      throw unreadable(`A quote opens on line ${this.#open.line} and never closes. The file may be cut off.`);
  }

  /** Python's csv module writes CR CR LF on Windows. */
  #afterBreak(end: number): number {
    const { bytes } = this.#workspace;
    if (bytes[end] !== RETURN) return end + 1;
    return end + (bytes[end + 1] === LINE_FEED ? 2 : bytes[end + 1] === RETURN && bytes[end + 2] === LINE_FEED ? 3 : 1);
  }

  #cellText(cell: number): string {
    if (cell >= this.#row.count) return "";
    const { bytes, ends } = this.#workspace;
    const start = cell === 0 ? this.#lineStart : ends[cell - 1] + 1;
    const quoted = +(bytes[start] === QUOTE);
    const end = ends[cell] - quoted;
    checkLimit("cellLength", end - start, `characters in a cell on line ${this.#line}`);
    // Dates and tickers are short and plain, and building them by hand is several times as quick as a decoder.
    let text = "";
    let next = start + quoted;
    for (; next < end && end - start <= 12 && bytes[next] > 39 && bytes[next] < 127; next++)
      text += String.fromCharCode(bytes[next]);
    return next === end ? text : tidy(this.#decode(bytes.subarray(start + quoted, end)));
  }

  #takeLine(from: number, end: number, unterminated: boolean): void {
    const { bytes, kernel, values, kinds, ends } = this.#workspace;
    if (bytes[end] === 0)
      throw unreadable(
        `Line ${this.#line + 1} holds a zero byte, so the file is damaged or no text. It must be CSV, Parquet, Arrow or xlsx.`,
      );
    const start = ++this.#line === 1 && startsWith(bytes.subarray(from, end), "\xef\xbb\xbf") ? from + 3 : from;
    if (this.#line === 1 && end - start < 4096 && SEP_LINE.test(textDecoder()(bytes.subarray(start, end)))) return;
    if (this.#mark !== this.#builder.mark) {
      this.#mark = this.#builder.mark;
      const mark = this.#mark?.charCodeAt(0) ?? -1;
      kernel.setDialect(
        this.#delimiter.charCodeAt(0),
        mark,
        this.#shift,
        values.byteOffset,
        kinds.byteOffset,
        ends.byteOffset,
        LIMITS.columns,
      );
    }
    const count = this.#open ? -1 : kernel.splitLine(start, end);
    if (count < 0) {
      this.#parseQuoted(bytes.subarray(start, end), unterminated);
      return;
    }
    this.#lineStart = start;
    this.#row.line = this.#line;
    this.#row.count = count;
    this.#row.unterminated = unterminated;
    this.#builder.add(this.#row);
  }

  #parseQuoted(bytes: Uint8Array, unterminated: boolean): void {
    const delimiter = this.#delimiter;
    const more = this.#decode(bytes);
    const { line = this.#line, size = 0, text: earlier } = this.#open ?? {};
    const text = earlier === undefined ? more : `${earlier}\n${more}`;
    // Only a line with a quote can close the open cell, so others need no parsing.
    const parsed =
      earlier === undefined || more.includes('"')
        ? Papa.parse<string[]>(text, { delimiter, newline: "\n" })
        : undefined;
    const cells = parsed?.data[0] ?? [];
    checkLimit("columns", cells.length, "columns");
    if (
      parsed?.errors.some(({ code }) => code === "InvalidQuotes") &&
      earlier === undefined &&
      text.split(delimiter).filter(Boolean).length === 1
    ) {
      // A title that starts with a quoted word.
      this.#builder.add(textRow(line, [tidy(text)]));
      return;
    }
    if (parsed?.errors.some(({ code }) => code === "InvalidQuotes")) {
      throw unreadable(
        `A quoted cell on line ${line} is not closed before the next cell. Write a quote inside a cell as "".`,
      );
    }
    if (!parsed || parsed.errors.length > 0) {
      this.#open = { text, line, size: earlier === undefined ? 0 : size + more.length + 1 };
      if (this.#open.size > LIMITS.cellLength)
        throw unreadable(`A quote opens on line ${line} and does not close within ${LIMITS.cellLength} characters.`);
      return;
    }
    this.#open = undefined;
    for (const cell of cells) checkLimit("cellLength", cell.length, `characters in a cell on line ${line}`);
    this.#builder.add(textRow(line, cells.map(tidy), unterminated));
  }
}

export async function readText(source: Chunks, settings: Settings): Promise<Panel> {
  let size = 2 ** 16;
  let { head, chunks } = await peek(await asciiCompatible(source, settings.encoding), size);
  // The delimiter shows in the numbers, so the head must reach past even a very long header.
  while (
    head.length === size &&
    size < LIMITS.lineBytes &&
    new TextDecoder().decode(head).split(/[\r\n]+/, 5).length < 5
  ) {
    size *= 4;
    ({ head, chunks } = await peek(chunks, size));
  }
  const delimiter = settings.delimiter ?? findDelimiter(new TextDecoder().decode(head));
  const builder = new TableBuilder(settings, { usualMark: delimiter === "," ? "." : undefined });
  const splitter = new Splitter(delimiter, settings, builder);
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += PIECE_BYTES)
      splitter.push(chunk.subarray(from, from + PIECE_BYTES));
  }
  splitter.finish();
  return builder.finish();
}
