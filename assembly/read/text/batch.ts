/** Lines of delimited text into a batch of columns: codes for dates and names, and doubles for values. */
import { CELL_EMPTY, CELL_OTHER, NULL_CODE } from "../../../src/kernel/constants";
import { at } from "../../vector";
import { intern } from "../dictionary";
import { at4 } from "../heap";
import { afterBreak, endOfCell, findCells, findUnquotedCells, lineEnd, textEnd, textStart } from "./line";
import { byteAt, readCell } from "./number";

let width: i32 = 0;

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

/** "NA", "NaN", "nan", "null" and "#N/A", which R, Python and Excel write too often to leave to JavaScript. */
function isUsualMissing(start: usize, end: usize): bool {
  const length = u32(end - start);
  if (length - 2 > 2) return false;
  const word = load<u32>(start) & (u32(-1) >> (32 - 8 * length));
  const isNan = word == 0x4e614e || word == 0x6e616e;
  const isNa = word == 0x414e || word == 0x412f4e23;
  return isNa || isNan || word == 0x6c6c756e;
}

const UNWANTED = memory.data(8);

function isOnlyNumbers(line: usize, count: i32): bool {
  let hasNumber = false;
  for (let cell = 0; cell < count; cell++) {
    const start = textStart(line, cell);
    const kind = readCell(start, textEnd(line, cell), UNWANTED);
    if (kind == CELL_OTHER) return false;
    if (kind != CELL_EMPTY) hasNumber = true;
  }
  return hasNumber;
}

/** In the place of each value, stores the start and the end of its text. */
function storeSpans(line: usize, count: i32, row: i32): void {
  for (let i = 0, place = row; i < numericCount; i++, place += capacity) {
    const cell = load<i32>(at4(numeric, i));
    store<usize>(at(cellValues, place), cell < count ? inline.always(textStart(line, cell)) : 0);
    store<usize>(at(cellValues, place), cell < count ? inline.always(textEnd(line, cell)) : 0, 4);
  }
}

/**
 * Turns the spans at some places into values, and leaves those that are no plain number. In a loop of their own, the
 * processor works on several at once.
 */
function readSpans(from: i32, to: i32): void {
  for (let place = from; place < to; place++) {
    const start = load<usize>(at(cellValues, place));
    const end = load<usize>(at(cellValues, place), 4);
    const kind = inline.always(readCell(start, end, at(cellValues, place)));
    store<u8>(cellKinds + usize(place), u8(kind == CELL_OTHER && isUsualMissing(start, end) ? CELL_EMPTY : kind));
  }
}

function storeCodes(line: usize, count: i32, row: i32): void {
  for (let column = coded; column < coded + usize(codedCount) * 12; column += 12) {
    let code = NULL_CODE;
    if (count == width) {
      const start = inline.always(textStart(line, load<i32>(column)));
      const length = i32(inline.always(textEnd(line, load<i32>(column))) - start);
      code = inline.always(intern(load<usize>(column, 4), start, length));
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
    let count = inline.always(findUnquotedCells(line, end));
    const last = count < 0 ? lineEnd(line, end) : endOfCell(count - 1);
    if (last >= end || byteAt(last) == 0) break;
    if (count < 0) count = findCells(line, last);
    if (count < 0) break;
    store<usize>(at4(lineStarts, row), line);
    store<u8>(irregular + usize(row), u8(count != width || (watchesText && !isOnlyNumbers(line, count))));
    inline.always(storeCodes(line, count, row));
    inline.always(storeSpans(line, count, row));
    line = inline.always(afterBreak(last));
  }
  for (let i = 0; i < numericCount; i++) readSpans(i * capacity + firstRow, i * capacity + row);
  stopped = line;
  return row;
}

/** The address of the first line that `readLines` left. */
export function stoppedAt(): usize {
  return stopped;
}
