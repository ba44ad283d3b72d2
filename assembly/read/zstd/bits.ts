/** Zstandard's entropy-coded streams are read from their last bit to their first. A position counts the bits left. */

/** The position under the stream's closing 1 bit, or −1 if it has none. */
export function firstPosition(stream: usize, length: i32): i32 {
  if (length < 1) return -1;
  const last = u32(load<u8>(stream + usize(length - 1)));
  return last == 0 ? -1 : 8 * (length - 1) + highestBit(last);
}

export function highestBit(value: u32): i32 {
  return 31 - i32(clz(value));
}

/** The `count` bits from `position` up, 32 at the most. Below position 0 they are whatever lies before the stream. */
export function bitsAt(stream: usize, position: i32, count: i32): u32 {
  return u32((load<u64>(stream + usize(position >> 3)) >> u64(position & 7)) & ((u64(1) << u64(count)) - 1));
}
