import type { Lines } from "./place.js";

/** Some rows of a long table. */
export interface Rows {
  /** The batches that they came in, each with its file and the row at which it starts. */
  batches: { start: number; lines: Lines; file: string | undefined }[];
  /** Where their values start in the slab. */
  valuesAt: number;
  /** If they were sorted by slot: the slot of each row before that. */
  slots?: Int32Array | Uint16Array;
}

/** What the strips that were read together have in common. It is plain data, so another thread can make it. */
export interface Block {
  /** Undefined where the labels of each strip go up one by one. */
  labels: Int32Array | Uint16Array | undefined;
  /** Without labels: what to add to a strip's `labelsAt` for its first label. The default is 0. */
  firstLabel?: number;
  /** Only for a long table, in which NaN comes from a row that marks a value as missing. */
  rows?: Rows;
  /** For a batch whose values were left in the file: its first line. */
  deferredLine?: number;
  /** The values of such a batch, while they are held. */
  values?: Float64Array;
  /** Where it is known: a bound on the magnitudes of its values, or NaN if one is missing. */
  largest?: number;
  /** The file of a wide table, among several. */
  file?: string;
  /** For a block from another thread: what to add to its labels, its slots and its lines. */
  shift?: { label: number; slot: number; line: number };
}
