/**
 * The fast lane for delimited text: finds the cells of one line. It gives up on a line with any but the simplest quotes,
 * which the reader's CSV parser handles.
 */
import { at } from "../../vector";
import { at4 } from "../heap";
import { byteAt, readCell } from "./number";

const LINE_FEED = 10;
const RETURN = 13;
const QUOTE = 34;

let delimiter: i32 = 0;
let ends: usize = 0;
let mostCells: i32 = 0;

/** Each cell of a line gets the 32-bit address of its end in `endsAt`. */
export function setDialect(separator: i32, endsAt: usize, cells: i32): void {
  delimiter = separator;
  ends = endsAt;
  mostCells = cells;
}

function equalTo(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

/** All bits set for each line break or zero byte. */
function breaksIn(bytes: v128): v128 {
  return v128.or(v128.or(equalTo(bytes, LINE_FEED), equalTo(bytes, RETURN)), equalTo(bytes, 0));
}

/** The address of the first line break or zero byte, or `end`. It may read 15 bytes past `end`. */
export function lineEnd(start: usize, end: usize): usize {
  for (let next = start; next < end; next += 16) {
    const found = i8x16.bitmask(breaksIn(v128.load(next)));
    if (found != 0) return min(next + usize(ctz(found)), end);
  }
  return end;
}

/** Whether no byte is above 127. It may read 15 bytes too many, and then say no. */
export function isAscii(start: usize, length: usize): bool {
  let all = i8x16.splat(0);
  for (let done: usize = 0; done < length; done += 16) all = v128.or(all, v128.load(start + done));
  return i8x16.bitmask(all) == 0;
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
    const found = i8x16.bitmask(equalTo(v128.load(next), byte));
    if (found != 0) return min(next + usize(ctz(found)), end);
  }
  return end;
}

export function endOfCell(cell: i32): usize {
  return load<usize>(at4(ends, cell));
}

function startOfCell(line: usize, cell: i32): usize {
  return cell == 0 ? line : endOfCell(cell - 1) + 1;
}

/** Where a cell's text starts, after any quote. */
export function textStart(line: usize, cell: i32): usize {
  const start = startOfCell(line, cell);
  return start + usize(byteAt(start) == QUOTE);
}

export function textEnd(line: usize, cell: i32): usize {
  return endOfCell(cell) - usize(byteAt(startOfCell(line, cell)) == QUOTE);
}

/** Finds the ends of a line's cells. Returns their count, or −1 to give up. The byte at `end` must be a line break. */
export function findCells(start: usize, end: usize): i32 {
  let next = start;
  for (let cell = 0; cell < mostCells; cell++) {
    const quoted = byteAt(next) == QUOTE;
    next = inline.always(find(quoted ? QUOTE : delimiter, next + usize(quoted), end));
    if (quoted) {
      // The closing quote must be there, and must end the cell.
      if (next++ == end || (next < end && byteAt(next) != delimiter)) return -1;
    }
    store<usize>(at4(ends, cell), next);
    if (next++ >= end) return cell + 1;
  }
  return -1;
}

/** A bit for each of 32 bytes that is a delimiter, and 32 bits higher, for each that is a quote or ends a line. */
function marksAt(address: usize): u64 {
  const first = v128.load(address);
  const second = v128.load(address, 16);
  const delimiters = i8x16.bitmask(equalTo(first, delimiter)) | (i8x16.bitmask(equalTo(second, delimiter)) << 16);
  const firstStops = i8x16.bitmask(v128.or(breaksIn(first), equalTo(first, QUOTE)));
  const secondStops = i8x16.bitmask(v128.or(breaksIn(second), equalTo(second, QUOTE)));
  return u64(u32(delimiters)) | (u64(firstStops | (secondStops << 16)) << 32);
}

/**
 * The same as `findCells` for a line without quotes, whose end it finds on the way. No cell waits for the one before it,
 * which makes it several times as quick. It gives up at a quote, and at `limit`.
 */
export function findUnquotedCells(start: usize, limit: usize): i32 {
  let cell = 0;
  for (let next = start; next < limit && cell + 64 < mostCells; next += 64) {
    const lower = inline.always(marksAt(next));
    const upper = inline.always(marksAt(next + 32));
    const stops = (lower >> 32) | ((upper >> 32) << 32);
    const beforeStop = (stops - 1) & ~stops;
    for (let left = (u64(u32(lower)) | (upper << 32)) & beforeStop; left != 0; left &= left - 1)
      store<usize>(at4(ends, cell++), next + usize(ctz(left)));
    if (stops == 0) continue;
    const last = next + usize(ctz(stops));
    store<usize>(at4(ends, cell), last);
    return last < limit && byteAt(last) != QUOTE ? cell + 1 : -1;
  }
  return -1;
}

/** The same as `findCells`, and each cell also gets a double in `values` and a byte in `kinds`. */
export function splitLine(line: usize, end: usize, values: usize, kinds: usize): i32 {
  const count = findCells(line, end);
  for (let cell = 0; cell < count; cell++) {
    const start = textStart(line, cell);
    store<u8>(kinds + usize(cell), u8(readCell(start, textEnd(line, cell), at(values, cell))));
  }
  return count;
}
