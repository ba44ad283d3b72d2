/** Gives each row of a column a code. Each distinct item is interpreted once. */
export class Encoder<Meaning> {
  /** The code of each meaning. */
  readonly meanings = new Map<Meaning, number>();
  readonly #interpret: (item: unknown, row: number) => Meaning;
  readonly #byItem = new Map<unknown, number>();
  /** A Date is known by its time, apart from the numbers. */
  readonly #byTime = new Map<unknown, number>();
  /** An item of each code. */
  readonly #items: unknown[] = [];

  constructor(interpret: (item: unknown, row: number) => Meaning) {
    this.#interpret = interpret;
  }

  encode(items: ArrayLike<unknown>, firstRow: number): Int32Array {
    const known = this.#items;
    const codes = new Int32Array(items.length);
    let code = -1;
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      // In a sorted table a row nearly always has the code of the row before, or the next one.
      if (code + 1 < known.length && item === known[code + 1]) code++;
      else if (code < 0 || item !== known[code]) code = this.#codeOf(item, firstRow + i);
      codes[i] = code;
    }
    return codes;
  }

  #codeOf(item: unknown, row: number): number {
    const isDate = typeof item === "object" && item instanceof Date;
    const known = isDate ? this.#byTime : this.#byItem;
    const key = isDate ? item.getTime() : item;
    let code = known.get(key);
    if (code === undefined) {
      const meaning = this.#interpret(item, row);
      code = this.meanings.get(meaning) ?? this.meanings.size;
      this.meanings.set(meaning, code);
      known.set(key, code);
      this.#items[code] = item;
    }
    return code;
  }
}
