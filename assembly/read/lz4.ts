/** LZ4's block format. */
import { copyLiteral, copyMatch } from "./copy";

/**
 * Appends a block to the `filled` bytes at `into`, which it may refer to. Returns the bytes filled then, or −1 if the
 * block is damaged or does not fit into `size`.
 */
export function unlz4(from: usize, length: usize, into: usize, filled: usize, size: usize): i32 {
  const end = from + length;
  const full = into + size;
  let next = from;
  let out = into + filled;
  while (next < end) {
    const token = usize(load<u8>(next++));
    // A length of 15 goes on in further bytes, for as long as they are 255.
    let literals = token >> 4;
    for (let more = literals == 15; more && next < end; more = load<u8>(next++) == 255) literals += load<u8>(next);
    if (literals > end - next || literals > full - out) return -1;
    inline.always(copyLiteral(out, next, literals));
    next += literals;
    out += literals;
    if (next == end) break;

    const distance = usize(load<u16>(next));
    next += 2;
    let count = (token & 15) + 4;
    for (let more = count == 19; more && next < end; more = load<u8>(next++) == 255) count += load<u8>(next);
    if (next > end || distance - 1 >= out - into || count > full - out) return -1;
    inline.always(copyMatch(out, distance, count));
    out += count;
  }
  return i32(out - into);
}
