import type { Dictionary, Heap } from "../../kernel/read.js";
import { type Pacer, pacer } from "../../pacer.js";
import type { ReadPlan } from "../detect/plan.js";
import type { PlainSettings, ReadSettings } from "../options.js";
import { CodeMap } from "./codeMap.js";
import { Labels, type PackedLabels } from "./labels.js";
import type { Ledger } from "./ledger.js";
import { PendingRows } from "./pendingRows.js";
import { type PackedSlots, Slots } from "./slots.js";
import { type PackedStrips, Strips } from "./strips.js";

/** A collection on its way to another thread. */
export interface Packed {
  labels: PackedLabels;
  slots: PackedSlots;
  strips: PackedStrips;
  deferred: Collection["deferred"];
}

/** What an account's returns no longer show of its dates. */
export interface AccountDates {
  /** The date of its first value. */
  opening?: number;
  /** Whether a day without a row had no profit, so that no period is unknown. */
  isTradeLog?: boolean;
}

/** All that has been read from the files so far. */
export class Collection {
  readonly heap: Heap;
  readonly labels: Labels;
  readonly slots: Slots;
  readonly strips: Strips;
  /** Reading awaits this between its steps. */
  readonly pace: Pacer;
  readonly pending: PendingRows;
  readonly ledger: Ledger = { flows: [], logs: [] };
  /** Once the accounts have been turned into returns: each one's dates, by its name. */
  readonly accounts = new Map<string, AccountDates>();
  /** For a file without dates, whose labels are the periods themselves: how many there are. */
  undatedPeriods: number | undefined;
  /** How to decode the values that were left in the file, if any were. */
  deferred: { plan: ReadPlan; settings: PlainSettings } | undefined;
  readonly #maps = new Map<Dictionary, CodeMap>();

  constructor(heap: Heap, settings: ReadSettings) {
    this.heap = heap;
    this.labels = new Labels(settings);
    this.slots = new Slots(settings);
    this.strips = new Strips(settings.sharesMemory);
    this.pace = pacer(settings.signal);
    this.pending = new PendingRows(heap, this.slots, this.strips, () => this.labels.count);
  }

  pack(): Packed {
    this.pending.flush();
    return {
      labels: this.labels.pack(),
      slots: this.slots.pack(),
      strips: this.strips.pack(),
      deferred: this.deferred,
    };
  }

  /** Adds what another thread has read, as if this one had read on. `line` is what to add to its lines. */
  absorb({ labels, slots, strips, deferred }: Packed, line = 0): void {
    this.deferred ??= deferred;
    this.pending.flush();
    this.strips.absorb(strips, { label: this.labels.count, slot: this.slots.count, line });
    this.labels.absorb(labels);
    this.slots.absorb(slots);
  }

  /** The address of a map that covers all codes of the dictionary. */
  mapFor(dictionary: Dictionary, meaning: string): number {
    const map = this.#maps.get(dictionary) ?? new CodeMap(this.heap);
    this.#maps.set(dictionary, map);
    return map.cover(dictionary.size, meaning);
  }
}
