/** Numbers of every stored type as doubles. */
import { FLOATS, SIGNED } from "../../src/kernel/constants";
import { set } from "../vector";
import { toDouble } from "./decimal";
import { at4 } from "./heap";

function widen<T>(from: usize, count: i32, into: usize): void {
  for (let i = 0; i < count; i++) set(into, i, f64(load<T>(from + (usize(i) << alignof<T>()))));
}

function fromHalf(bits: u32): f64 {
  // Moved into a float's fields, a half is 2^112 times too small, and subnormal halves too.
  const size = f64(reinterpret<f32>((bits & 0x7fff) << 13)) * reinterpret<f64>(u64(1023 + 112) << 52);
  const special = bits & 0x3ff ? NaN : Infinity;
  return ((bits & 0x7c00) == 0x7c00 ? special : size) * (bits & 0x8000 ? -1 : 1);
}

/** `kind` is FLOATS, SIGNED or UNSIGNED, and `width` the bytes of a value. */
export function toNumbers(kind: i32, width: i32, from: usize, count: i32, into: usize): void {
  if (kind == FLOATS) {
    if (width == 8) memory.copy(into, from, usize(count) << 3);
    else if (width == 4) widen<f32>(from, count, into);
    else for (let i = 0; i < count; i++) set(into, i, fromHalf(load<u16>(from + usize(2 * i))));
  } else if (kind == SIGNED) {
    if (width == 8) widen<i64>(from, count, into);
    else if (width == 4) widen<i32>(from, count, into);
    else if (width == 2) widen<i16>(from, count, into);
    else widen<i8>(from, count, into);
  } else if (width == 8) widen<u64>(from, count, into);
  else if (width == 4) widen<u32>(from, count, into);
  else if (width == 2) widen<u16>(from, count, into);
  else widen<u8>(from, count, into);
}

/** Indices of any width as 32 bits. */
export function toIndices(width: i32, from: usize, count: i32, into: usize): void {
  const mask = width >= 4 ? -1 : (1 << (8 * width)) - 1;
  for (let i = 0; i < count; i++) store<i32>(at4(into, i), load<i32>(from + usize(i * width)) & mask);
}

/** A decimal of up to 18 digits gives the nearest double. A longer one may be off in the last places. */
function fromDecimal(value: usize, width: i32, bigEndian: bool, scale: i32, divisor: f64): f64 {
  const step: usize = bigEndian ? 1 : -1;
  let next = bigEndian ? value : value + usize(width - 1);
  // Flipping the bits of a negative integer gives its size, less 1.
  const flip = u8(load<i8>(next) >> 7);
  let digits: i64 = 0;
  let left = width;
  for (; left > 0 && digits >> 54 == 0; left--, next += step) digits = (digits << 8) | i64(load<u8>(next) ^ flip);
  let size = left == 0 ? toDouble(digits + i64(flip & 1), -scale) : NaN;
  if (isNaN(size)) {
    size = f64(digits + (left == 0 ? i64(flip & 1) : 0));
    for (; left > 0; left--) size *= 256;
    size /= divisor;
  }
  return flip ? -size : size;
}

/**
 * Integers in two's complement, over `divisor`, which is 10^scale. With a `width` of 0, each follows its 32-bit length.
 * Returns the address after the last, or 0 if one runs past `end`.
 */
export function decimalsToNumbers(
  width: i32,
  bigEndian: bool,
  scale: i32,
  divisor: f64,
  from: usize,
  end: usize,
  count: i32,
  into: usize,
): usize {
  let next = from;
  for (let i = 0; i < count; i++) {
    const length = width == 0 ? load<i32>(next) : width;
    if (width == 0) next += 4;
    if (next > end || usize(length) > end - next) return 0;
    set(into, i, length == 0 ? 0 : fromDecimal(next, length, bigEndian, scale, divisor));
    next += usize(length);
  }
  return next;
}

/** Undoes Parquet's byte stream split, which stores all first bytes, then all second bytes, and so on. */
export function interleave(from: usize, width: usize, count: usize, into: usize): void {
  for (let byte: usize = 0; byte < width; byte++) {
    for (let i: usize = 0; i < count; i++) store<u8>(into + i * width + byte, load<u8>(from + byte * count + i));
  }
}
