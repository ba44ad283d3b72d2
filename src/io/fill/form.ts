/** What differs between wide, long and across tables as they are filled. */
import type { Batch } from "../decode/batch.js";
import type { ReadPlan } from "../detect/plan.js";
import type { ReadSettings } from "../options.js";
import type { Collection } from "./collection.js";
import type { NumberReader } from "./numberReader.js";

/** One file on its way into a collection. */
export interface Filling {
  plan: ReadPlan;
  settings: ReadSettings;
  collection: Collection;
  numbers: NumberReader;
  /** The rows of a lone wide file, where it tells them in advance. */
  rows?: number;
  /** The context in which one file is read into a collection. */
  file?: { name: string; series: string };
}

/** The addresses of each row's label and slot. Both are DROPPED for a row that holds no data. */
export interface IndexedRows {
  labels: number;
  slots: number;
}

export interface Form {
  /** What to add to the slot of a row, for that of its first value. */
  firstSlot?: number;
  /** The slot for the name in a row's key column. */
  slotOf(name: string, line: number): number;
  /** Returns what takes each value column of the batch, by its position in the plan and its address. */
  takeRows(batch: Batch, rows: IndexedRows): (position: number, values: number) => void;
  /** Whether an earlier batch of this file had a row with this label. */
  hasHad(label: number): boolean;
  finish(): void;
}
