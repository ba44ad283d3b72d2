/** Turns the encodings that few writers use into the plain one. These come from inside hyparquet, which is pinned. */
import { alpDecode } from "hyparquet/src/alp.js";
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
import type { ParquetColumn } from "./schema.js";

interface Reader {
  view: DataView;
  offset: number;
}

type ToPlain = (reader: Reader, count: number, column: ParquetColumn) => ArrayBufferView;

function fromStrings(unpack: (reader: Reader, count: number, into: Uint8Array[]) => void): ToPlain {
  return (reader, count, { type }) => {
    const values = new Array<Uint8Array>(count);
    unpack(reader, count, values);
    const prefix = type.width === 0 ? 4 : 0;
    const size = values.reduce((sum, { length }) => sum + prefix + length, 0);
    if (size > 2 ** 30 || (prefix === 0 && size !== count * type.width)) throw new Error("a page has impossible sizes");
    const bytes = new Uint8Array(size);
    const view = new DataView(bytes.buffer);
    let next = 0;
    for (const value of values) {
      if (prefix > 0) view.setUint32(next, value.length, true);
      bytes.set(value, next + prefix);
      next += prefix + value.length;
    }
    return bytes;
  };
}

export const RARE_ENCODINGS: Record<string, ToPlain | undefined> = {
  DELTA_BINARY_PACKED(reader, count, { type }) {
    const values = type.width === 4 ? new Int32Array(count) : new BigInt64Array(count);
    deltaBinaryUnpack(reader, count, values);
    return values;
  },
  DELTA_LENGTH_BYTE_ARRAY: fromStrings(deltaLengthByteArray),
  DELTA_BYTE_ARRAY: fromStrings(deltaByteArray),
  ALP: (reader, count, { type }) => alpDecode(reader, count, type.width === 4 ? "FLOAT" : "DOUBLE") as Float64Array,
};
