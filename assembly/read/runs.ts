/** Parquet's runs of small integers: each repeats one value, or packs groups of eight. They hold nulls and indices. */
import { at4 } from "./heap";

/** The bytes of the varint in `word`. */
function varintBytes(word: u64): usize {
  return usize(ctz(~word & ((u64(0x80808080) << 32) | 0x80808080)) >> 3) + 1;
}

function varintValue(word: u64, bytes: usize): u64 {
  let value: u64 = 0;
  for (let i: u64 = 0; i < u64(bytes); i++) value |= ((word >> (8 * i)) & 127) << (7 * i);
  return value;
}

/** Whether the first run alone says that all `count` values are there. */
export function isOneRunOfOnes(from: usize, end: usize, count: i32): bool {
  const bytes = varintBytes(load<u64>(from));
  const header = varintValue(load<u64>(from), bytes);
  const isLongRun = (header & 1) == 0 && header >> 1 >= u64(count);
  return from + bytes < end && isLongRun && load<u8>(from + bytes) == 1;
}

/** Writes `count` values of 32 bits, and up to three more. Returns false if the runs end early. */
export function unpackRuns(from: usize, end: usize, bitWidth: i32, count: i32, into: usize): bool {
  const width = u64(bitWidth);
  const mask = (u64(1) << width) - 1;
  const full = at4(into, count);
  let next = from;
  let out = into;
  while (out < full) {
    const bytes = varintBytes(load<u64>(next));
    const header = varintValue(load<u64>(next), bytes);
    next += bytes;
    if (next > end || bytes > 5) return false;
    const left = u64((full - out) >> 2);
    if (header & 1) {
      const taken = min(8 * (header >> 1), left);
      if ((taken * width + 7) >> 3 > u64(end - next)) return false;
      const stop = at4(out, i32(taken));
      let bit: u64 = 0;
      // One load holds four values of up to 14 bits, which is enough for the dates and the assets of most tables.
      for (; width <= 14 && out < stop; out += 16, bit += 4 * width) {
        const word = load<u64>(next + usize(bit >> 3)) >> (bit & 7);
        store<u32>(out, u32(word & mask), 0);
        store<u32>(out, u32((word >> width) & mask), 4);
        store<u32>(out, u32((word >> (2 * width)) & mask), 8);
        store<u32>(out, u32((word >> (3 * width)) & mask), 12);
      }
      for (; out < stop; out += 4, bit += width) {
        store<u32>(out, u32((load<u64>(next + usize(bit >> 3)) >> (bit & 7)) & mask));
      }
      out = stop;
      next += usize((taken * width) >> 3);
    } else {
      const value = i32x4.splat(i32(load<u64>(next) & mask));
      const stop = at4(out, i32(min(header >> 1, left)));
      next += usize((width + 7) >> 3);
      if (next > end) return false;
      for (; out < stop; out += 16) v128.store(out, value);
      out = stop;
    }
  }
  return true;
}
