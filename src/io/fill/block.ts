import { type Lines, lineAt } from "./place.js";

/** Some rows of a long table, which were sorted by slot. */
export interface Rows {
  /** The batches that they came in, each with its file and the row at which it starts. */
  batches: { start: number; lines: Lines; file: string | undefined }[];
  /** The slot of each row before sorting, or where each slot's rows lay together, their start. */
  order: Int32Array | Uint16Array | Map<number, number>;
}

/** What the strips that were read together have in common. It is plain data, so another thread can make it. */
export interface Block {
  /** Undefined where the labels of each strip go up one by one. */
  labels: Int32Array | Uint16Array | undefined;
  /** Only for a long table, in which NaN comes from a row that marks a value as missing. */
  rows?: Rows;
  /** The file of a wide table, among several. */
  file?: string;
  /** For a block from another thread: what to add to its labels, its slots and its lines. */
  shift?: { label: number; slot: number; line: number };
}

/** Where value number `index` of a slot's strip came from, as the end of a sentence. */
export function originOf({ rows, file, shift }: Block, slot: number, index: number): string {
  if (!rows) return file === undefined ? "in another column" : `in ${file}`;
  const { batches, order } = rows;
  const own = slot - (shift?.slot ?? 0);
  let seen = 0;
  // Sorting keeps the order within a slot.
  const row =
    order instanceof Map ? (order.get(own) ?? 0) + index : order.findIndex((each) => each === own && seen++ === index);
  const batch = batches.findLast(({ start }) => start <= row) ?? batches[0];
  const line = lineAt(batch.lines, row - batch.start) + (shift?.line ?? 0);
  return `on line ${line}${batch.file === undefined ? "" : ` of ${batch.file}`}`;
}
