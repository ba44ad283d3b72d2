/** Turns the encodings that few writers use into the plain one. These come from inside hyparquet, which is pinned. */
import { alpDecode } from "hyparquet/src/alp.js";
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
import { readVarInt, readZigZagBigInt } from "hyparquet/src/thrift.js";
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
    const header = { ...reader };
    deltaBinaryUnpack(reader, count, values);
    if (values instanceof BigInt64Array) return values;
    // An unsigned first value can take 33 bits, of which hyparquet drops the highest. It follows three sizes.
    for (let size = 0; size < 3; size++) readVarInt(header);
    const lost = Number(BigInt.asIntN(32, readZigZagBigInt(header))) - values[0];
    return lost ? values.map((value) => value + lost) : values;
  },
  DELTA_LENGTH_BYTE_ARRAY: fromStrings(deltaLengthByteArray),
  DELTA_BYTE_ARRAY: fromStrings(deltaByteArray),
  ALP: (reader, count, { type }) => alpDecode(reader, count, type.width === 4 ? "FLOAT" : "DOUBLE") as Float64Array,
};
