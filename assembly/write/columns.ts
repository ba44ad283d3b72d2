/** Prepares a column of doubles for a binary format, in which NaN is a null. */
import { at4 } from "../read/heap";
import { at, get, present, set } from "../vector";

/** Writes a bit for each value, the first in the lowest, which is 0 for NaN. Returns how many are not NaN. */
export function markPresent(values: usize, count: i32, bitmap: usize): i32 {
  for (let i = count; i < count + 7; i++) set(values, i, NaN);
  let found = 0;
  for (let i = 0; i < count; i += 8) {
    const eight = at(values, i);
    const low = i64x2.bitmask(present(v128.load(eight))) | (i64x2.bitmask(present(v128.load(eight, 16))) << 2);
    const high = i64x2.bitmask(present(v128.load(eight, 32))) | (i64x2.bitmask(present(v128.load(eight, 48))) << 2);
    const bits = low | (high << 4);
    store<u8>(bitmap + usize(i >> 3), u8(bits));
    found += popcnt(bits);
  }
  return found;
}

/** Moves the values that are not NaN to the front. */
export function closeNulls(values: usize, count: i32): void {
  for (let i = 0, kept = 0; i < count; i++) {
    const value = get(values, i);
    set(values, kept, value);
    kept += i32(!isNaN(value));
  }
}

/** Turns whole multiples of `unit` into integers of 4 or 8 bytes, in place. NaN becomes 0. */
export function toIntegers(values: usize, count: i32, unit: f64, bytes: i32): void {
  for (let i = 0; i < count; i++) {
    const integer = i64(get(values, i) / unit);
    if (bytes == 4) store<i32>(at4(values, i), i32(integer));
    else store<i64>(at(values, i), integer);
  }
}
