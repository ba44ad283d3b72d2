/** The codecs of Parquet and Arrow. Each unpacks `length` bytes at `from` to exactly `size` bytes at `into`. */
import type { Heap } from "../../../kernel/read.js";

export type Codec = (heap: Heap, from: number, length: number, into: number, size: number) => void;

function check(isSound: boolean | number, name: string): void {
  if (!isSound) throw new RangeError(`a part that is packed with ${name} has the wrong size or checksum`);
}

export const snappy: Codec = ({ kernel }, ...range) => check(kernel.unsnappy(...range), "Snappy");

export const zstd: Codec = ({ kernel }, ...range) => check(kernel.unzstd(...range), "Zstandard");

export const lz4Block: Codec = ({ kernel }, from, length, into, size) =>
  check(kernel.unlz4(from, length, into, 0, size) === size, "LZ4");

const LZ4_MAGIC = 0x184d2204;
const HAS_CHECKSUM = 0x04;
const HAS_SIZE = 0x08;
const HAS_BLOCK_CHECKSUMS = 0x10;

export const lz4Frame: Codec = ({ kernel, view, bytes }, from, length, into, size) => {
  check(view.getUint32(from, true) === LZ4_MAGIC, "LZ4");
  const flags = bytes[from + 4];
  let next = from + (flags & HAS_SIZE ? 15 : 7);
  check(bytes[next - 1] === ((kernel.xxh32(from + 4, next - from - 5) >> 8) & 255), "LZ4");
  let filled = 0;
  for (let word = view.getInt32(next, true); word !== 0; word = view.getInt32(next, true)) {
    const start = next + 4;
    const blockBytes = word & 0x7fffffff;
    // The top bit marks a block that is stored as it is.
    const isStored = word < 0;
    next = start + blockBytes + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
    check(next + 4 <= from + length && !(isStored && filled + blockBytes > size), "LZ4");
    if (flags & HAS_BLOCK_CHECKSUMS) check(view.getInt32(next - 4, true) === kernel.xxh32(start, blockBytes), "LZ4");
    if (isStored) bytes.copyWithin(into + filled, start, start + blockBytes);
    filled = isStored ? filled + blockBytes : kernel.unlz4(start, blockBytes, into, filled, size);
    check(filled >= 0, "LZ4");
  }
  check(filled === size, "LZ4");
  if (flags & HAS_CHECKSUM) check(view.getInt32(next + 4, true) === kernel.xxh32(into, size), "LZ4");
};

/** Parquet's older LZ4 is Hadoop's blocks, each behind its two sizes. Some writers put one bare block there instead. */
export const lz4Hadoop: Codec = (heap, from, length, into, size) => {
  const { kernel, view } = heap;
  let next = from;
  let filled = 0;
  while (next + 8 <= from + length) {
    const expected = filled + view.getUint32(next);
    const blockBytes = view.getUint32(next + 4);
    if (next + 8 + blockBytes > from + length || kernel.unlz4(next + 8, blockBytes, into, filled, size) !== expected)
      break;
    next = next + 8 + blockBytes;
    filled = expected;
  }
  if (next !== from + length || filled !== size) lz4Block(heap, from, length, into, size);
};

/** Wraps a library's function as a codec. */
export function borrowed(name: string, unpack: (packed: Uint8Array, size: number) => Uint8Array): Codec {
  return (heap, from, length, into, size) => {
    const bytes = unpack(heap.bytesAt(from, length), size);
    check(bytes.length === size, name);
    heap.bytes.set(bytes, into);
  };
}
