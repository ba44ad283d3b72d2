/** Brings the buffers of Arrow arrays into the kernel's memory, and unpacks them. */
import type { Heap } from "../../../kernel/read.js";
import type { Ranges } from "../ranges.js";
import { FileWindow } from "../typed/window.js";
import type { ArrowArray, RecordBatch } from "./recordBatch.js";

interface Held {
  batch: RecordBatch;
  buffer: number;
  address: number;
  size: number;
}

export class BufferReader {
  /** Holds a whole array where that is small, so that its buffers need no reads of their own. */
  readonly whole: FileWindow;
  readonly #heap: Heap;
  readonly #file: Ranges;
  readonly #name: string;
  /** For each of an array's buffers: a window, and the buffer that was last taken whole. */
  readonly #windows: FileWindow[] = [];
  readonly #held: Held[] = [];

  constructor(heap: Heap, file: Ranges, name: string) {
    this.whole = new FileWindow(heap, file, `${name} packed`);
    this.#heap = heap;
    this.#file = file;
    this.#name = name;
  }

  #load(part: number, offset: number, length: number): number | Promise<number> {
    if (this.whole.holds(offset, length)) return this.whole.addressOf(offset);
    this.#windows[part] ??= new FileWindow(this.#heap, this.#file, `${this.#name} buffer ${part}`);
    return this.#windows[part].load(offset, length);
  }

  /** All of buffer number `part` of an array. A packed one starts with its size, which is −1 if packing did not pay. */
  async all({ batch, firstBuffer }: ArrowArray, part: number): Promise<Held> {
    const heap = this.#heap;
    const buffer = firstBuffer + part;
    const held = this.#held[part];
    if (held?.batch === batch && held.buffer === buffer) return held;
    const length = batch.sizeOf(buffer);
    const stored = length > 0 ? await this.#load(part, batch.startOf(buffer), length) : heap.region("empty").reserve(0);
    if (!batch.codec || length === 0) return { batch, buffer, address: stored, size: length };
    if (length < 8) throw new Error("a buffer is too short");
    const size = Number(heap.view.getBigInt64(stored, true));
    if (size === -1) return { batch, buffer, address: stored + 8, size: length - 8 };
    if (size < 0 || size >= 2 ** 31) throw new Error("a buffer has an impossible size");
    const address = heap.region(`${this.#name} unpacked ${part}`).reserve(size);
    if (size > 0) batch.codec(heap, stored + 8, length - 8, address, size);
    this.#held[part] = { batch, buffer, address, size };
    return this.#held[part];
  }

  /** The address of a range of buffer number `part`. It lasts until that part is asked for again. */
  range(array: ArrowArray, part: number, from: number, length: number): number | Promise<number> {
    const check = (size: number): void => {
      if (!(from >= 0 && length >= 0 && from + length <= size)) throw new Error("a buffer is too short");
    };
    const { batch, firstBuffer } = array;
    if (batch.codec || length === 0) {
      return this.all(array, part).then(({ address, size }) => {
        check(size);
        return address + from;
      });
    }
    check(batch.sizeOf(firstBuffer + part));
    return this.#load(part, batch.startOf(firstBuffer + part) + from, length);
  }
}
