import { decompressBlock } from "lz4js";

const MAGIC = 0x184d2204;
const [HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [0x08, 0x10];

/** Unpacks an LZ4 frame of exactly `length` bytes. lz4js reads frames too, but trusts their block sizes. */
export function unlz4(packed: Uint8Array, length: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.byteLength);
  if (view.getUint32(0, true) !== MAGIC) throw new Error("an LZ4 frame has no signature");
  const bytes = new Uint8Array(length);
  let at = packed[4] & HAS_SIZE ? 15 : 7;
  let filled = 0;
  for (let word = view.getInt32(at, true); word !== 0; word = view.getInt32(at, true)) {
    const block = packed.subarray(at + 4, at + 4 + (word & 0x7fffffff));
    // The top bit marks a block that is stored as it is.
    if (word < 0) bytes.set(block, filled);
    filled = word < 0 ? filled + block.length : decompressBlock(block, bytes, 0, block.length, filled);
    at += 4 + block.length + (packed[4] & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  if (filled !== length) throw new Error("an LZ4 frame has the wrong length");
  return bytes;
}
