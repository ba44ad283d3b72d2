/** Rows of long tables, in any order. They wait here until there are enough to give each asset a strip of some length. */
import { type Heap, Region } from "../../kernel/read.js";
import type { Block, Rows } from "./block.js";
import type { Lines } from "./place.js";
import type { Slots } from "./slots.js";
import type { Strips } from "./strips.js";

const LEAST_ROWS = 2 ** 18;
const ROWS_PER_SLOT = 16;
/** A batch of this many rows is stored at once, if it is sorted by asset. */
const LARGE_BATCH = 2 ** 15;

/** A copy in half the memory, where the integers allow it. */
function compact(integers: Int32Array, limit: number): Int32Array | Uint16Array {
  return limit < 0xffff ? new Uint16Array(integers) : integers.slice();
}

export class PendingRows {
  readonly #heap: Heap;
  readonly #slots: Slots;
  readonly #strips: Strips;
  readonly #labelCount: () => number;
  readonly #columns: { slots: Region; labels: Region; values: Region };
  #batches: Rows["batches"] = [];
  #rows = 0;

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
      this.#keep(slots, labels, values, rows);
      return;
    }
    const append = (region: Region, from: number, width: number): void => {
      const address = region.reserve(width * capacity, width * this.#rows);
      this.#heap.bytes.copyWithin(address + width * this.#rows, from, from + width * rows);
    };
    append(this.#columns.slots, slots, 4);
    append(this.#columns.labels, labels, 4);
    append(this.#columns.values, values, 8);
    this.#rows += rows;
  }

  flush(): void {
    const { slots, labels, values } = this.#columns;
    if (this.#rows > 0) this.#keep(slots.address, labels.address, values.address, this.#rows);
  }

  /** Makes a strip of each slot's rows. */
  #keep(slots: number, labels: number, values: number, rows: number): void {
    const heap = this.#heap;
    const slotCount = this.#slots.count;
    const [starts, sizes] = ["starts", "sizes"].map((name) => heap.region(name).reserve(4 * slotCount));
    const sortedLabels = heap.region("sorted labels").reserve(4 * rows);
    const sortedValues = heap.region("sorted values").reserve(8 * rows);
    const isMoved = heap.kernel.groupBySlot(
      slots,
      labels,
      values,
      rows,
      slotCount,
      starts,
      sizes,
      sortedLabels,
      sortedValues,
    );
    const startOf = heap.intsAt(starts, slotCount);
    const sizeOf = heap.intsAt(sizes, slotCount);
    const kept = sizeOf.reduce((sum, size) => sum + size, 0);
    const order = isMoved ? compact(heap.intsAt(slots, rows), slotCount) : new Map<number, number>();
    const labelsAt = isMoved ? sortedLabels : labels;
    const isRegular = sizeOf.every(
      (size, slot) => size === 0 || heap.kernel.countsUp(labelsAt + 4 * startOf[slot], size),
    );
    const block: Block = {
      labels: isRegular ? undefined : compact(heap.intsAt(labelsAt, kept), this.#labelCount()),
      rows: { batches: this.#batches, order },
    };
    const valuesAt = kept > 0 ? this.#strips.keep(heap.doublesAt(isMoved ? sortedValues : values, kept)) : 0;
    for (let slot = 0; slot < slotCount; slot++) {
      if (sizeOf[slot] === 0) continue;
      this.#strips.add(
        slot,
        valuesAt + startOf[slot],
        sizeOf[slot],
        block,
        isRegular ? heap.int(labelsAt, startOf[slot]) : startOf[slot],
      );
      if (order instanceof Map) order.set(slot, startOf[slot]);
    }
    this.#batches = [];
    this.#rows = 0;
  }
}
