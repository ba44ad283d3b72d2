/** An instance of the reading kernel with its memory. Each read has its own, because several may be under way. */

import type { ReadKernel } from "../generated/kernels.js";
import { binary } from "../generated/read.js";
import { KernelHeap } from "./heap.js";
import { compile } from "./instantiate.js";

/** Codes for distinct strings of bytes, counted from 0. */
export class Dictionary {
  readonly address: number;
  readonly #heap: Heap;

  constructor(heap: Heap) {
    this.#heap = heap;
    this.address = heap.kernel.createDictionary() >>> 0;
  }

  get size(): number {
    return this.#heap.kernel.sizeOf(this.address);
  }

  bytesOf(code: number): Uint8Array {
    const { kernel } = this.#heap;
    return this.#heap.bytesAt(kernel.entryAddress(this.address, code) >>> 0, kernel.entryLength(this.address, code));
  }
}

let compiled: WebAssembly.Module | undefined;

export class Heap extends KernelHeap<ReadKernel> {
  readonly #dictionaries = new Map<string, Dictionary>();

  constructor() {
    compiled ??= compile(binary);
    super(compiled);
  }

  /** The dictionary of this name. File after file then has the same codes. */
  dictionary(name: string): Dictionary {
    if (!this.#dictionaries.has(name)) this.#dictionaries.set(name, new Dictionary(this));
    return this.#dictionaries.get(name) as Dictionary;
  }
}
