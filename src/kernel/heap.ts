/** An instance of a kernel whose memory grows as it is needed. */

import { overLimit } from "../errors.js";
import { createMemory, instantiate, PAGE_BYTES } from "./instantiate.js";

interface Allocator {
  allocate(bytes: number): number;
}

/** A block of memory that is used again and again. A loop may touch 64 bytes on either side of it. */
export class Region {
  address = 0;
  #capacity = -1;
  readonly #heap: KernelHeap;

  constructor(heap: KernelHeap) {
    this.#heap = heap;
  }

  /** Makes room for `bytes`, and returns the address. If that moves the region, only its first `kept` bytes come along. */
  reserve(bytes: number, kept = 0): number {
    if (bytes <= this.#capacity) return this.address;
    if (!(bytes >= 0)) throw new RangeError("a size is impossible");
    const capacity = Math.max(bytes, 1.5 * this.#capacity);
    const address = this.#heap.kernel.allocate(capacity) >>> 0;
    if (address === 0) {
      throw overLimit(
        `One part of the file needs ${Math.ceil(bytes / 1e6)} MB at once, which is more than there is. Write it in smaller pages or batches, or check that it is not damaged.`,
      );
    }
    this.#heap.bytes.copyWithin(address, this.address, this.address + kept);
    this.address = address;
    this.#capacity = capacity;
    return address;
  }
}

/** The memory grows, so a view of it lasts only until the next `reserve` or the next new code. Hold addresses instead. */
export class KernelHeap<Kernel extends Allocator = Allocator> {
  /** An address above 2 GB comes back negative, and needs `>>> 0`. */
  readonly kernel: Kernel;
  readonly #memory: WebAssembly.Memory;
  readonly #regions = new Map<string, Region>();
  #bytes = new Uint8Array(0);
  #doubles = new Float64Array(0);
  #view = new DataView(this.#bytes.buffer);

  /** @internal */
  constructor(module: WebAssembly.Module) {
    this.#memory = createMemory(PAGE_BYTES, { grows: true });
    this.kernel = instantiate<Kernel>(module, this.#memory);
  }

  /** The whole memory, indexed by address. */
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.#bytes.length === 0) {
      this.#bytes = new Uint8Array(this.#memory.buffer);
      this.#doubles = new Float64Array(this.#bytes.buffer);
      this.#view = new DataView(this.#bytes.buffer);
    }
    return this.#bytes;
  }

  /** The same, indexed by an eighth of the address. */
  get doubles(): Float64Array {
    return this.bytes && this.#doubles;
  }

  get view(): DataView {
    return this.bytes && this.#view;
  }

  bytesAt(address: number, count: number): Uint8Array {
    return new Uint8Array(this.bytes.buffer, address, count);
  }

  intsAt(address: number, count: number): Int32Array {
    return new Int32Array(this.bytes.buffer, address, count);
  }

  doublesAt(address: number, count: number): Float64Array {
    return new Float64Array(this.bytes.buffer, address, count);
  }

  /** Entry `index` of the 32-bit integers at `address`. */
  int(address: number, index: number): number {
    return this.view.getInt32(address + 4 * index, true);
  }

  setInt(address: number, index: number, value: number): void {
    this.view.setInt32(address + 4 * index, value, true);
  }

  /** The region of this name. File after file then works in the same memory. */
  region(name: string): Region {
    if (!this.#regions.has(name)) this.#regions.set(name, new Region(this));
    return this.#regions.get(name) as Region;
  }

  /** Copies an array into the region of this name, and returns its address. */
  put(name: string, array: ArrayBufferView): number {
    const address = this.region(name).reserve(array.byteLength);
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
    return address;
  }
}
