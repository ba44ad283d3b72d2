/** Reads the simplest numbers of delimited text. The reader takes any other cell from its text. */
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT } from "../../../src/kernel/constants";
import { at } from "../../vector";
import { longToDouble, toDouble } from "../decimal";

const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;
/** So many digits always fit 63 bits. */
const MOST_DIGITS = 18;

let decimalMark: i32 = 0;
let shift: i32 = 0;

/** `mark` is −1 while the decimal mark is unknown. `plainShift` is added to the exponent of a number without a percent sign. */
export function setSpelling(mark: i32, plainShift: i32): void {
  decimalMark = mark;
  shift = plainShift;
}

export function byteAt(address: usize): i32 {
  return i32(load<u8>(address));
}

function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

function skipSpaces(from: usize, end: usize): usize {
  let next = from;
  while (next < end && byteAt(next) == SPACE) next++;
  return next;
}

function eachByte(byte: u32): u64 {
  return u64(byte) * ((u64(0x01010101) << 32) | 0x01010101);
}

/** For a word of bytes, less "0" each: the top bit of the first that is no digit, and perhaps of later ones. */
function nonDigits(word: u64): u64 {
  return ((word + eachByte(0x76)) | word) & eachByte(0x80);
}

/** Eight digits as one number, the first in the lowest byte. Three multiplications join neighbours, pairs and fours. */
function eightDigits(word: u64): u64 {
  const pairs = (word * 10 + (word >> 8)) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = (pairs * 100 + (pairs >> 16)) & ((u64(0xffff) << 32) | 0xffff);
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}

const TENS = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000, 1000000000000,
  10000000000000, 100000000000000, 1000000000000000,
]);

/** Three words of clear bits and three of set ones. The word at byte n + 16 keeps the last n bytes of another. */
const MASKS = memory.data<i64>([0, 0, 0, -1, -1, -1]);

/** The eight bytes before `end`, less "0" each, with all but the last `count` cleared. That may be −16 to 24. */
function digitsBefore(end: usize, count: i32): u64 {
  return (load<u64>(end - 8) ^ eachByte(ZERO)) & load<u64>(MASKS + usize(count + 16));
}

/** The size of the usual return or price, such as 0.0123 or 101.25: up to seven digits, the mark, and up to 22 more. NaN for any other. */
function sizeOfUsual(first: usize, end: usize): f64 {
  const front = load<u64>(first) ^ eachByte(ZERO);
  const wholes = i32(ctz(nonDigits(front))) >> 3;
  const decimals = i32(end - first) - wholes - 1;
  if (u32(wholes - 1) > 6 || u32(decimals - 1) > 21 || byteAt(first + usize(wholes)) != decimalMark) return NaN;
  const whole = wholes == 1 ? front & 15 : eightDigits(front << u64(64 - 8 * wholes));
  const last = digitsBefore(end, decimals);
  if (decimals <= 8) {
    if (nonDigits(last) != 0) return NaN;
    // Both are exact, so the one division rounds correctly.
    const digits = whole * load<u64>(at(TENS, decimals)) + eightDigits(last);
    return f64(i64(digits)) / f64(load<i64>(at(TENS, decimals - shift)));
  }
  const middle = digitsBefore(end - 8, decimals - 8);
  const leading = digitsBefore(end - 16, decimals - 16);
  const highest = eightDigits(leading);
  const fits = whole == 0 ? highest < 100 : wholes + decimals <= MOST_DIGITS;
  if (!fits || (nonDigits(last) | nonDigits(middle) | nonDigits(leading)) != 0) return NaN;
  const fraction = (highest * 100000000 + eightDigits(middle)) * 100000000 + eightDigits(last);
  const digits = whole * 100000000 * load<u64>(at(TENS, decimals - 8)) + fraction;
  return inline.always(longToDouble(i64(digits), decimals - shift));
}

/** The same as `readCell` for a cell that may also have spaces, a plus, an exponent or a percent sign. */
function readAnyNumber(start: usize, end: usize, into: usize): i32 {
  let next = skipSpaces(start, end);
  if (next == end) return CELL_EMPTY;
  const negative = byteAt(next) == MINUS;
  next += usize(negative || byteAt(next) == PLUS);

  let digits: u64 = 0;
  let count = 0;
  let significant = 0;
  let exponent = 0;
  for (let isPastMark = false; next < end; next++) {
    if (!isPastMark && byteAt(next) == decimalMark) {
      isPastMark = true;
      continue;
    }
    if (!isDigit(byteAt(next))) break;
    digits = digits * 10 + u64(byteAt(next) - ZERO);
    count++;
    significant += i32(significant > 0 || digits > 0);
    exponent -= i32(isPastMark);
  }
  if ((byteAt(next) | 32) == LETTER_E) {
    const sign = byteAt(++next);
    next += usize(sign == MINUS || sign == PLUS);
    const firstPower = next;
    let power = 0;
    for (; isDigit(byteAt(next)) && power < 1000; next++) power = power * 10 + byteAt(next) - ZERO;
    if (next == firstPower) return CELL_OTHER;
    exponent += sign == MINUS ? -power : power;
  }
  next = skipSpaces(next, end);
  const percent = byteAt(next) == PERCENT;
  if (next + usize(percent) != end || count == 0 || significant > MOST_DIGITS) return CELL_OTHER;

  const size = toDouble(i64(digits), exponent + (percent ? -2 : shift));
  if (isNaN(size)) return CELL_OTHER;
  store<f64>(into, negative ? -size : size);
  return percent ? CELL_PERCENT : CELL_NUMBER;
}

/** Stores the value of the cell between two addresses, and returns its kind. */
export function readCell(start: usize, end: usize, into: usize): i32 {
  if (start == end) return CELL_EMPTY;
  const negative = byteAt(start) == MINUS;
  const size = inline.always(sizeOfUsual(start + usize(negative), end));
  if (isNaN(size)) return readAnyNumber(start, end, into);
  store<u64>(into, reinterpret<u64>(size) | (u64(negative) << 63));
  return CELL_NUMBER;
}
