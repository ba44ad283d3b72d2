/**
 * The fast lane for delimited text: splits one line and reads its plain numbers. It gives up on a line with any but
 * the simplest quotes, and on a cell with any but the simplest number. The reader's CSV parser handles those.
 */
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT } from "../../../src/kernel/constants";
import { at } from "../../vector";
import { toDouble } from "../decimal";

const LINE_FEED = 10;
const RETURN = 13;
export const QUOTE = 34;
const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;

let delimiter: i32 = 0;
let decimalMark: i32 = 0;
let shift: i32 = 0;
export let values: usize = 0;
export let kinds: usize = 0;
export let ends: usize = 0;
let mostCells: i32 = 0;

/**
 * `mark` is −1 while the decimal mark is unknown. `plainShift` is added to the exponent of a number without a percent
 * sign. Each cell gets a double in `valuesAt`, a byte in `kindsAt`, and in `endsAt` the 32-bit address of its end.
 */
export function setDialect(
  separator: i32,
  mark: i32,
  plainShift: i32,
  valuesAt: usize,
  kindsAt: usize,
  endsAt: usize,
  cells: i32,
): void {
  delimiter = separator;
  decimalMark = mark == separator ? -1 : mark;
  shift = plainShift;
  values = valuesAt;
  kinds = kindsAt;
  ends = endsAt;
  mostCells = cells;
}

/** The address of the first line break or zero byte, or `end`. It may read 15 bytes past `end`. */
export function lineEnd(start: usize, end: usize): usize {
  for (let next = start; next < end; next += 16) {
    const bytes = v128.load(next);
    const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LINE_FEED))), i8x16.eq(bytes, i8x16.splat(i8(RETURN))));
    const found = i8x16.bitmask(v128.or(breaks, i8x16.eq(bytes, i8x16.splat(0))));
    if (found != 0) return min(next + usize(ctz(found)), end);
  }
  return end;
}

/** Where the next line starts. It looks two bytes ahead, because Python's csv module writes CR CR LF on Windows. */
export function afterBreak(end: usize): usize {
  if (byteAt(end) != RETURN) return end + 1;
  if (byteAt(end + 1) == LINE_FEED) return end + 2;
  return byteAt(end + 1) == RETURN && byteAt(end + 2) == LINE_FEED ? end + 3 : end + 1;
}

/** The address of the first `byte`, or `end`. */
function find(byte: i32, start: usize, end: usize): usize {
  for (let next = start; next < end; next += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(next), i8x16.splat(i8(byte))));
    if (found != 0) return min(next + usize(ctz(found)), end);
  }
  return end;
}

export function byteAt(address: usize): i32 {
  return i32(load<u8>(address));
}

function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

function skipSpaces(from: usize): usize {
  let next = from;
  while (byteAt(next) == SPACE && delimiter != SPACE) next++;
  return next;
}

function eachByte(byte: u32): u64 {
  return u64(byte) * ((u64(0x01010101) << 32) | 0x01010101);
}

/** How many of a word's bytes, less "0" each, are digits before the first that is not. */
function leadingDigits(word: u64): i32 {
  return i32(ctz(((word + eachByte(0x76)) | word) & eachByte(0x80))) >> 3;
}

/** Eight digits as one number, the first in the lowest byte. Three multiplications join neighbours, pairs and fours. */
function eightDigits(word: u64): u64 {
  const pairs = (word * 10 + (word >> 8)) & ((u64(0x00ff00ff) << 32) | 0x00ff00ff);
  const fours = (pairs * 100 + (pairs >> 16)) & ((u64(0xffff) << 32) | 0xffff);
  return (fours * 10000 + (fours >> 32)) & 0xffffffff;
}

const TENS = memory.data<u64>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000]);

/** Reads the cell that starts at `start` and ends at `closer`. Stores its kind and its value, and returns its end. */
function readNumber(start: usize, end: usize, closer: i32, cell: i32): usize {
  let next = inline.always(skipSpaces(start));
  const first = next;
  const negative = byteAt(next) == MINUS;
  next += usize(i32(negative) | i32(byteAt(next) == PLUS));

  let digits: u64 = 0;
  const firstDigit = next;
  for (; isDigit(byteAt(next)); next++) digits = digits * 10 + u64(byteAt(next) - ZERO);
  let count = i32(next - firstDigit);
  let significant = digits == 0 && count < 19 ? 0 : count;
  let exponent = 0;
  if (byteAt(next) == decimalMark) {
    const firstDecimal = ++next;
    // Decimals go eight at a time, because a loop over each would mispredict its end.
    for (let taken = 8; taken == 8 && isDigit(byteAt(next)); next += usize(taken)) {
      const word = load<u64>(next) ^ eachByte(ZERO);
      taken = leadingDigits(word);
      const zeros = significant == 0 ? min(i32(ctz(word)) >> 3, taken) : 0;
      digits = digits * load<u64>(at(TENS, taken)) + eightDigits(word << u64(64 - 8 * taken));
      significant += taken - zeros;
    }
    exponent = -i32(next - firstDecimal);
    count -= exponent;
  }
  if ((byteAt(next) | 32) == LETTER_E) {
    const sign = byteAt(++next);
    next += usize(sign == MINUS || sign == PLUS);
    const firstPower = next;
    let power = 0;
    for (; isDigit(byteAt(next)) && power < 1000; next++) power = power * 10 + byteAt(next) - ZERO;
    if (next == firstPower) count = 0;
    exponent += sign == MINUS ? -power : power;
  }
  next = inline.always(skipSpaces(next));
  const percent = byteAt(next) == PERCENT;
  next += usize(percent);

  let kind = CELL_OTHER;
  if (byteAt(next) != closer && next != end) {
    next = inline.always(find(closer, next, end));
  } else if (next == first) {
    kind = CELL_EMPTY;
  } else if (count > 0 && significant <= 18) {
    const size = inline.always(toDouble(i64(digits), exponent + (percent ? -2 : shift)));
    store<u64>(at(values, cell), reinterpret<u64>(size) | (u64(negative) << 63));
    if (!isNaN(size)) kind = percent ? CELL_PERCENT : CELL_NUMBER;
  }
  store<u8>(kinds + usize(cell), u8(kind));
  return next;
}

/**
 * The usual return or price, such as -0.0123 or 101.25, at a third of the cost: up to seven digits, the mark, up to
 * eight more, and the end of the cell. Returns that end, or 0 for any other cell.
 */
function readShortNumber(start: usize, end: usize, closer: i32, cell: i32): usize {
  const negative = byteAt(start) == MINUS;
  const first = start + usize(negative);
  const front = load<u64>(first) ^ eachByte(ZERO);
  const wholes = leadingDigits(front);
  const mark = first + usize(wholes);
  const back = load<u64>(mark, 1) ^ eachByte(ZERO);
  const decimals = leadingDigits(back);
  const after = mark + usize(decimals) + 1;
  if (u32(wholes - 1) > 6 || decimals == 0 || byteAt(mark) != decimalMark) return 0;
  if (byteAt(after) != closer && after != end) return 0;
  const whole = wholes == 1 ? front & 15 : eightDigits(front << u64(64 - 8 * wholes));
  const digits = whole * load<u64>(at(TENS, decimals)) + eightDigits(back << u64(64 - 8 * decimals));
  // Both are exact, so the one division rounds correctly.
  const size = f64(i64(digits)) / f64(load<i64>(at(TENS, decimals - shift)));
  store<u64>(at(values, cell), reinterpret<u64>(size) | (u64(negative) << 63));
  store<u8>(kinds + usize(cell), u8(CELL_NUMBER));
  return after;
}

/**
 * Returns the count of cells, or −1 to give up. The byte at `end` must be a line break. `skipped` has a byte for each
 * of the first `width` cells, which is 1 where only the cell's end is wanted.
 */
export function splitLine(start: usize, end: usize, skipped: usize, width: i32): i32 {
  let next = start;
  for (let cell = 0; cell < mostCells; cell++) {
    const quoted = byteAt(next) == QUOTE;
    const closer = quoted ? QUOTE : delimiter;
    next += usize(quoted);
    if (cell < width && byteAt(skipped + usize(cell)) != 0) {
      next = inline.always(find(closer, next, end));
    } else {
      const after = inline.always(readShortNumber(next, end, closer, cell));
      next = after != 0 ? after : readNumber(next, end, closer, cell);
    }
    if (quoted) {
      // The closing quote must be there, and must end the cell.
      if (next++ == end || (next < end && byteAt(next) != delimiter)) return -1;
    }
    store<u32>(ends + (usize(cell) << 2), u32(next));
    if (next++ >= end) return cell + 1;
  }
  return -1;
}
