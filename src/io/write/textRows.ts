/** Writes the rows of a text format. The format gives the text around the cells, and the kernel spells the numbers. */

import { openSpelling, type WriteHeap } from "../../kernel/write.js";
import { cellAt, copyRows, type ResultColumn, type ResultTable, valueAt } from "./resultTable.js";

export interface RowFormat {
  /** The cells in the order in which they are written. Undefined stands for the label of the row. */
  cells: (ResultColumn | undefined)[];
  /** The text before each cell, and then that after the last. */
  around: string[];
  /** Spells a label, a text, a date, a number that is not finite, or the null of a missing date. */
  spell(value: string | number | null): string;
}

/** The kernel holds about this many values at a time, and at least a few rows. */
const TILE = { values: 2 ** 20, leastRows: 32, mostRows: 2 ** 13 };

const PIECE_BYTES = 2 ** 20;

/** The most that a number takes, and that the kernel overwrites after it. */
const NUMBER_BYTES = 48;

const encoder = new TextEncoder();

/** Each text followed by a zero byte. No format leaves one in a text. */
const terminated = (texts: string[]): Uint8Array => encoder.encode(`${texts.join("\0")}\0`);

/** Copies texts to the kernel, and returns the address of a list of their addresses. */
function putList(heap: WriteHeap, bytes: Uint8Array, count: number): number {
  const first = heap.put("fixed texts", bytes);
  const addresses = new Uint32Array(count);
  for (let i = 0, start = 0; i < count; i++, start = bytes.indexOf(0, start) + 1) addresses[i] = first + start;
  return heap.put("fixed", addresses);
}

/** The spelled cells of some rows. A cell that recurs among them is spelled once. */
function textsOf(
  column: ResultColumn | undefined,
  { labels }: ResultTable,
  { spell }: RowFormat,
  from: number,
  to: number,
): string[] {
  const known = new Map<string | number, string>();
  const texts: string[] = [];
  for (let row = from; row < to; row++) {
    const key = column ? valueAt(column, row) : labels[row];
    const text = known.get(key) ?? spell(column ? cellAt(column, row) : key);
    known.set(key, text);
    texts.push(text);
  }
  return texts;
}

export function* textRows(result: ResultTable, format: RowFormat): Generator<Uint8Array> {
  const { cells, around, spell } = format;
  const heap = openSpelling();
  const fixedTexts = [...around, ...[Number.NaN, Infinity, -Infinity].map(spell)];
  const fixedBytes = terminated(fixedTexts);
  const fixed = putList(heap, fixedBytes, fixedTexts.length);
  const fitting = Math.min(Math.max(Math.floor(TILE.values / cells.length), TILE.leastRows), TILE.mostRows);
  // An odd distance keeps the columns from competing for one set of the cache.
  const tileRows = Math.min(fitting, result.labels.length) | 1;
  const tile = heap.region("tile").reserve(8 * tileRows * cells.length);
  const numbers = new Uint32Array(cells.length);
  const texts = new Uint32Array(cells.length);

  for (let from = 0; from < result.labels.length; from += tileRows) {
    const rows = Math.min(tileRows, result.labels.length - from);
    let longestRow = fixedBytes.length + NUMBER_BYTES * cells.length;
    for (let i = 0; i < cells.length; i++) {
      const column = cells[i];
      if (column && !column.texts && column.moments !== "dates") {
        numbers[i] = tile + 8 * tileRows * i;
        copyRows(column, from, from + rows, heap.doubles, numbers[i] / 8);
        continue;
      }
      const bytes = terminated(textsOf(column, result, format, from, from + rows));
      texts[i] = heap.put(`texts ${i}`, bytes);
      longestRow += bytes.length;
    }
    const lists = [heap.put("numbers", numbers), heap.put("texts", texts)] as const;
    const into = heap.region("piece").reserve(PIECE_BYTES + longestRow);
    for (let row = 0; row < rows; ) {
      row = heap.kernel.spellRows(fixed, ...lists, cells.length, row, rows, into, into + PIECE_BYTES);
      yield heap.bytes.subarray(into, heap.kernel.nextByte() >>> 0);
    }
  }
}
