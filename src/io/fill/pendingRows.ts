/** Rows of long tables, in any order. They wait here until there are enough to give each asset a strip of some length. */

import { DROPPED } from "../../kernel/constants.js";
import { Region } from "../../kernel/heap.js";
import type { Heap } from "../../kernel/read.js";
import type { Block, Rows } from "./block.js";
import type { Lines } from "./place.js";
import type { Slots } from "./slots.js";
import type { Strips } from "./strips.js";

const LEAST_ROWS = 2 ** 20;
const ROWS_PER_SLOT = 16;
/** A batch of this many rows is stored at once, if it is sorted by asset. */
const LARGE_BATCH = 2 ** 15;

/** Rows are stored as they lie if each run of them is this long on average. */
const SHORTEST_RUN = 8;

/** So many rows show whether a search for long runs is worthwhile. */
const GLANCE_ROWS = 1024;

/** Three columns, by their addresses. */
interface Columns {
  slots: number;
  labels: number;
  values: number;
  rows: number;
}

/** Runs of rows that each belong to one slot. */
interface Runs {
  /** The row at which each starts, and then the end. */
  starts: Int32Array;
  /** Whether the labels of each go up one by one. */
  areRegular: boolean;
}

export class PendingRows {
  readonly #heap: Heap;
  readonly #slots: Slots;
  readonly #strips: Strips;
  readonly #labelCount: () => number;
  readonly #columns: { slots: Region; labels: Region; values: Region };
  #batches: Rows["batches"] = [];
  #rows = 0;
  #latestDeferredSlot = 0;

  constructor(heap: Heap, slots: Slots, strips: Strips, labelCount: () => number) {
    this.#heap = heap;
    this.#slots = slots;
    this.#strips = strips;
    this.#labelCount = labelCount;
    this.#columns = { slots: new Region(heap), labels: new Region(heap), values: new Region(heap) };
  }

  /** Takes three columns by their addresses. */
  add(slots: number, labels: number, values: number, rows: number, lines: Lines, file: string | undefined): void {
    const capacity = Math.max(LEAST_ROWS, ROWS_PER_SLOT * this.#slots.count, rows);
    const comesByAsset = rows >= LARGE_BATCH && this.#heap.int(slots, 0) === this.#heap.int(slots, ROWS_PER_SLOT);
    if (comesByAsset || this.#rows + rows > capacity) this.flush();
    this.#batches.push({ start: this.#rows, lines, file });
    if (comesByAsset) {
      this.#keep({ slots, labels, values, rows });
      return;
    }
    // A small file has only one batch.
    const room = this.#rows === 0 ? rows : capacity;
    const append = (region: Region, from: number, width: number): void => {
      const address = region.reserve(width * room, width * this.#rows);
      this.#heap.bytes.copyWithin(address + width * this.#rows, from, from + width * rows);
    };
    append(this.#columns.slots, slots, 4);
    append(this.#columns.labels, labels, 4);
    append(this.#columns.values, values, 8);
    this.#rows += rows;
  }

  /** Takes a batch without its values, if it goes on from the deferred batches in the order of the slots. */
  defer(slots: number, labels: number, rows: number, lines: Lines): boolean {
    const columns = { slots, labels, values: 0, rows };
    const runs = this.#longRunsOf(columns);
    if (!runs) return false;
    let latest = this.#latestDeferredSlot;
    for (const row of runs.starts.subarray(0, -1)) {
      const slot = this.#heap.int(slots, row);
      if (slot < latest) return false;
      latest = slot;
    }
    this.#latestDeferredSlot = latest;
    this.flush();
    this.#strips.countValues(rows);
    const batches = [{ start: 0, lines, file: undefined }];
    this.#addStrips(columns, runs, { batches, valuesAt: 0 }, { deferredLine: lines.first });
    return true;
  }

  flush(): void {
    const { slots, labels, values } = this.#columns;
    const rows = this.#rows;
    if (rows > 0) this.#keep({ slots: slots.address, labels: labels.address, values: values.address, rows });
  }

  /** A copy of some integers, in half the memory where their limit allows it. */
  #copyOf(integers: number, count: number, limit: number): Int32Array | Uint16Array {
    const heap = this.#heap;
    if (limit >= 0xffff) return heap.intsAt(integers, count).slice();
    const narrow = heap.region("narrow").reserve(4 * count);
    heap.bytes.copyWithin(narrow, integers, integers + 4 * count);
    heap.kernel.narrow(narrow, count);
    return new Uint16Array(heap.bytes.buffer, narrow, count).slice();
  }

  /** The row at which each run of one slot starts, and then the end. Undefined if there are more than `most`. */
  #runsOf({ slots, labels, rows }: Columns, splitsLabels: boolean, most: number): Int32Array | undefined {
    const starts = this.#heap.region("starts").reserve(4 * (most + 1));
    const count = this.#heap.kernel.findRuns(slots, splitsLabels ? labels : 0, rows, most, starts);
    return count < 0 ? undefined : this.#heap.intsAt(starts, count + 1).slice();
  }

  /** Undefined unless the rows of each slot mostly lie together. */
  #longRunsOf(columns: Columns): Runs | undefined {
    const first = { ...columns, rows: Math.min(columns.rows, GLANCE_ROWS) };
    if (!this.#runsOf(first, false, GLANCE_ROWS / 2)) return undefined;
    const most = Math.ceil(columns.rows / SHORTEST_RUN);
    const regular = this.#runsOf(columns, true, most);
    const starts = regular ?? this.#runsOf(columns, false, most);
    return starts && { starts, areRegular: regular !== undefined };
  }

  #dropsFew({ slots, rows }: Columns, { starts }: Runs): boolean {
    let dropped = 0;
    for (let run = 0; run + 1 < starts.length; run++)
      if (this.#heap.int(slots, starts[run]) === DROPPED) dropped += starts[run + 1] - starts[run];
    return dropped <= rows / SHORTEST_RUN;
  }

  #sortedBySlot({ slots, labels, values, rows }: Columns): Columns {
    const heap = this.#heap;
    const { count } = this.#slots;
    const places = heap.region("places").reserve(4 * count);
    const to = {
      slots: heap.region("sorted slots").reserve(4 * rows),
      labels: heap.region("sorted labels").reserve(4 * rows),
      values: heap.region("sorted values").reserve(8 * rows),
    };
    const kept = heap.kernel.groupBySlot(slots, labels, values, rows, count, places, to.slots, to.labels, to.values);
    return { ...to, rows: kept };
  }

  /** Stores some rows as they lie, or else sorted by slot. */
  #keep(given: Columns): void {
    const heap = this.#heap;
    const batches = this.#batches;
    this.#batches = [];
    this.#rows = 0;
    const asGiven = this.#longRunsOf(given);
    const staysInPlace = asGiven !== undefined && this.#dropsFew(given, asGiven);
    const columns = staysInPlace ? given : this.#sortedBySlot(given);
    const { values, rows } = columns;
    if (rows === 0) return;
    const long = staysInPlace ? asGiven : this.#longRunsOf(columns);
    const runs = long ?? { starts: this.#runsOf(columns, false, rows) as Int32Array, areRegular: false };
    const valuesAt = this.#strips.keep(heap.doublesAt(values, rows));
    const slots = staysInPlace ? undefined : this.#copyOf(given.slots, given.rows, this.#slots.count);

    this.#addStrips(columns, runs, { batches, valuesAt, slots }, { largest: heap.kernel.largestSize(values, rows) });
  }

  /** Makes a strip of each run. A regular one needs only its first label. */
  #addStrips({ slots, labels, rows }: Columns, { starts, areRegular }: Runs, origin: Rows, more: Partial<Block>): void {
    const block = {
      labels: areRegular ? undefined : this.#copyOf(labels, rows, this.#labelCount()),
      rows: origin,
      ...more,
    };
    const slotOf = this.#heap.intsAt(slots, rows);
    const labelOf = this.#heap.intsAt(labels, rows);
    for (let run = 0; run + 1 < starts.length; run++) {
      const row = starts[run];
      if (slotOf[row] === DROPPED) continue;
      this.#strips.add(
        slotOf[row],
        origin.valuesAt + row,
        starts[run + 1] - row,
        block,
        areRegular ? labelOf[row] : row,
      );
    }
  }
}
