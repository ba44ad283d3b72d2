import type { Region } from "../../../kernel/heap.js";
import type { Heap } from "../../../kernel/read.js";
import type { Chunks } from "../chunks.js";

const LINE_FEED = 10;
const END_OF_FILE = 26;

/** The part of a text that is in the kernel's memory. Positions count from the start of that part. */
export class TextBuffer {
  /** The first byte that has not been read. */
  position = 0;
  length = 0;
  /** Whether the text ends with this part. */
  isLast = false;
  readonly #heap: Heap;
  readonly #region: Region;
  #source: AsyncIterator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(heap: Heap, chunks: Chunks) {
    this.#heap = heap;
    this.#region = heap.region("text");
    this.#source = chunks[Symbol.asyncIterator]();
  }

  get address(): number {
    return this.#region.address;
  }

  /** The address before which a line break is surely whole. A break can be three bytes long. */
  get limit(): number {
    return this.address + this.length - (this.isLast ? 0 : 2);
  }

  /** Drops all that it holds, for another text. */
  restart(chunks: Chunks): void {
    this.position = 0;
    this.length = 0;
    this.isLast = false;
    this.#source = chunks[Symbol.asyncIterator]();
    this.#rest = new Uint8Array(0);
  }

  /** Drops what has been read. */
  discard(): void {
    const { address, position, length } = this;
    this.#heap.bytes.copyWithin(address, address + position, address + length);
    this.length = Math.max(length - position, 0);
    this.position = 0;
  }

  /** Takes in more text, until there are `wanted` bytes or it ends. */
  async fill(wanted: number): Promise<void> {
    const heap = this.#heap;
    this.#region.reserve(wanted, this.length);
    while (this.length < wanted && !this.isLast) {
      if (this.#rest.length === 0) {
        const next = await this.#source.next();
        this.isLast = next.done === true;
        this.#rest = next.value ?? this.#rest;
      }
      const piece = this.#rest.subarray(0, wanted - this.length);
      heap.bytes.set(piece, this.address + this.length);
      this.#rest = this.#rest.subarray(piece.length);
      this.length += piece.length;
    }
    if (!this.isLast) return;
    if (this.length > 0 && heap.bytes[this.address + this.length - 1] === END_OF_FILE) this.length--;
    heap.bytes.set([LINE_FEED, 0, 0], this.address + this.length);
  }
}
