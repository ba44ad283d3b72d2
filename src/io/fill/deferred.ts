/**
 * Values that stay in their file until their assets are measured. Reading then takes only the dates and the names of a
 * table that is sorted by asset, and whichever thread measures an asset decodes its values.
 */

import { Heap } from "../../kernel/read.js";
import type { Allocate } from "../../series/ownDates.js";
import type { Batch } from "../decode/batch.js";
import { openFile } from "../decode/open.js";
import { bytesOf } from "../decode/ranges.js";
import type { ReadPlan } from "../detect/plan.js";
import type { FileOpener } from "../fileOpener.js";
import type { PlainSettings, ReadSettings } from "../options.js";
import { unreadable } from "../problems.js";
import type { Block } from "./block.js";
import { NumberReader } from "./numberReader.js";
import type { StripReader } from "./stripReader.js";

/** The file of the deferred blocks. It is plain data. */
export interface DeferredFile {
  path: string;
  size: number;
  /** When it was last changed. */
  modified: number | undefined;
  plan: ReadPlan;
  settings: PlainSettings;
}

export class DeferredReader {
  readonly #file: DeferredFile;
  readonly #opener: FileOpener;
  readonly #strips: StripReader;
  readonly #heap = new Heap();
  readonly #settings: ReadSettings;
  readonly #numbers: NumberReader;
  /** The file's batches, by their first line. None is decoded until its cells are asked for. */
  readonly #batches = new Map<number, Batch>();
  #held = new Set<Block>();
  readonly #spare: ArrayBufferLike[] = [];

  constructor(file: DeferredFile, opener: FileOpener, strips: StripReader) {
    this.#strips = strips;
    this.#file = file;
    this.#opener = opener;
    // The file has given its warnings already.
    this.#settings = { ...file.settings, warn() {} };
    this.#numbers = new NumberReader(this.#heap, file.plan, this.#settings);
  }

  /** Gives the blocks of these assets their values, and takes the memory back from all others. */
  readonly fetch = async (assets: number[]): Promise<void> => {
    const blocks = new Set(this.#strips.deferredBlocksOf(assets));
    for (const block of this.#held) {
      if (!block.values || blocks.has(block)) continue;
      this.#spare.push(block.values.buffer);
      block.values = undefined;
    }
    this.#held = blocks;
    await this.decode(blocks, (count) => {
      const spare = this.#spare.pop();
      return spare && spare.byteLength >= 8 * count ? new Float64Array(spare, 0, count) : new Float64Array(count);
    });
  };

  /** Gives their values to those blocks that lack them. */
  async decode(blocks: Iterable<Block>, allocate: Allocate): Promise<void> {
    try {
      if (this.#batches.size === 0) await this.#listBatches();
      for (const block of blocks) if (!block.values) await this.#decodeBlock(block, allocate);
    } finally {
      this.#opener.close();
      this.#requireUnchanged();
    }
  }

  async #listBatches(): Promise<void> {
    const { path, size, plan } = this.#file;
    const bytes = await bytesOf(this.#opener.handleOf(path, size));
    const decoder = await openFile(bytes, { heap: this.#heap, settings: this.#settings });
    const selection = { width: plan.width, coded: [], values: plan.values, watchesText: false, mark: () => plan.mark };
    for await (const batch of decoder.batches(selection)) this.#batches.set(batch.lineOf(0), batch);
  }

  async #decodeBlock(block: Block, allocate: Allocate): Promise<void> {
    const heap = this.#heap;
    const batch = this.#batches.get(block.deferredLine as number) as Batch;
    const cells = await batch.cells(0);
    // No row of a deferred block is dropped, and this region is never written to.
    const slots = heap.region("zeros").reserve(4 * batch.rows);
    this.#numbers.sift(batch, cells, this.#file.plan.values[0], slots);
    block.largest = heap.kernel.largestSize(cells.values, batch.rows);
    block.values = allocate(batch.rows);
    block.values.set(heap.doublesAt(cells.values, batch.rows));
  }

  /** Throws unless the values come from the same file as their dates and names did. */
  #requireUnchanged(): void {
    const { path, size, modified } = this.#file;
    const now = this.#opener.fs.statSync(path, { throwIfNoEntry: false });
    if (now?.size !== size || now.mtimeMs !== modified)
      throw unreadable("The file changed while it was read. Try again once it is complete.");
  }
}
