/** Spells a finite double as JavaScript's `String` does. */
import { decimalExponent, shortestDigits } from "./shortest";

const ZERO: u8 = 48;
const POINT: u8 = 46;
const MINUS: u8 = 45;
const PLUS: u8 = 43;
const LETTER_E: u8 = 101;
const EIGHT_ZEROS: u64 = (u64.MAX_VALUE / 255) * ZERO;

/** A number is written without an exponent if its decimal point lies within these places of its first digit. */
const LOWEST_POINT = -5;
const HIGHEST_POINT = 21;

const MOST_DIGITS = 17;
const TEN_TO_8: u64 = 100_000_000;
const TEN_TO_16: u64 = TEN_TO_8 * TEN_TO_8;

/** The digits of a number below 10^8, one in each byte, the first in the lowest. Each step halves all groups at once. */
function eightDigits(number: u64): u64 {
  const high = (number * 109951163) >> 40;
  const fours = high | ((number - 10000 * high) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - 10 * tens) << 8);
}

/** Writes all 17 digits of a number, and returns how many come before the zeros at their end. */
function writeDigits(digits: u64, to: usize): i32 {
  const leading = digits / TEN_TO_8;
  const first = u64(u32(leading) / u32(TEN_TO_8));
  const middle = inline.always(eightDigits(leading - first * TEN_TO_8));
  const last = inline.always(eightDigits(digits - leading * TEN_TO_8));
  store<u8>(to, ZERO + u8(first));
  store<u64>(to, middle + EIGHT_ZEROS, 1);
  store<u64>(to, last + EIGHT_ZEROS, 9);
  return MOST_DIGITS - i32(last != 0 ? clz(last) >> 3 : 8 + (clz(middle) >> 3));
}

/** Puts a decimal point after `whole` of the `count` digits at an address, unless none follows. Returns their end. */
function insertPoint(digits: usize, count: i32, whole: i32): usize {
  const point = digits + usize(whole);
  if (count <= whole) return point;
  v128.store(point, v128.load(point), 1);
  store<u8>(point, POINT);
  return digits + usize(count) + 1;
}

function writeExponent(exponent: i32, to: usize): usize {
  const size = abs(exponent);
  const count = 1 + i32(size >= 10) + i32(size >= 100);
  store<u8>(to, LETTER_E);
  store<u8>(to, exponent < 0 ? MINUS : PLUS, 1);
  store<u64>(to, (eightDigits(size) + EIGHT_ZEROS) >> u64(8 * (8 - count)), 2);
  return to + 2 + usize(count);
}

/** Returns the end of the text. It may overwrite 48 bytes from `to` on. */
export function spellNumber(value: f64, to: usize): usize {
  if (value == 0) {
    store<u8>(to, ZERO);
    return to + 1;
  }
  store<u8>(to, MINUS);
  const start = to + usize(value < 0);
  let digits = inline.always(shortestDigits(reinterpret<u64>(abs(value))));
  // Pads the digits to 17. All but the tiniest doubles have 16 at least.
  const isShort = digits < TEN_TO_16;
  let point = decimalExponent + MOST_DIGITS - i32(isShort);
  digits = select<u64>(10 * digits, digits, isShort);
  for (; digits < TEN_TO_16; point--) digits *= 10;

  if (point <= 0 && point >= LOWEST_POINT) {
    store<u64>(start, EIGHT_ZEROS);
    store<u8>(start, POINT, 1);
    const first = start + usize(2 - point);
    return first + usize(inline.always(writeDigits(digits, first)));
  }
  const count = writeDigits(digits, start);
  if (point <= 0 || point > HIGHEST_POINT) return writeExponent(point - 1, insertPoint(start, count, 1));
  store<u64>(start, EIGHT_ZEROS, MOST_DIGITS);
  return insertPoint(start, count, point);
}
