import type { Dictionary, Heap } from "../../kernel/read.js";
import type { Settings } from "../options.js";
import { CodeMap } from "./codeMap.js";
import { Labels } from "./labels.js";
import { PendingRows } from "./pendingRows.js";
import { Slots } from "./slots.js";
import { Strips } from "./strips.js";

/** All that has been read from the files so far. */
export class Collection {
  readonly heap: Heap;
  readonly labels: Labels;
  readonly slots: Slots;
  readonly strips = new Strips();
  readonly pending: PendingRows;
  /** For a file without dates, whose labels are the periods themselves: how many there are. */
  undatedPeriods: number | undefined;
  readonly #maps = new Map<Dictionary, CodeMap>();

  constructor(heap: Heap, settings: Settings) {
    this.heap = heap;
    this.labels = new Labels(settings);
    this.slots = new Slots(settings);
    this.pending = new PendingRows(heap, this.slots, this.strips, () => this.labels.count);
  }

  /** The address of a map that covers all codes of the dictionary. */
  mapFor(dictionary: Dictionary, meaning: string): number {
    const map = this.#maps.get(dictionary) ?? new CodeMap(this.heap);
    this.#maps.set(dictionary, map);
    return map.cover(dictionary.size, meaning);
  }
}
