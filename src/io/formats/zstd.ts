import { Decompress } from "fzstd";

/** Unpacks exactly `length` bytes. As a stream, so that a frame which holds more fails before it has filled memory. */
export function unzstd(packed: Uint8Array, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  new Decompress((block) => {
    bytes.set(block, filled);
    filled += block.length;
  }).push(packed, true);
  if (filled !== length) throw new Error("a Zstandard frame is short");
  return bytes;
}
