/** A slot collects the values of one series of a file. Once its name is settled, it belongs to an asset. */

import { unknownAsset } from "../../data/names.js";
import { DROPPED } from "../../kernel/constants.js";
import { quote } from "../../text.js";
import { plainName, spelledAs } from "../names.js";
import type { ReadSettings } from "../options.js";
import { checkLimit, some } from "../problems.js";
import { ID_MARK } from "./place.js";

/** All slots, as plain data. */
export interface PackedSlots {
  names: (string | undefined)[];
  seen: Set<string>;
  byKey: Map<string, number>;
  inPercent: Set<string>;
}

export class Slots {
  /** The name of each slot's asset, or undefined if it is left out. */
  readonly #names: (string | undefined)[] = [];
  /** Every asset's name in order of appearance, whether it is wanted or not. */
  readonly #seen = new Set<string>();
  /** The slot of each name in long tables, which lasts from file to file. */
  readonly #byKey = new Map<string, number>();
  /** Slots from other threads, each with the slot that has the same key here. */
  readonly #aliases: [number, number][] = [];
  /** The assets whose numbers all have a percent sign. */
  readonly inPercent = new Set<string>();
  readonly #settings: ReadSettings;
  readonly #wanted: Set<string> | undefined;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
    this.#wanted = settings.columns && new Set(settings.columns.map(plainName));
  }

  get count(): number {
    return this.#names.length;
  }

  /** Returns the first of `count` new slots. */
  open(count = 1): number {
    const first = this.count;
    for (let i = 0; i < count; i++) this.#names.push(undefined);
    return first;
  }

  /** Registers an asset's name, and returns whether it is wanted. */
  register(name: string): boolean {
    checkLimit("columns", this.#seen.add(name).size, "assets");
    return this.#wanted?.has(plainName(name)) ?? true;
  }

  assign(slot: number, name: string): void {
    if (this.register(name)) this.#names[slot] = name;
  }

  nameOf(slot: number): string | undefined {
    return this.#names[slot];
  }

  hasKey(name: string): boolean {
    return this.#byKey.has(name);
  }

  /** The slot for a name in a long table, or DROPPED. */
  slotOfKey(name: string): number {
    let slot = this.#byKey.get(name);
    if (slot === undefined) {
      if (name.includes(ID_MARK)) slot = this.open();
      else slot = this.register(name) ? this.#names.push(name) - 1 : DROPPED;
      this.#byKey.set(name, slot);
    }
    return slot;
  }

  pack(): PackedSlots {
    return { names: this.#names, seen: this.#seen, byKey: this.#byKey, inPercent: this.inPercent };
  }

  /** Adds the slots of another thread after these. */
  absorb({ names, seen, byKey, inPercent }: PackedSlots): void {
    const first = this.count;
    for (const name of seen) this.register(name);
    for (const name of names) this.#names.push(name);
    for (const name of inPercent) this.inPercent.add(name);
    for (const [key, slot] of byKey) {
      const known = this.#byKey.get(key);
      if (known === undefined) this.#byKey.set(key, slot === DROPPED ? slot : first + slot);
      else if (slot !== DROPPED) this.#aliases.push([first + slot, known]);
    }
  }

  /** Warns of names that differ only slightly, since a slip would split an asset in two. They are not merged. */
  #warnOfTwins(): void {
    const byLetters = new Map<string, string>();
    const twins = [...this.#byKey.keys()]
      .filter((name) => !name.includes(ID_MARK))
      .flatMap((name) => {
        const plain = /^\w*$/.test(name)
          ? name.replaceAll("_", "")
          : name.normalize("NFKC").replace(/[^\p{L}\p{N}]/gu, "");
        const twin = byLetters.get(plain.toLowerCase());
        byLetters.set(plain.toLowerCase(), name);
        return twin === undefined ? [] : [`${quote(twin)} and ${quote(name)}`];
      });
    if (twins.length === 0) return;
    this.#settings.warn(
      "NAMES",
      `These names differ only in case or punctuation, and were read as different assets: ${some(twins)}.`,
    );
  }

  /** Names the slots that have a ticker and a permanent id: by the ticker if the two pair one to one, and else by the id. */
  #nameIdentified(): void {
    const pairs = [...this.#byKey]
      .filter(([key]) => key.includes(ID_MARK))
      .map(([key, slot]) => {
        const [ticker, id] = key.split(ID_MARK);
        return { ticker, id, slot };
      });
    const tickerOf = new Map<string, string>();
    const idOf = new Map<string, string>();
    const conflicts = pairs.flatMap(({ ticker, id }) => {
      if (id === "") return [];
      const otherTicker = tickerOf.get(id);
      const otherId = idOf.get(ticker);
      tickerOf.set(id, ticker);
      idOf.set(ticker, id);
      if (ticker === "") return [`${quote(id)} has rows without a ticker`];
      if (otherTicker !== undefined) return [`${quote(id)} is ${quote(otherTicker)} and ${quote(ticker)}`];
      return otherId === undefined ? [] : [`${quote(ticker)} is ${quote(otherId)} and ${quote(id)}`];
    });
    for (const { ticker, id, slot } of pairs) this.assign(slot, conflicts.length > 0 ? id || ticker : ticker);
    if (conflicts.length === 0) return;
    this.#settings.warn(
      "NAMES",
      `Tickers and permanent ids do not pair one to one, so the ids name the assets: ${some(conflicts)}.`,
    );
  }

  /** The assets of the result, in their order. */
  assets(): readonly string[] {
    this.#nameIdentified();
    for (const [alias, slot] of this.#aliases) this.#names[alias] = this.#names[slot];
    this.#warnOfTwins();
    const { columns } = this.#settings;
    const names = columns ? spelledAs(this.#seen, columns) : [...this.#seen];
    const absent = names.find((name) => !this.#seen.has(name));
    if (absent !== undefined) throw unknownAsset(absent, [...this.#seen]);
    return names;
  }
}
