import { NULL_CODE, UNKNOWN } from "../../kernel/constants.js";
import { Region } from "../../kernel/heap.js";
import type { Heap } from "../../kernel/read.js";
import type { Codes } from "../decode/batch.js";

/** The label or the slot of each code of a dictionary, as far as the codes have been interpreted. */
export class CodeMap {
  readonly #heap: Heap;
  readonly #region: Region;
  #size = 0;
  #meaning = "";

  constructor(heap: Heap) {
    this.#heap = heap;
    this.#region = new Region(heap);
  }

  /** Makes room for `size` codes, and returns the address. It starts afresh if the codes have another `meaning` now. */
  cover(size: number, meaning: string): number {
    if (meaning !== this.#meaning) {
      this.#size = 0;
      this.#meaning = meaning;
    }
    const address = this.#region.reserve(4 * size, 4 * this.#size);
    this.#heap.intsAt(address, size).fill(UNKNOWN, this.#size);
    this.#heap.setInt(address, NULL_CODE, UNKNOWN);
    this.#size = size;
    return address;
  }
}

const textOf = ({ text }: Codes, code: number): string => (code === NULL_CODE ? "" : text(code));

/** One code for each row, from the columns that make up a date or a name. A string is a column that never changes. */
export function combine(heap: Heap, role: string, parts: (Codes | string)[], rows: number, separator: string): Codes {
  const [first, ...others] = parts.filter((part) => typeof part !== "string");
  if (first && parts.length === 1) return first;
  let { address, dictionary } = first ?? {
    address: heap.region(`${role} combined`).reserve(4 * rows),
    dictionary: heap.dictionary(role),
  };
  let textsOf = (code: number): string[] => (first ? [textOf(first, code)] : []);
  if (!first) heap.kernel.internFixed(dictionary.address, address, 0, rows, address);

  for (const other of others) {
    const pairs = heap.dictionary(`pairs of ${dictionary.address} and ${other.dictionary.address}`);
    const into = heap.region(`${role} combined`).reserve(4 * rows);
    const earlier = textsOf;
    heap.kernel.internPairs(pairs.address, address, other.address, rows, into);
    textsOf = (code) => {
      const { byteOffset: pair } = pairs.bytesOf(code);
      return [...earlier(heap.int(pair, 0)), textOf(other, heap.int(pair, 1))];
    };
    address = into;
    dictionary = pairs;
  }

  const text = (code: number): string => {
    const texts = textsOf(code);
    return parts.map((part) => (typeof part === "string" ? part : texts.shift())).join(separator);
  };
  return { address, dictionary, text };
}
