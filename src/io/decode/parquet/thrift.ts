/**
 * Thrift's compact protocol, in which Parquet keeps its footer and its page headers. A wide table has thousands of
 * each, and a library that builds every statistic of them takes as long as decoding the values does.
 */

import { BINARY, BYTE, DOUBLE, FALSE, LIST, MAP, SET, STOP, STRUCT, TRUE, UUID } from "../../thriftTypes.js";

/** The fields to keep, by their number: a name, and for a structure or a list of them, what to keep of that. */
export type Fields = Record<number, [name: string, inner?: Fields] | undefined>;

const NOTHING: Fields = {};
const utf8 = new TextDecoder();

export class ThriftReader {
  offset: number;
  readonly #bytes: Uint8Array;
  readonly #end: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.offset = start;
    this.#bytes = bytes;
    this.#end = end;
  }

  #byte(): number {
    if (this.offset >= this.#end) throw new Error("its metadata ends early");
    return this.#bytes[this.offset++];
  }

  #varint(): number {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = this.#byte();
      value += (byte & 127) * scale;
    }
    return value;
  }

  #integer(): number {
    const zigzag = this.#varint();
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  /** Steps over `count` bytes, and returns where they start. */
  #take(count: number): number {
    if (!(this.offset + count <= this.#end)) throw new Error("its metadata ends early");
    this.offset += count;
    return this.offset - count;
  }

  /** Within a list or a map, a boolean takes a byte. */
  #item(type: number, fields: Fields | undefined): unknown {
    return type === TRUE || type === FALSE ? this.#byte() === TRUE : this.#value(type, fields);
  }

  /** Reads one value. Without `fields`, it only steps over it. */
  #value(type: number, fields: Fields | undefined): unknown {
    if (type > BYTE && type < DOUBLE) return this.#integer();
    if (type === STRUCT) return this.struct(fields ?? NOTHING);
    if (type === TRUE || type === FALSE) return type === TRUE;
    if (type === BYTE) return this.#byte();
    if (type === BINARY) {
      const start = this.#take(this.#varint());
      return fields && utf8.decode(this.#bytes.subarray(start, this.offset));
    }
    if (type === LIST || type === SET) {
      const header = this.#byte();
      const items: unknown[] = [];
      for (let left = header >> 4 === 15 ? this.#varint() : header >> 4; left > 0; left--)
        items.push(this.#item(header & 15, fields));
      return items;
    }
    if (type === MAP) {
      let left = this.#varint();
      for (const types = left > 0 ? this.#byte() : 0; left > 0; left--)
        for (const each of [types >> 4, types & 15]) this.#item(each, undefined);
    } else if (type === DOUBLE || type === UUID) {
      this.#take(type === DOUBLE ? 8 : 16);
    } else {
      throw new Error("its metadata holds an unknown type");
    }
    return undefined;
  }

  struct<Result>(fields: Fields): Result {
    const result: Record<string, unknown> = {};
    for (let id = 0, header = this.#byte(); (header & 15) !== STOP; header = this.#byte()) {
      id = header >> 4 ? id + (header >> 4) : this.#integer();
      const field = fields[id];
      const value = this.#value(header & 15, field && (field[1] ?? NOTHING));
      if (field) result[field[0]] = value;
    }
    return result as Result;
  }
}
