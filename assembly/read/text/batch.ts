/** Lines of delimited text into a batch of columns: codes for dates and names, and doubles for values. */
import { CELL_EMPTY, CELL_OTHER, NULL_CODE } from "../../../src/kernel/constants";
import { at } from "../../vector";
import { intern } from "../dictionary";
import { at4 } from "../heap";
import { afterBreak, byteAt, ends, kinds, lineEnd, QUOTE, splitLine, values } from "./line";

let width: i32 = 0;
let skipped: usize = 0;
let coded: usize = 0;
let codedCount: i32 = 0;
let numeric: usize = 0;
let numericCount: i32 = 0;
let capacity: i32 = 0;
let cellValues: usize = 0;
let cellKinds: usize = 0;
let lineStarts: usize = 0;
let irregular: usize = 0;
let watchesText = false;
let stopped: usize = 0;

/**
 * Describes the batch. `codedAt` lists triples of a column, its dictionary and the address of its codes. `numericAt`
 * lists the value columns; each has `rows` places in `valuesAt` and in `kindsAt`. Each row gets the address of its
 * line, and a byte that is 1 if it is irregular: not `cells` wide, or under `watches`, with text or without a number.
 */
export function setBatch(
  cells: i32,
  skippedAt: usize,
  codedAt: usize,
  codedColumns: i32,
  numericAt: usize,
  numericColumns: i32,
  rows: i32,
  valuesAt: usize,
  kindsAt: usize,
  lineStartsAt: usize,
  irregularAt: usize,
  watches: bool,
): void {
  width = cells;
  skipped = skippedAt;
  coded = codedAt;
  codedCount = codedColumns;
  numeric = numericAt;
  numericCount = numericColumns;
  capacity = rows;
  cellValues = valuesAt;
  cellKinds = kindsAt;
  lineStarts = lineStartsAt;
  irregular = irregularAt;
  watchesText = watches;
}

/** The start of a cell's text in the low half, and its end in the high one, without its quotes. */
function spanOf(line: usize, cell: i32): u64 {
  const start = cell == 0 ? line : load<usize>(at4(ends, cell - 1)) + 1;
  const quoted = usize(byteAt(start) == QUOTE);
  return u64(start + quoted) | (u64(load<usize>(at4(ends, cell)) - quoted) << 32);
}

/** "NA", "NaN", "nan", "null" and "#N/A", which R, Python and Excel write too often to leave to JavaScript. */
function isUsualMissing(span: u64): bool {
  const length = u32(span >> 32) - u32(span);
  if (length - 2 > 2) return false;
  const word = load<u32>(usize(span)) & (u32(-1) >> (32 - 8 * length));
  const isNan = word == 0x4e614e || word == 0x6e616e;
  const isNa = word == 0x414e || word == 0x412f4e23;
  return isNa || isNan || word == 0x6c6c756e;
}

function isOnlyNumbers(count: i32): bool {
  let hasNumber = false;
  for (let cell = 0; cell < count; cell++) {
    const kind = byteAt(kinds + usize(cell));
    if (kind == CELL_OTHER) return false;
    if (kind != CELL_EMPTY) hasNumber = true;
  }
  return hasNumber;
}

/** Stores a line's values. For a cell that is no plain number, it stores the span of its text instead. */
function storeValues(line: usize, count: i32, row: i32): void {
  for (let i = 0, place = row; i < numericCount; i++, place += capacity) {
    const cell = load<i32>(at4(numeric, i));
    let kind = cell < count ? byteAt(kinds + usize(cell)) : CELL_EMPTY;
    let bits = load<u64>(at(values, cell));
    if (kind == CELL_OTHER) {
      bits = inline.always(spanOf(line, cell));
      if (inline.always(isUsualMissing(bits))) kind = CELL_EMPTY;
    }
    store<u64>(at(cellValues, place), bits);
    store<u8>(cellKinds + usize(place), u8(kind));
  }
}

function storeCodes(line: usize, count: i32, row: i32): void {
  for (let column = coded; column < coded + usize(codedCount) * 12; column += 12) {
    let code = NULL_CODE;
    if (count == width) {
      const span = inline.always(spanOf(line, load<i32>(column)));
      code = inline.always(intern(load<usize>(column, 4), usize(span), i32(span >> 32) - i32(span)));
    }
    store<i32>(at4(load<usize>(column, 8), row), code);
  }
}

/**
 * Reads lines into the rows from `firstRow` up to `mostRows`, and returns the count of rows then. It stops at a line
 * that has no break before `end`, that holds a zero byte, or that it gives up on.
 */
export function readLines(from: usize, end: usize, firstRow: i32, mostRows: i32): i32 {
  let line = from;
  let row = firstRow;
  for (; row < mostRows; row++) {
    const last = inline.always(lineEnd(line, end));
    if (last >= end || byteAt(last) == 0) break;
    const count = splitLine(line, last, skipped, width);
    if (count < 0) break;
    store<usize>(at4(lineStarts, row), line);
    store<u8>(irregular + usize(row), u8(count != width || (watchesText && !isOnlyNumbers(count))));
    inline.always(storeCodes(line, count, row));
    inline.always(storeValues(line, count, row));
    line = inline.always(afterBreak(last));
  }
  stopped = line;
  return row;
}

/** The address of the first line that `readLines` left. */
export function stoppedAt(): usize {
  return stopped;
}
