/**
 * Bytes and Thrift's compact protocol, for Parquet. A wide result has thousands of page headers and footer entries, and
 * building those as objects for a library took as long as writing the values.
 */

import { FALSE, I32, I64, LIST, TRUE } from "../thriftTypes.js";

const encoder = new TextEncoder();

/** Each field of a structure has an id, and those must ascend in steps of at most 15. */
export class ThriftWriter {
  /** How many bytes have been written in all, and how many of those are still held. */
  offset = 0;
  held = 0;
  #bytes = new Uint8Array(1024);
  #latestId = 0;

  /** Makes room for some bytes, and returns where they start. */
  #advance(count: number): number {
    this.offset += count;
    this.held += count;
    if (this.held > this.#bytes.length) {
      const larger = new Uint8Array(2 * this.held);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.held - count;
  }

  /** Gives up the bytes that are held. They last until the next are written. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.held);
    this.held = 0;
    return bytes;
  }

  byte(value: number): void {
    const at = this.#advance(1);
    this.#bytes[at] = value;
  }

  append(bytes: Uint8Array): void {
    const at = this.#advance(bytes.length);
    this.#bytes.set(bytes, at);
  }

  uint32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >>> shift);
  }

  varint(value: number): void {
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.byte(128 + (rest % 128));
    this.byte(rest);
  }

  text(value: string): void {
    const bytes = encoder.encode(value);
    this.varint(bytes.length);
    this.append(bytes);
  }

  /** Starts a field. Its value must follow. */
  field(id: number, type: number): this {
    this.byte(16 * (id - this.#latestId) + type);
    this.#latestId = id;
    return this;
  }

  flag(id: number, value: boolean): void {
    this.field(id, value ? TRUE : FALSE);
  }

  /** No integer here is negative, so its zigzag form is twice its value. */
  int(id: number, value: number): void {
    this.field(id, I32).varint(2 * value);
  }

  long(id: number, value: number): void {
    this.field(id, I64).varint(2 * value);
  }

  struct(writeFields?: () => void): void {
    const outerId = this.#latestId;
    this.#latestId = 0;
    writeFields?.();
    this.byte(0);
    this.#latestId = outerId;
  }

  /** Starts a list. Its items must follow. */
  list(id: number, type: number, count: number): this {
    this.field(id, LIST).byte(16 * Math.min(count, 15) + type);
    if (count >= 15) this.varint(count);
    return this;
  }
}
