/** Delimited text in batches. The kernel reads the plain lines, and the line reader puts the others between them. */
import { CELL_EMPTY, CELL_OTHER, NULL_CODE } from "../../../kernel/constants.js";
import type { Heap } from "../../../kernel/read.js";
import { checkLimit } from "../../problems.js";
import type { Batch, Codes, Selection } from "../batch.js";
import { type Row, rowOf, textsOf } from "../row.js";
import type { TextBuffer } from "./buffer.js";
import type { LineReader } from "./lines.js";

/** The size of a batch: small enough for the cache if it is narrow, and at least a few rows if it is wide. */
const BATCH = { values: 2 ** 19, leastRows: 16, mostRows: 2 ** 14, mostBytes: 2 ** 27 };

export async function* textBatches(
  heap: Heap,
  buffer: TextBuffer,
  lines: LineReader,
  selection: Selection,
  bytesPerLine: number,
): AsyncGenerator<Batch> {
  const { width, coded, values: columns, watchesText } = selection;
  const { kernel } = heap;
  const capacity = Math.min(Math.max(Math.floor(BATCH.values / columns.length), BATCH.leastRows), BATCH.mostRows);
  const values = heap.region("values").reserve(8 * capacity * columns.length);
  const kinds = heap.region("kinds").reserve(capacity * columns.length);
  const lineStarts = heap.region("line starts").reserve(4 * capacity);
  const irregular = heap.region("irregular").reserve(capacity);
  const codes = coded.map(({ role }): Codes => {
    const dictionary = heap.dictionary(`${role}: spelled`);
    const text = (code: number): string => {
      const { byteOffset, length } = dictionary.bytesOf(code);
      return lines.textAt(byteOffset, byteOffset + length);
    };
    return { address: heap.region(role).reserve(4 * capacity), dictionary, text };
  });

  const triples = coded.flatMap(({ column }, i) => [column, codes[i].dictionary.address, codes[i].address]);
  kernel.setBatch(
    width,

    heap.put("coded", Uint32Array.from(triples)),
    coded.length,
    heap.put("numeric", Int32Array.from(columns)),
    columns.length,
    capacity,
    values,
    kinds,
    lineStarts,
    irregular,
    watchesText,
  );

  function readBatch(): Batch {
    const parsed = new Map<number, Row>();
    /** A row's line is its index plus the latest of these that starts at or before it. */
    const shifts: [row: number, shift: number][] = [];
    let rows = 0;
    while (rows < capacity) {
      if (!lines.open) {
        const before = rows;
        if (shifts.at(-1)?.[1] !== lines.line + 1 - rows) shifts.push([rows, lines.line + 1 - rows]);
        rows = kernel.readLines(buffer.address + buffer.position, buffer.limit, rows, capacity);
        buffer.position = (kernel.stoppedAt() >>> 0) - buffer.address;
        lines.line += rows - before;
        checkLimit("rows", lines.line, "lines");
      }
      const row = rows < capacity ? lines.next() : undefined;
      if (!row) break;
      parsed.set(rows, rowOf(row.line, textsOf(row), row.unterminated));
      heap.bytes[irregular + rows] = 1;
      for (const { address } of codes) heap.setInt(address, rows, NULL_CODE);
      for (const [i, column] of columns.entries()) {
        heap.bytes[kinds + i * capacity + rows] = row.kind(column) === CELL_EMPTY ? CELL_EMPTY : CELL_OTHER;
      }
      rows++;
    }

    let shift = 0;
    const lineOf = (row: number): number => {
      while (shift > 0 && shifts[shift][0] > row) shift--;
      while (shifts[shift + 1]?.[0] <= row) shift++;
      return parsed.get(row)?.line ?? row + shifts[shift][1];
    };
    return {
      rows,
      irregular,
      codes,
      lineOf,
      rowAt: (row) => parsed.get(row) ?? (lines.split(heap.int(lineStarts, row) >>> 0, lineOf(row)) as Row),
      cells(position) {
        const address = values + 8 * position * capacity;
        const spanned = (row: number): string =>
          lines.textAt(heap.int(address, 2 * row) >>> 0, heap.int(address, 2 * row + 1) >>> 0, lineOf(row));
        const text = (row: number): string => parsed.get(row)?.text(columns[position]) ?? spanned(row);
        return { values: address, kinds: kinds + position * capacity, text };
      },
    };
  }

  for (let wanted = Math.min(Math.ceil(capacity * bytesPerLine), BATCH.mostBytes); ; ) {
    // Moving the rest up pays only once most of the buffer has been read.
    if (!buffer.isLast && buffer.length - buffer.position < wanted / 8) {
      buffer.discard();
      await buffer.fill(wanted);
    }
    lines.setMark(selection.mark());
    const batch = readBatch();
    if (batch.rows > 0) yield batch;
    else if (buffer.isLast) return;
    else wanted = Math.max(wanted, 8 * (buffer.length - buffer.position + 1));
  }
}
