import type { Region } from "../../../kernel/heap.js";
import type { Heap } from "../../../kernel/read.js";
import { checkRange, type Ranges } from "../ranges.js";

const READ_AHEAD = 2 ** 20;

/** A range of a file in the kernel's memory. */
export class FileWindow {
  readonly #heap: Heap;
  readonly #file: Ranges;
  readonly #region: Region;
  #start = 0;
  #end = 0;

  constructor(heap: Heap, file: Ranges, name: string) {
    this.#heap = heap;
    this.#file = file;
    this.#region = heap.region(name);
  }

  holds(offset: number, length: number): boolean {
    return offset >= this.#start && length >= 0 && offset + length <= this.#end;
  }

  addressOf(offset: number): number {
    return this.#region.address + offset - this.#start;
  }

  /** Moves to a range, and returns its address. It reads ahead, but not past `reach`, where unwanted data may start. */
  async load(offset: number, length: number, reach = 0): Promise<number> {
    if (this.holds(offset, length)) return this.addressOf(offset);
    checkRange(this.#file, offset, length);
    const size = Math.max(length, Math.min(READ_AHEAD, Math.min(reach, this.#file.size) - offset));
    const kept = this.holds(offset, 0) ? this.#end - offset : 0;
    const from = this.addressOf(offset);
    const address = this.#region.reserve(size);
    this.#heap.bytes.copyWithin(address, from, from + kept);
    this.#start = offset;
    this.#end = offset + size;
    await this.#file.read(offset + kept, this.#heap.bytesAt(address + kept, size - kept));
    return address;
  }
}

/** For each span of a file, where the run of spans that follow it closely ends. */
export function reachesOf(spans: { start: number; end: number }[]): number[] {
  const reaches = spans.map(({ end }) => end);
  for (let i = spans.length - 2; i >= 0; i--) {
    const gap = spans[i + 1].start - spans[i].end;
    if (gap >= 0 && gap < 4096) reaches[i] = reaches[i + 1];
  }
  return reaches;
}
