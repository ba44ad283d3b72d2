import { Decompress } from "fzstd";

/** The largest window that the reference decoder accepts by default. */
const MOST_WINDOW = 2 ** 27;

/** The memory that a frame asks of its decoder (RFC 8878, 3.1.1.1). fzstd would allocate and shift all of it. */
function windowOf(frame: Uint8Array): number {
  const flags = frame[4];
  if (!(flags & 0x20)) return 2 ** (10 + (frame[5] >> 3));
  const start = 5 + [0, 1, 2, 4][flags & 3];
  return frame.subarray(start, start + 2 ** (flags >> 6)).reduceRight((size, byte) => 256 * size + byte, 0);
}

/** Unpacks exactly `length` bytes. As a stream, so that a frame which holds more fails before it has filled memory. */
export function unzstd(packed: Uint8Array, length: number): Uint8Array {
  if (windowOf(packed) > Math.max(length, MOST_WINDOW)) throw new Error("a Zstandard frame has an impossible size");
  const bytes = new Uint8Array(length);
  let filled = 0;
  new Decompress((block) => {
    bytes.set(block, filled);
    filled += block.length;
  }).push(packed, true);
  if (filled !== length) throw new Error("a Zstandard frame is short");
  return bytes;
}
