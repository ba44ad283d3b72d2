/** Zstandard (RFC 8878), without dictionaries. All output stays in one piece, so there is no window to manage. */
import { allocate } from "../heap";
import { xxh64 } from "../xxhash";
import { decodeFourStreams, decodeOneStream, readCodes } from "./huffman";
import { runSequences, startFrame } from "./sequences";

const MAGIC: u32 = 0xfd2fb528;
const SKIPPABLE: u32 = 0x184d2a50;
const LARGEST_BLOCK: usize = 1 << 17;
const HAS_CHECKSUM = 4;

// The kinds of block, and of literals.
const STORED = 0;
const REPEATED = 1;
const CODED = 2;

let literals: usize = 0;
let hasCodes = false;

/** Returns the address after the block's output, or 0 for damage. */
function unpackBlock(from: usize, end: usize, origin: usize, into: usize, full: usize): usize {
  const header = load<u64>(from);
  const kind = i32(header) & 3;
  const format = (i32(header) >> 2) & 3;

  if (kind == STORED || kind == REPEATED) {
    const isShort = (format & 1) == 0;
    const size = isShort ? (usize(header) >> 3) & 31 : (usize(header) >> 4) & (format == 1 ? 0xfff : 0xfffff);
    const start = from + usize(isShort ? 1 : 2 + (format >> 1));
    const after = start + (kind == STORED ? size : 1);
    if (size > LARGEST_BLOCK || after >= end) return 0;
    if (kind == REPEATED) memory.fill(literals, load<u8>(start), size);
    const first = kind == STORED ? start : literals;
    return runSequences(after, end, first, first + size, origin, into, full);
  }

  const sizeBits = u64(max(10, 6 + 4 * format));
  const mask = (usize(1) << usize(sizeBits)) - 1;
  const size = usize(header >> 4) & mask;
  let start = from + usize((4 + 2 * sizeBits) >> 3);
  const after = start + (usize(header >> (4 + sizeBits)) & mask);
  if (size > LARGEST_BLOCK || after >= end) return 0;
  // The fourth kind takes the previous block's code.
  if (kind == CODED) {
    start = readCodes(start, after);
    hasCodes = start != 0;
  }
  if (!hasCodes) return 0;
  const isSound =
    format == 0 ? decodeOneStream(start, after, literals, size) : decodeFourStreams(start, after, literals, size);
  return isSound ? runSequences(after, end, literals, literals + size, origin, into, full) : 0;
}

/** The bytes from a frame's descriptor to its first block. */
function headerBytes(descriptor: i32): usize {
  const isOneSegment = (descriptor & 32) != 0;
  const sizeBytes = descriptor >> 6 == 0 ? i32(isOneSegment) : 1 << (descriptor >> 6);
  return usize(1 + i32(!isOneSegment) + ((1 << (descriptor & 3)) >> 1) + sizeBytes);
}

/** Returns whether the frames of the input unpack to exactly `size` bytes, and match their checksums if they have any. */
export function unzstd(from: usize, length: usize, into: usize, size: usize): bool {
  if (literals == 0) literals = allocate(f64(LARGEST_BLOCK));
  const end = from + length;
  const full = into + size;
  let next = from;
  let out = into;
  while (literals != 0 && next + 8 <= end) {
    if ((load<u32>(next) & ~15) == SKIPPABLE && load<usize>(next, 4) <= end - next - 8) {
      next += 8 + load<usize>(next, 4);
      continue;
    }
    if (load<u32>(next) != MAGIC) return false;
    const descriptor = i32(load<u8>(next, 4));
    const origin = out;
    next += 4 + headerBytes(descriptor);
    hasCodes = false;
    startFrame();

    for (let isLast = false; !isLast; ) {
      const header = load<usize>(next) & 0xffffff;
      const kind = i32(header >> 1) & 3;
      const blockSize = header >> 3;
      const start = next + 3;
      isLast = (header & 1) != 0;
      next = start + (kind == REPEATED ? 1 : blockSize);
      const overflows = kind != CODED && blockSize > full - out;
      if (next > end || kind > CODED || overflows) return false;
      if (kind == STORED) memory.copy(out, start, blockSize);
      if (kind == REPEATED) memory.fill(out, load<u8>(start), blockSize);
      out = kind == CODED ? unpackBlock(start, next, origin, out, full) : out + blockSize;
      if (out == 0) return false;
    }
    if (!(descriptor & HAS_CHECKSUM)) continue;
    if (load<u32>(next) != u32(xxh64(origin, out - origin))) return false;
    next += 4;
  }
  return next == end && out == full;
}
