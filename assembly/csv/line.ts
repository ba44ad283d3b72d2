/**
 * The fast lane for delimited text: splits one line and reads its plain numbers. It gives up on a line with any but
 * the simplest quotes, and on a cell with any but the simplest number. The reader's CSV parser handles those.
 */
import { CELL_EMPTY, CELL_NUMBER, CELL_OTHER, CELL_PERCENT } from "../../src/kernel/constants";
import { at } from "../vector";
import { toDouble } from "./decimal";

const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const QUOTE = 34;
const PERCENT = 37;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;

let delimiter: i32 = 0;
let decimalMark: i32 = 0;
let shift: i32 = 0;
let values: usize = 0;
let kinds: usize = 0;
let ends: usize = 0;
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

function byteAt(address: usize): i32 {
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

/** Returns the count of cells, or −1 to give up. The byte at `end` must be a line break. */
export function splitLine(start: usize, end: usize): i32 {
  let next = start;
  for (let cell = 0; cell < mostCells; cell++) {
    const quoted = byteAt(next) == QUOTE;
    const closer = quoted ? QUOTE : delimiter;
    next = inline.always(skipSpaces(next + usize(quoted)));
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
      if (significant == 0) while (byteAt(next) == ZERO) next++;
      const firstSignificant = next;
      for (; isDigit(byteAt(next)); next++) digits = digits * 10 + u64(byteAt(next) - ZERO);
      significant += i32(next - firstSignificant);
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
      while (byteAt(next) != closer && next < end) next++;
    } else if (next == first) {
      kind = CELL_EMPTY;
    } else if (count > 0 && significant <= 18) {
      const size = inline.always(toDouble(i64(digits), exponent + (percent ? -2 : shift)));
      store<u64>(at(values, cell), reinterpret<u64>(size) | (u64(negative) << 63));
      if (!isNaN(size)) kind = percent ? CELL_PERCENT : CELL_NUMBER;
    }
    if (quoted && (next++ == end || (next < end && byteAt(next) != delimiter))) return -1;
    store<u8>(kinds + usize(cell), u8(kind));
    store<u32>(ends + (usize(cell) << 2), u32(next));
    if (next++ >= end) return cell + 1;
  }
  return -1;
}
