/** Huffman-coded literals (RFC 8878, 4.2). Returns hardly repeat, so nearly all of their bytes come through here. */
import { bitsAt, firstPosition, highestBit } from "./bits";
import { accuracyOf, bitsOf, follow, readTable, stateOf, symbolOf, TABLE_BYTES } from "./fse";

const LONGEST_CODE = 11;
/** For each value of the next 11 bits: the length of its code in the low byte, and its symbol in the high one. */
const CODES = memory.data(2 << LONGEST_CODE, 16);
const WEIGHTS = memory.data(260);
const WEIGHT_TABLE = memory.data(TABLE_BYTES);
/** Where the codes of each weight go next. */
const STARTS = memory.data(2 * 16);

/** Two states take turns until the stream runs dry. Returns the count of weights, or 0. */
function readCodedWeights(from: usize, end: usize): i32 {
  const stream = readTable(WEIGHT_TABLE, from, end, 13, 6);
  if (stream == 0) return 0;
  const accuracy = accuracyOf(WEIGHT_TABLE);
  let position = firstPosition(stream, i32(end - stream)) - 2 * accuracy;
  if (position < 0) return 0;
  let current = stateOf(WEIGHT_TABLE, bitsAt(stream, position + accuracy, accuracy));
  let waiting = stateOf(WEIGHT_TABLE, bitsAt(stream, position, accuracy));
  for (let count = 0; count < 254; count++) {
    store<u8>(WEIGHTS + usize(count), u8(symbolOf(current)));
    position -= bitsOf(current);
    if (position < 0) {
      store<u8>(WEIGHTS + usize(count), u8(symbolOf(waiting)), 1);
      return count + 2;
    }
    const next = follow(WEIGHT_TABLE, current, stream, position);
    current = waiting;
    waiting = next;
  }
  return 0;
}

function weightOf(symbol: i32): i32 {
  return i32(load<u8>(WEIGHTS + usize(symbol)));
}

/** A symbol of weight w takes 2^(w − 1) parts of the table. */
function partsOf(symbol: i32): i32 {
  return (1 << weightOf(symbol)) >> 1;
}

/** The last symbol's weight is whatever fills it. */
function buildCodes(given: i32): bool {
  let parts = 0;
  for (let symbol = 0; symbol < given; symbol++) parts += partsOf(symbol);
  const longest = highestBit(parts) + 1;
  const rest = (1 << longest) - parts;
  if (parts == 0 || longest > LONGEST_CODE || popcnt(rest) != 1) return false;
  store<u8>(WEIGHTS + usize(given), u8(highestBit(rest) + 1));

  const scale = LONGEST_CODE - longest;
  memory.fill(STARTS, 0, 2 * 16);
  for (let symbol = 0; symbol <= given; symbol++) {
    const after = STARTS + usize(2 * weightOf(symbol) + 2);
    store<u16>(after, load<u16>(after) + u16(partsOf(symbol) << scale));
  }
  for (let start = STARTS + 2; start < STARTS + 2 * 16; start += 2)
    store<u16>(start, load<u16>(start) + load<u16>(start - 2));
  for (let symbol = 0; symbol <= given; symbol++) {
    const weight = weightOf(symbol);
    const start = usize(load<u16>(STARTS + usize(2 * weight)));
    const end = start + usize(partsOf(symbol) << scale);
    for (let i = start; i < end; i++) store<u16>(CODES + 2 * i, u16((symbol << 8) | (longest + 1 - weight)));
    store<u16>(STARTS + usize(2 * weight), u16(end));
  }
  return true;
}

/** Reads the description of a code. Returns the address after it, or 0 if it is damaged. */
export function readCodes(from: usize, end: usize): usize {
  const header = i32(load<u8>(from));
  const isPlain = header >= 128;
  const after = from + 1 + usize(isPlain ? (header - 126) >> 1 : header);
  if (after > end) return 0;
  const given = isPlain ? header - 127 : readCodedWeights(from + 1, after);
  for (let i = 0; isPlain && i < given; i++) {
    store<u8>(WEIGHTS + usize(i), (load<u8>(from + usize(i >> 1), 1) >> (i & 1 ? 0 : 4)) & 15);
  }
  return buildCodes(given) ? after : 0;
}

/** At least 57 bits below `position`, at the top of a word. */
function wordBelow(base: usize, position: i32): u64 {
  return load<u64>(base + usize((position - 57) >> 3)) << u64(-position & 7);
}

function codeOf(word: u64): u64 {
  return u64(load<u16>(usize(word >> (64 - LONGEST_CODE)) << 1, CODES));
}

/** Five codes fit one word. A shift uses only its count's low six bits, so it takes a whole entry as it is. */
function decodeFive(base: usize, position: i32, into: usize): i32 {
  let word = wordBelow(base, position);
  const a = codeOf(word);
  word <<= a;
  const b = codeOf(word);
  word <<= b;
  const c = codeOf(word);
  word <<= c;
  const d = codeOf(word);
  const e = codeOf(word << d);
  store<u8>(into, u8(a >> 8), 0);
  store<u8>(into, u8(b >> 8), 1);
  store<u8>(into, u8(c >> 8), 2);
  store<u8>(into, u8(d >> 8), 3);
  store<u8>(into, u8(e >> 8), 4);
  return position - (i32(a + b + c + d + e) & 255);
}

/** Decodes up to `full`, and returns whether that used the bits down to `floor` exactly. */
function finish(base: usize, start: i32, floor: i32, into: usize, full: usize): bool {
  let position = start;
  for (let out = into; out < full && position >= floor; out++) {
    const code = codeOf(wordBelow(base, position));
    store<u8>(out, u8(code >> 8));
    position -= i32(code) & 255;
  }
  return position == floor;
}

export function decodeOneStream(from: usize, end: usize, into: usize, size: usize): bool {
  return finish(from, firstPosition(from, i32(end - from)), 0, into, into + size);
}

/** Each code waits for the one before it. Taking the four streams in turn lets the processor overlap those waits. */
export function decodeFourStreams(from: usize, end: usize, into: usize, size: usize): bool {
  const base = from + 6;
  const second = i32(load<u16>(from));
  const third = second + i32(load<u16>(from, 2));
  const fourth = third + i32(load<u16>(from, 4));
  const quarter = (size + 3) >> 2;
  if (fourth >= i32(end - base) || quarter * 3 > size) return false;

  let a = firstPosition(base, second);
  let b = firstPosition(base + usize(second), third - second) + 8 * second;
  let c = firstPosition(base + usize(third), fourth - third) + 8 * third;
  let d = firstPosition(base + usize(fourth), i32(end - base) - fourth) + 8 * fourth;
  let out = into;
  for (const last = into + size - 3 * quarter; out + 5 <= last && (a | b | c | d) >= 0; out += 5) {
    a = inline.always(decodeFive(base, a, out));
    b = inline.always(decodeFive(base, b, out + quarter));
    c = inline.always(decodeFive(base, c, out + 2 * quarter));
    d = inline.always(decodeFive(base, d, out + 3 * quarter));
  }
  const firstHalf =
    finish(base, a, 0, out, into + quarter) && finish(base, b, 8 * second, out + quarter, into + 2 * quarter);
  return (
    firstHalf &&
    finish(base, c, 8 * third, out + 2 * quarter, into + 3 * quarter) &&
    finish(base, d, 8 * fourth, out + 3 * quarter, into + size)
  );
}
