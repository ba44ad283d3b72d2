/** Puts each asset's strips together into its column, oldest period first. */

import { ranked } from "../../data/dates.js";
import { KEEP_FIRST, KEEP_LAST, REFUSE } from "../../kernel/constants.js";
import { Region } from "../../kernel/read.js";
import { quote } from "../../text.js";
import type { Settings } from "../options.js";
import { ambiguous, checkLimit } from "../problems.js";
import type { Collection } from "./collection.js";
import { KEEP_ONE, reportRepeats } from "./repeats.js";

const POLICIES = { first: KEEP_FIRST, last: KEEP_LAST };

export class Assembler {
  readonly names: readonly string[];
  readonly periods: number;
  readonly times: Float64Array | undefined;
  readonly #collection: Collection;
  readonly #settings: Settings;
  readonly #links: { first: Int32Array; next: Int32Array };
  readonly #periodOfLabel: number;
  readonly #column: number;
  readonly #values: Region;
  readonly #labels: Region;
  /** The values that each asset had twice. */
  readonly #repeats: Float64Array;

  constructor(collection: Collection, settings: Settings) {
    const { heap, labels, slots, strips, pending, undatedPeriods } = collection;
    pending.flush();
    this.#collection = collection;
    this.#settings = settings;
    this.names = slots.assets();
    const positions = new Map<string | undefined, number>(this.names.map((name, asset) => [name, asset]));
    const assetOfSlot = new Int32Array(slots.count).map((_, slot) => positions.get(slots.nameOf(slot)) ?? -1);
    this.#links = strips.linkByAsset(this.names.length, assetOfSlot);
    this.#repeats = new Float64Array(this.names.length);

    const { times, ranks } = ranked(labels.times);
    checkLimit("periods", times.length, "periods");
    this.periods = undatedPeriods ?? times.length;
    this.times = undatedPeriods === undefined && labels.areDates ? times : undefined;
    this.#periodOfLabel = new Region(heap).reserve(4 * (undatedPeriods ?? ranks.length));
    if (undatedPeriods === undefined) heap.intsAt(this.#periodOfLabel, ranks.length).set(ranks);
    else heap.kernel.countUp(this.#periodOfLabel, undatedPeriods, 0);
    this.#column = new Region(heap).reserve(8 * this.periods);
    this.#values = heap.region("values");
    this.#labels = heap.region("labels");
  }

  /** The address of an asset's values in the kernel's memory. They last until the next call. */
  column(asset: number): number {
    const { heap, strips, labels } = this.#collection;
    const { duplicates } = this.#settings;
    const policy = duplicates ? POLICIES[duplicates] : REFUSE;
    heap.doublesAt(this.#column, this.periods).fill(Number.NaN);
    this.#repeats[asset] = 0;
    for (let index = this.#links.first[asset]; index >= 0; index = this.#links.next[index]) {
      const { slot, values, block, labelsAt } = strips.at(index);
      const { buffer, BYTES_PER_ELEMENT: width } = block.labels;
      const count = values.length;
      const [valuesTo, labelsTo] = [this.#values.reserve(8 * count), this.#labels.reserve(width * count)];
      heap.doubles.set(values, valuesTo / 8);
      heap.bytes.set(new Uint8Array(buffer, width * labelsAt, width * count), labelsTo);
      const repeats = heap.kernel.place(
        valuesTo,
        labelsTo,
        width,
        count,
        this.#periodOfLabel,
        this.#column,
        +block.skipsMissing,
        policy,
      );
      if (repeats < 0) {
        const [date, origin] = [labels.texts[block.labels[labelsAt - 1 - repeats]], block.origin(slot, -1 - repeats)];
        throw ambiguous(
          `The date ${quote(date)} appears twice for ${quote(this.names[asset])}, the second time ${origin}. ${KEEP_ONE}`,
        );
      }
      this.#repeats[asset] += repeats;
    }
    return this.#column;
  }

  report(): void {
    reportRepeats(
      this.#settings,
      this.#repeats.reduce((sum, count) => sum + count, 0),
      "dates",
    );
  }
}
