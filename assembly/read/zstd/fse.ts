/** Tables of finite state entropy (RFC 8878, 4.1). A table is its accuracy in bits, followed by four bytes a state. */
import { at4 } from "../heap";
import { bitsAt, highestBit } from "./bits";

export const TABLE_BYTES = 4 + 4 * 512;

/** A 16-bit count of states for each symbol. −1 stands for less than one. */
const SHARES = memory.data(2 * 64);
const NEXT_STATES = memory.data(2 * 64);

export function accuracyOf(table: usize): i32 {
  return load<i32>(table);
}

/** Its lowest byte is the symbol, the next the bits to read, and the upper half the state that they are added to. */
export function stateOf(table: usize, state: u32): u32 {
  return load<u32>(at4(table, i32(state)), 4);
}

export function symbolOf(entry: u32): i32 {
  return i32(entry & 255);
}

export function bitsOf(entry: u32): i32 {
  return i32((entry >> 8) & 255);
}

/** The state after `entry`, whose bits lie at `position`. */
export function follow(table: usize, entry: u32, stream: usize, position: i32): u32 {
  return stateOf(table, (entry >> 16) + bitsAt(stream, position, bitsOf(entry)));
}

export function buildConstant(table: usize, symbol: i32): void {
  store<i32>(table, 0);
  store<i32>(table, symbol, 4);
}

/** The shares must add up to 2^accuracy. */
export function buildTable(table: usize, shares: usize, symbols: i32, accuracy: i32): void {
  const size = 1 << accuracy;
  const states = table + 4;
  store<i32>(table, accuracy);
  // The rarest symbols take the last states. The others are scattered over the rest.
  let free = size;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const share = i32(load<i16>(shares + usize(2 * symbol)));
    if (share < 0) store<i32>(at4(states, --free), symbol);
    store<u16>(NEXT_STATES + usize(2 * symbol), u16(abs(share)));
  }
  let state = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    for (let left = i32(load<i16>(shares + usize(2 * symbol))); left > 0; left--) {
      store<i32>(at4(states, state), symbol);
      do state = (state + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (state >= free);
    }
  }
  for (state = 0; state < size; state++) {
    const symbol = load<i32>(at4(states, state));
    const next = i32(load<u16>(NEXT_STATES + usize(2 * symbol)));
    const bits = accuracy - highestBit(next);
    store<u16>(NEXT_STATES + usize(2 * symbol), u16(next + 1));
    store<i32>(at4(states, state), symbol | (bits << 8) | (((next << bits) - size) << 16));
  }
}

/** Builds a table from its description. Returns the address after that, or 0 if it is damaged. */
export function readTable(table: usize, from: usize, end: usize, mostSymbols: i32, mostAccuracy: i32): usize {
  const accuracy = i32(bitsAt(from, 0, 4)) + 5;
  if (accuracy > mostAccuracy) return 0;
  memory.fill(SHARES, 0, 2 * 64);
  let position = 4;
  let symbol = 0;
  for (let left = 1 << accuracy; left > 0; ) {
    if (symbol >= mostSymbols) return 0;
    // The value lies between 0 and left + 1. The smallest values take one bit less than the others.
    const bits = highestBit(left + 1) + 1;
    const short = (1 << bits) - 2 - left;
    let value = i32(bitsAt(from, position, bits - 1));
    if (value >= short) {
      value = i32(bitsAt(from, position++, bits));
      if (value >= 1 << (bits - 1)) value -= short;
    }
    position += bits - 1;
    store<i16>(SHARES + usize(2 * symbol++), i16(value - 1));
    left -= abs(value - 1);
    // After a share of 0, pairs of bits say how many more follow.
    for (let more = value == 1; more && symbol < mostSymbols; position += 2) {
      const zeros = i32(bitsAt(from, position, 2));
      symbol += zeros;
      more = zeros == 3;
    }
  }
  const after = from + usize((position + 7) >> 3);
  if (after > end) return 0;
  buildTable(table, SHARES, symbol, accuracy);
  return after;
}
