/** Huffman-coded literals (RFC 8878, 4.2). Returns hardly repeat, so nearly all of their bytes come through here. */
import { bitsAt, firstPosition, highestBit } from "./bits";
import { accuracyOf, bitsOf, follow, readTable, stateOf, symbolOf, TABLE_BYTES } from "./fse";

const LONGEST_CODE = 11;
/** For each value of the next 11 bits: the length of its code, and its symbol. */
const LENGTHS = memory.data((1 << LONGEST_CODE) + 16, 16);
const SYMBOLS = memory.data((1 << LONGEST_CODE) + 16, 16);
const WEIGHTS = memory.data(260);
const WEIGHT_TABLE = memory.data(TABLE_BYTES);
/** The symbols in the order of their weights, and where those of each weight go next. */
const BY_WEIGHT = memory.data(260);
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

/** Afterwards each of `STARTS` is where its weight ends. */
function sortByWeight(symbols: i32): void {
  memory.fill(STARTS, 0, 2 * 16);
  for (let symbol = 0; symbol < symbols; symbol++) {
    const after = STARTS + usize(2 * weightOf(symbol) + 2);
    store<u16>(after, load<u16>(after) + 1);
  }
  for (let start = STARTS + 2; start < STARTS + 2 * 16; start += 2)
    store<u16>(start, load<u16>(start) + load<u16>(start - 2));
  for (let symbol = 0; symbol < symbols; symbol++) {
    const start = STARTS + usize(2 * weightOf(symbol));
    store<u8>(BY_WEIGHT + usize(load<u16>(start)), u8(symbol));
    store<u16>(start, load<u16>(start) + 1);
  }
}

/** Builds the tables from the weights of all symbols but the last, whose weight is whatever fills them. */
function buildCodes(given: i32): bool {
  let parts = 0;
  for (let symbol = 0; symbol < given; symbol++) parts += partsOf(symbol);
  const longest = highestBit(parts) + 1;
  const rest = (1 << longest) - parts;
  if (parts == 0 || longest > LONGEST_CODE || popcnt(rest) != 1) return false;
  store<u8>(WEIGHTS + usize(given), u8(highestBit(rest) + 1));

  sortByWeight(given + 1);

  // Fills the tables from their start, so that what one symbol writes too much is overwritten by the next.
  let next: usize = 0;
  for (let place = load<u16>(STARTS); i32(place) <= given; place++) {
    const symbol = i32(load<u8>(BY_WEIGHT + usize(place)));
    const length = longest + 1 - weightOf(symbol);
    const end = next + (usize(1) << usize(LONGEST_CODE - length));
    for (; next < end; next += 16) {
      v128.store(next, i8x16.splat(i8(length)), LENGTHS);
      v128.store(next, i8x16.splat(i8(symbol)), SYMBOLS);
    }
    next = end;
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

/** Writes the symbol at the top of a word, and returns the length of its code. */
function decodeOne(word: u64, into: usize): u64 {
  const bits = usize(word >> (64 - LONGEST_CODE));
  store<u8>(into, load<u8>(bits, SYMBOLS));
  return u64(load<u8>(bits, LENGTHS));
}

/** Decodes up to `full`, and returns whether that used the bits down to `floor` exactly. */
function finish(base: usize, start: i32, floor: i32, into: usize, full: usize): bool {
  let position = start;
  for (let out = into; out < full && position >= floor; out++)
    position -= i32(decodeOne(wordBelow(base, position), out));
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
    // Five codes fit one word. Its lowest bit is a marker, whose place then tells how many bits they took.
    let wordA = wordBelow(base, a) | 1;
    let wordB = wordBelow(base, b) | 1;
    let wordC = wordBelow(base, c) | 1;
    let wordD = wordBelow(base, d) | 1;
    for (let next = out; next < out + 5; next++) {
      wordA <<= decodeOne(wordA, next);
      wordB <<= decodeOne(wordB, next + quarter);
      wordC <<= decodeOne(wordC, next + 2 * quarter);
      wordD <<= decodeOne(wordD, next + 3 * quarter);
    }
    a -= i32(ctz(wordA));
    b -= i32(ctz(wordB));
    c -= i32(ctz(wordC));
    d -= i32(ctz(wordD));
  }
  const firstHalf =
    finish(base, a, 0, out, into + quarter) && finish(base, b, 8 * second, out + quarter, into + 2 * quarter);
  return (
    firstHalf &&
    finish(base, c, 8 * third, out + 2 * quarter, into + 3 * quarter) &&
    finish(base, d, 8 * fourth, out + 3 * quarter, into + size)
  );
}
