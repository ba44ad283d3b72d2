/** A block's sequences (RFC 8878, 3.1.1.3.2): each copies some literals, and then some earlier output. */
import { copyLiteral, copyMatch } from "../copy";
import { at4 } from "../heap";
import { bitsAt, firstPosition } from "./bits";
import {
  accuracyOf,
  bitsOf,
  buildConstant,
  buildTable,
  follow,
  readTable,
  stateOf,
  symbolOf,
  TABLE_BYTES,
} from "./fse";

const LITERAL_TABLE = memory.data(TABLE_BYTES);
const OFFSET_TABLE = memory.data(TABLE_BYTES);
const MATCH_TABLE = memory.data(TABLE_BYTES);

// The format's default shares of each code.
const LITERAL_SHARES = memory.data<i16>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const OFFSET_SHARES = memory.data<i16>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const MATCH_SHARES = memory.data<i16>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

// The further bits of each length code. The ranges of the codes follow one another.
const LITERAL_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const MATCH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const LITERAL_BASES = memory.data(4 * 36);
const MATCH_BASES = memory.data(4 * 53);

/** The three latest distances, which last from block to block. */
const RECENT = memory.data(12);

function fillBases(bases: usize, bits: usize, codes: i32, least: i32): void {
  for (let code = 0, base = least; code < codes; base += 1 << i32(load<u8>(bits + usize(code++)))) {
    store<i32>(at4(bases, code), base);
  }
}

export function startFrame(): void {
  fillBases(LITERAL_BASES, LITERAL_BITS, 36, 0);
  fillBases(MATCH_BASES, MATCH_BITS, 53, 3);
  store<u32>(RECENT, 1, 0);
  store<u32>(RECENT, 4, 4);
  store<u32>(RECENT, 8, 8);
  store<i32>(LITERAL_TABLE, -1);
  store<i32>(OFFSET_TABLE, -1);
  store<i32>(MATCH_TABLE, -1);
}

/** The modes are: the default shares, one code alone, a description, and the previous block's table. */
function chooseTable(table: usize, mode: i32, from: usize, end: usize, shares: usize, codes: i32): usize {
  const isOffsets = table == OFFSET_TABLE;
  if (from == 0) return 0;
  if (mode == 0) buildTable(table, shares, isOffsets ? 29 : codes, isOffsets ? 5 : 6);
  if (mode == 1) {
    if (from >= end || i32(load<u8>(from)) >= codes) return 0;
    buildConstant(table, load<u8>(from));
    return from + 1;
  }
  if (mode == 2) return readTable(table, from, end, codes, isOffsets ? 8 : 9);
  return accuracyOf(table) < 0 ? 0 : from;
}

/** Values up to 3 pick a recent distance, shifted by one where there are no literals. */
function distanceOf(value: u32, literals: usize): usize {
  const pick = value > 3 ? 4 : value - u32(literals != 0);
  const latest = load<u32>(RECENT);
  if (pick == 0) return usize(latest);
  const unlisted = pick == 4 ? value - 3 : latest - 1;
  const distance = pick > 2 ? unlisted : load<u32>(at4(RECENT, i32(pick)));
  if (pick > 1) store<u32>(RECENT, load<u32>(RECENT, 4), 8);
  store<u32>(RECENT, latest, 4);
  store<u32>(RECENT, distance);
  return usize(distance);
}

/**
 * Runs the sequences between `from` and `end`, and appends the literals that are left. The frame's output runs from
 * `origin` to `full`. Returns the address after what it wrote, or 0 for damage.
 */
export function runSequences(
  from: usize,
  end: usize,
  literalsAt: usize,
  literalsEnd: usize,
  origin: usize,
  into: usize,
  full: usize,
): usize {
  let stream = from + 1;
  let count = i32(load<u8>(from));
  if (count == 255) {
    count = i32(load<u16>(stream)) + 0x7f00;
    stream += 2;
  } else if (count >= 128) {
    count = ((count - 128) << 8) + i32(load<u8>(stream++));
  }
  let literal = literalsAt;
  let out = into;

  if (count > 0) {
    const modes = i32(load<u8>(stream++));
    stream = chooseTable(LITERAL_TABLE, modes >> 6, stream, end, LITERAL_SHARES, 36);
    stream = chooseTable(OFFSET_TABLE, (modes >> 4) & 3, stream, end, OFFSET_SHARES, 32);
    stream = chooseTable(MATCH_TABLE, (modes >> 2) & 3, stream, end, MATCH_SHARES, 53);
    if (stream == 0 || stream >= end) return 0;
    let position = firstPosition(stream, i32(end - stream)) - accuracyOf(LITERAL_TABLE);
    let literalState = stateOf(LITERAL_TABLE, bitsAt(stream, position, accuracyOf(LITERAL_TABLE)));
    position -= accuracyOf(OFFSET_TABLE);
    let offsetState = stateOf(OFFSET_TABLE, bitsAt(stream, position, accuracyOf(OFFSET_TABLE)));
    position -= accuracyOf(MATCH_TABLE);
    let matchState = stateOf(MATCH_TABLE, bitsAt(stream, position, accuracyOf(MATCH_TABLE)));

    for (; position >= 0; ) {
      const offsetBits = symbolOf(offsetState);
      const matchBits = i32(load<u8>(MATCH_BITS + usize(symbolOf(matchState))));
      const literalBits = i32(load<u8>(LITERAL_BITS + usize(symbolOf(literalState))));
      position -= offsetBits;
      const offset = (u32(1) << offsetBits) + bitsAt(stream, position, offsetBits);
      position -= matchBits;
      const length = usize(load<u32>(at4(MATCH_BASES, symbolOf(matchState))) + bitsAt(stream, position, matchBits));
      position -= literalBits;
      const literals = usize(
        load<u32>(at4(LITERAL_BASES, symbolOf(literalState))) + bitsAt(stream, position, literalBits),
      );
      const distance = inline.always(distanceOf(offset, literals));

      if (literals > literalsEnd - literal || literals + length > full - out) return 0;
      inline.always(copyLiteral(out, literal, literals));
      literal += literals;
      out += literals;
      if (distance - 1 >= out - origin) return 0;
      inline.always(copyMatch(out, distance, length));
      out += length;

      if (--count == 0) break;
      position -= bitsOf(literalState);
      literalState = inline.always(follow(LITERAL_TABLE, literalState, stream, position));
      position -= bitsOf(matchState);
      matchState = inline.always(follow(MATCH_TABLE, matchState, stream, position));
      position -= bitsOf(offsetState);
      offsetState = inline.always(follow(OFFSET_TABLE, offsetState, stream, position));
    }
    if (position != 0) return 0;
  } else if (stream != end) {
    return 0;
  }

  const rest = literalsEnd - literal;
  if (rest > full - out) return 0;
  memory.copy(out, literal, rest);
  return out + rest;
}
