/** A slot collects the values of one series of a file. Once its name is settled, it belongs to an asset. */

import { positionsOf, unknownAsset } from "../../data/names.js";
import { DROPPED } from "../../kernel/constants.js";
import { quote } from "../../text.js";
import { plainName, spelledAs } from "../names.js";
import type { ReadSettings } from "../options.js";
import { checkLimit, some } from "../problems.js";
import { ID_MARK } from "./place.js";

/** All slots, as plain data. */
export interface PackedSlots {
  names: (string | undefined)[];
  seen: string[];
  /** Each key, and in `keySlots` its slot. A key that is its slot's name is left out, since sending texts is slow. */
  keys: (string | undefined)[];
  keySlots: number[];
  inPercent: Set<string>;
}

const PLAIN_TICKER = /^[A-Z\d]*$/;

const lettersOf = (name: string): string =>
  name
    .normalize("NFKC")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

export class Slots {
  /** The name of each slot's asset, or undefined if it is left out. */
  readonly #names: (string | undefined)[] = [];
  /** Every asset's place in the order of appearance, whether it is wanted or not. */
  readonly #seen = new Map<string, number>();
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
    if (!this.#seen.has(name)) checkLimit("columns", this.#seen.set(name, this.#seen.size).size, "assets");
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
    const keySlots = [...this.#byKey.values()];
    const keys = [...this.#byKey.keys()].map((key, i) => (key === this.#names[keySlots[i]] ? undefined : key));
    return { names: this.#names, seen: [...this.#seen.keys()], keys, keySlots, inPercent: this.inPercent };
  }

  /** Adds the slots of another thread after these. */
  absorb({ names, seen, keys, keySlots, inPercent }: PackedSlots): void {
    const first = this.count;
    for (const name of seen) this.register(name);
    for (const name of names) this.#names.push(name);
    for (const name of inPercent) this.inPercent.add(name);
    for (let i = 0; i < keys.length; i++) {
      const slot = keySlots[i];
      const key = keys[i] ?? (names[slot] as string);
      const known = this.#byKey.get(key);
      if (known === undefined) this.#byKey.set(key, slot === DROPPED ? slot : first + slot);
      else if (slot !== DROPPED) this.#aliases.push([first + slot, known]);
    }
  }

  /** Warns of names that differ only slightly, since a slip would split an asset in two. They are not merged. */
  #warnOfTwins(): void {
    const names = [...this.#byKey.keys()];
    // Two plain tickers cannot be twins, so only the letters of the other names matter.
    const suspects = new Set(names.filter((name) => !PLAIN_TICKER.test(name)).map(lettersOf));
    const byLetters = new Map<string, string>();
    const twins: string[] = [];
    for (const name of suspects.size > 0 ? names : []) {
      const letters = PLAIN_TICKER.test(name) ? name.toLowerCase() : lettersOf(name);
      if (!suspects.has(letters) || name.includes(ID_MARK)) continue;
      const twin = byLetters.get(letters);
      if (twin !== undefined) twins.push(`${quote(twin)} and ${quote(name)}`);
      byLetters.set(letters, name);
    }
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

  /** The assets of the result, each with its position. */
  assets(): Map<string, number> {
    this.#nameIdentified();
    for (const [alias, slot] of this.#aliases) this.#names[alias] = this.#names[slot];
    this.#warnOfTwins();
    const { columns } = this.#settings;
    if (!columns) return this.#seen;
    const seen = [...this.#seen.keys()];
    const names = spelledAs(seen, columns);
    const absent = names.find((name) => !this.#seen.has(name));
    if (absent !== undefined) throw unknownAsset(absent, seen);
    return positionsOf(names);
  }
}
