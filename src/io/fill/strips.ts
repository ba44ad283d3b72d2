/**
 * Holds the values of all files until the assets and the dates are known. A strip is some values of one slot, each
 * with a label. The gaps between strips take no memory, so assets that live for a short time cost only their values.
 */

import { allocateValues } from "../../allocate.js";
import { allocateOrdinary } from "../../kernel/resident.js";
import { checkLimit } from "../problems.js";
import type { Block } from "./block.js";

export interface Strip {
  slot: number;
  values: Float64Array;
  block: Block;
  /** Where its labels start among those of the block. */
  labelsAt: number;
}

/** All strips, as plain data. */
export interface PackedStrips {
  records: Int32Array;
  slabs: Float64Array[];
  blocks: Block[];
  held: number;
}

const SLOT = 0;
const SLAB = 1;
const VALUES_AT = 2;
const COUNT = 3;
const BLOCK = 4;
const LABELS_AT = 5;
const FIELDS = 6;
const LARGEST_SLAB = 2 ** 21;

export const blockAt = ({ records, blocks }: PackedStrips, index: number): Block =>
  blocks[records[FIELDS * index + BLOCK]];

export function stripAt(strips: PackedStrips, index: number): Strip {
  const { records, slabs } = strips;
  const record = FIELDS * index;
  const start = records[record + VALUES_AT];
  const block = blockAt(strips, index);
  const slab = block.deferredLine === undefined ? slabs[records[record + SLAB]] : (block.values as Float64Array);
  return {
    slot: records[record + SLOT],
    values: slab.subarray(start, start + records[record + COUNT]),
    block,
    labelsAt: records[record + LABELS_AT],
  };
}

export class Strips {
  count = 0;
  /** The count of all values. */
  held = 0;
  matrix: Float64Array | undefined;
  /** The strips, as records of integers, since there can be millions. */
  #records = new Int32Array(64 * FIELDS);
  readonly #slabs: Float64Array[] = [];
  readonly #blocks: Block[] = [];
  #matrixSlab = 0;
  #latestSlab = 0;
  /** The slab that is being filled, and the places left in it. */
  #openSlab = 0;
  #free = 0;

  readonly #isShared: boolean;

  /** With `isShared`, other threads can read the values. */
  constructor(isShared = false) {
    this.#isShared = isShared;
  }

  allocate(count: number): Float64Array {
    return this.#isShared ? allocateOrdinary(count, true) : allocateValues(count, "The table");
  }

  /** Sets aside an array with a place for each value of the panel. */
  reserveMatrix(size: number): void {
    this.matrix = this.allocate(size);
    this.#matrixSlab = this.#slabs.push(this.matrix) - 1;
  }

  countValues(count: number): void {
    this.held += count;
    checkLimit("heldValues", this.held, "values");
  }

  /** Copies values to their `home` in the matrix, or else to any free place. Returns where they start. */
  keep(values: Float64Array, home?: number): number {
    this.countValues(values.length);
    if (home === undefined && values.length > this.#free) {
      this.#free = Math.max(values.length, Math.min(this.held, LARGEST_SLAB));
      this.#openSlab = this.#slabs.push(this.allocate(this.#free)) - 1;
    }
    this.#latestSlab = home === undefined ? this.#openSlab : this.#matrixSlab;
    const slab = this.#slabs[this.#latestSlab];
    const start = home ?? slab.length - this.#free;
    slab.set(values, start);
    if (home === undefined) this.#free -= values.length;
    return start;
  }

  /** Adds the records of some strips, and returns where they start. */
  #makeRoom(strips: number): number {
    const start = FIELDS * this.count;
    this.count += strips;
    if (FIELDS * this.count > this.#records.length) {
      const larger = new Int32Array(2 * FIELDS * this.count);
      larger.set(this.#records);
      this.#records = larger;
    }
    return start;
  }

  /** Adds a strip whose values lie among those that were kept last, unless its block is deferred. */
  add(slot: number, valuesAt: number, count: number, block: Block, labelsAt: number): void {
    if (this.#blocks[this.#blocks.length - 1] !== block) this.#blocks.push(block);
    const record = this.#makeRoom(1);
    const records = this.#records;
    records[record + SLOT] = slot;
    records[record + SLAB] = this.#latestSlab;
    records[record + VALUES_AT] = valuesAt;
    records[record + COUNT] = count;
    records[record + BLOCK] = this.#blocks.length - 1;
    records[record + LABELS_AT] = labelsAt;
  }

  pack(): PackedStrips {
    return {
      records: this.#records.subarray(0, FIELDS * this.count),
      slabs: this.#slabs,
      blocks: this.#blocks,
      held: this.held,
    };
  }

  /** Adds the strips of another thread after these, without copying their values. */
  absorb({ records, slabs, blocks, held }: PackedStrips, shift: NonNullable<Block["shift"]>): void {
    this.countValues(held);
    for (let record = 0; record < records.length; record += FIELDS) {
      records[record + SLOT] += shift.slot;
      records[record + SLAB] += this.#slabs.length;
      records[record + BLOCK] += this.#blocks.length;
    }
    const start = this.#makeRoom(records.length / FIELDS);
    this.#records.set(records, start);
    for (const slab of slabs) this.#slabs.push(slab);
    for (const block of blocks) {
      block.shift = shift;
      if (block.deferredLine !== undefined) block.deferredLine += shift.line;
      this.#blocks.push(block);
    }
    this.matrix = undefined;
  }

  /** The values in one row of a wide table's block, slot by slot. It searches all strips, so it serves messages only. */
  rowOf(block: Block, row: number): string[] {
    const packed = this.pack();
    return Array.from({ length: this.count }, (_, index) => stripAt(packed, index))
      .filter((strip) => strip.block === block && strip.values[row - strip.labelsAt] !== undefined)
      .map(({ slot, values, labelsAt }) => `${slot}: ${values[row - labelsAt]}`);
  }

  /** Links each asset's strips in the order that they were read. A list ends with −1, and an asset of −1 is left out. */
  linkByAsset(assets: number, assetOfSlot: Int32Array): { first: Int32Array; next: Int32Array } {
    const first = new Int32Array(assets).fill(-1);
    const next = new Int32Array(this.count);
    for (let strip = this.count - 1; strip >= 0; strip--) {
      const asset = assetOfSlot[this.#records[FIELDS * strip + SLOT]];
      if (asset < 0) continue;
      next[strip] = first[asset];
      first[asset] = strip;
    }
    return { first, next };
  }
}
