/** A slot collects the values of one series of a file. Once its name is settled, it belongs to an asset. */
import { unknownAsset } from "../../data/names.js";
import { DROPPED } from "../../kernel/constants.js";
import { quote } from "../../text.js";
import type { Settings } from "../options.js";
import { checkLimit, some } from "../problems.js";

export class Slots {
  /** The name of each slot's asset, or undefined if it is left out. */
  readonly #names: (string | undefined)[] = [];
  /** Every name that was met, in that order, wanted or not. */
  readonly #met = new Set<string>();
  /** The slot of each name in long tables, which lasts from file to file. */
  readonly #byKey = new Map<string, number>();
  readonly #settings: Settings;
  readonly #wanted: Set<string> | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#wanted = settings.columns && new Set(settings.columns);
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

  /** Notes that there is an asset of this name, and returns whether it is wanted. */
  meet(name: string): boolean {
    checkLimit("columns", this.#met.add(name).size, "assets");
    return this.#wanted?.has(name) ?? true;
  }

  assign(slot: number, name: string): void {
    if (this.meet(name)) this.#names[slot] = name;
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
      slot = this.meet(name) ? this.#names.push(name) - 1 : DROPPED;
      this.#byKey.set(name, slot);
    }
    return slot;
  }

  /** In a long table, a slip in one name splits an asset in two. Real tickers can be that alike, so they stay apart. */
  #warnOfTwins(): void {
    const byLetters = new Map<string, string>();
    const twins = [...this.#byKey.keys()].flatMap((name) => {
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

  /** The assets of the result, in their order. */
  assets(): readonly string[] {
    this.#warnOfTwins();
    const names = this.#settings.columns ?? [...this.#met];
    const absent = names.find((name) => !this.#met.has(name));
    if (absent !== undefined) throw unknownAsset(absent, [...this.#met]);
    return names;
  }
}
