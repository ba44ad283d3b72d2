/** CSV and its relatives. */

import { LIMITS } from "../../problems.js";
import type { Context, Decoder, Dialect } from "../batch.js";
import { type Chunks, startsWith } from "../chunks.js";
import type { Ranges } from "../ranges.js";
import { textBatches } from "./batches.js";
import { TextBuffer } from "./buffer.js";
import { findDelimiter, SEP_LINE } from "./delimiter.js";
import { LineReader } from "./lines.js";
import { chunksOfShare, countDigitLines } from "./shares.js";

const HEAD_BYTES = 2 ** 16;
const LINE_FEED = 10;

/** Skips a byte-order mark, a line that names the delimiter, and empty lines. Returns the count of lines skipped. */
async function skipPreface(buffer: TextBuffer, head: string, { heap }: Context): Promise<number> {
  let lines = 0;
  if (startsWith(heap.bytesAt(buffer.address, buffer.length), "\xef\xbb\xbf")) buffer.position = 3;
  if (SEP_LINE.test(/^[^\r\n]{0,4096}/.exec(head)?.[0] ?? "")) {
    const end = heap.kernel.lineEnd(buffer.address, buffer.address + buffer.length);
    buffer.position = (heap.kernel.afterBreak(end) >>> 0) - buffer.address;
    lines++;
  }
  do {
    const { bytes } = heap;
    for (; buffer.position < buffer.length && bytes[buffer.address + buffer.position] === LINE_FEED; lines++)
      buffer.position++;
    buffer.discard();
    await buffer.fill(HEAD_BYTES);
  } while (buffer.length > 0 && heap.bytes[buffer.address] === LINE_FEED);
  return lines;
}

/** Enough for two lines of most files. */
const GLANCE_BYTES = 1024;

const utf8 = new TextDecoder();

const textOf = ({ address, length }: TextBuffer, { heap }: Context, most = length): string =>
  utf8.decode(heap.bytesAt(address, Math.min(length, most)));

/** Whether a text starts with the same line as the file before it, and goes on with the same delimiter. */
function isIn({ firstLine, delimiter }: Dialect, start: string): boolean {
  const [first, second = ""] = start.split(/[\r\n]+/, 2);
  return first === firstLine && first.includes(delimiter) && second.includes(delimiter);
}

/** The start of the text, and its dialect. */
async function readHead(buffer: TextBuffer, context: Context): Promise<{ head: string; dialect: Dialect }> {
  const { dialect, settings } = context;
  await buffer.fill(HEAD_BYTES);
  const start = dialect && textOf(buffer, context, dialect.firstLine.length + GLANCE_BYTES);
  if (start && isIn(dialect, start)) return { head: start, dialect };
  let head = textOf(buffer, context);
  const canGrow = (): boolean => !buffer.isLast && buffer.length < LIMITS.lineBytes;
  // The delimiter shows in the numbers, so the head must reach past even a very long header.
  while (canGrow() && head.split(/[\r\n]+/, 5).length < 5) {
    await buffer.fill(4 * buffer.length);
    head = textOf(buffer, context);
  }
  const [firstLine] = head.split(/[\r\n]/, 1);
  return { head, dialect: { firstLine, delimiter: settings.delimiter ?? findDelimiter(head) } };
}

/** Opens delimited text. With `ranges`, the decoder can also read one share of the rows. */
export async function openText(chunks: Chunks, context: Context, ranges?: Ranges): Promise<Decoder> {
  const { heap } = context;
  const buffer = new TextBuffer(heap, chunks);
  const { head, dialect } = await readHead(buffer, context);
  const { delimiter } = dialect;
  const skippedLines = await skipPreface(buffer, head, context);
  const lines = new LineReader(buffer, delimiter, context);
  lines.line = skippedLines;

  return {
    dialect,
    usualMark: delimiter === "," ? "." : undefined,

    // The buffer keeps all that is sampled, so that the batches can start over.
    async *firstRows() {
      for (;;) {
        for (let row = lines.next(); row; row = lines.next()) yield row;
        if (buffer.isLast) return;
        await buffer.fill(2 * buffer.length + HEAD_BYTES);
      }
    },

    async *batches(selection, share) {
      const bytesPerLine =
        lines.line > skippedLines
          ? 1 + buffer.position / (lines.line - skippedLines)
          : head.length / head.split("\n").length;
      if (ranges && share) buffer.restart(chunksOfShare(ranges, share));
      if (ranges && share?.index === 0) {
        await buffer.fill(HEAD_BYTES);
        await skipPreface(buffer, head, context);
      }
      buffer.position = 0;
      lines.line = share?.index ? share.lineBefore : skippedLines;
      yield* textBatches(heap, buffer, lines, selection, bytesPerLine);
    },

    leastRows: ranges && (() => countDigitLines(ranges)),
    lastLine: ranges && (() => lines.line),
  };
}
