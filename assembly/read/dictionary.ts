/** Gives each distinct string of bytes a code, counted from 0. Equal dates and names are then equal integers. */
import { NULL_CODE } from "../../src/kernel/constants";
import { allocate, at4 } from "./heap";

// A dictionary's fields.
const COUNT = 0;
const CAPACITY = 4;
const ENTRIES = 8;
/** An open hash table of twice the capacity. A bucket holds a code plus 1. */
const BUCKETS = 12;
const LATEST = 16;
/** Where the next long key goes, and the end of that space. */
const SPARE = 20;
const SPARE_END = 24;

// An entry holds its key's first 16 bytes, padded with zeros. Only a longer key is stored elsewhere too.
const ENTRY_BYTES: usize = 24;
const LENGTH = 16;
const LONG_KEY = 20;

/** Sixteen bytes of set bits, then sixteen of clear ones. */
const MASKS = memory.data<i64>([-1, -1, 0, 0]);

function mustAllocate(bytes: usize): usize {
  const address = allocate(f64(bytes));
  if (address == 0) unreachable();
  return address;
}

function entryOf(dictionary: usize, code: i32): usize {
  return load<usize>(dictionary, ENTRIES) + usize(code) * ENTRY_BYTES;
}

export function sizeOf(dictionary: usize): i32 {
  return load<i32>(dictionary, COUNT);
}

export function entryLength(dictionary: usize, code: i32): i32 {
  return load<i32>(entryOf(dictionary, code), LENGTH);
}

export function entryAddress(dictionary: usize, code: i32): usize {
  const entry = entryOf(dictionary, code);
  return entryLength(dictionary, code) > 16 ? load<usize>(entry, LONG_KEY) : entry;
}

function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
  return product ^ (product >> 32);
}

function hashOf(head: v128, key: usize, length: i32): u32 {
  let hash = mix(mix(u64(length), i64x2.extract_lane(head, 0)), i64x2.extract_lane(head, 1));
  for (let end = length; end > 16; end -= 8) hash = mix(hash, load<u64>(key + usize(end - 8)));
  return u32(mix(hash, 0));
}

function resize(dictionary: usize, capacity: i32): void {
  const count = sizeOf(dictionary);
  // Allocates a spare entry, so that the entry after the latest can always be compared.
  const entries = mustAllocate(usize(capacity + 1) * ENTRY_BYTES);
  const buckets = mustAllocate(usize(capacity) * 8);
  memory.fill(entries, 0xff, usize(capacity + 1) * ENTRY_BYTES);
  memory.copy(entries, load<usize>(dictionary, ENTRIES), usize(count) * ENTRY_BYTES);
  store<i32>(dictionary, capacity, CAPACITY);
  store<usize>(dictionary, entries, ENTRIES);
  store<usize>(dictionary, buckets, BUCKETS);
  for (let code = 0; code < count; code++) {
    const head = v128.load(entryOf(dictionary, code));
    let bucket = i32(hashOf(head, entryAddress(dictionary, code), entryLength(dictionary, code)));
    while (load<i32>(at4(buckets, bucket & (2 * capacity - 1))) != 0) bucket++;
    store<i32>(at4(buckets, bucket & (2 * capacity - 1)), code + 1);
  }
}

export function createDictionary(): usize {
  const dictionary = mustAllocate(32);
  resize(dictionary, 64);
  return dictionary;
}

function keepLongKey(dictionary: usize, key: usize, length: usize): usize {
  let copy = load<usize>(dictionary, SPARE);
  if (copy + length > load<usize>(dictionary, SPARE_END)) {
    const room = max<usize>(length, 16384);
    copy = mustAllocate(room);
    store<usize>(dictionary, copy + room, SPARE_END);
  }
  memory.copy(copy, key, length);
  store<usize>(dictionary, copy + length, SPARE);
  return copy;
}

function hasTail(entry: usize, key: usize, length: i32): bool {
  const known = load<usize>(entry, LONG_KEY);
  for (let end = usize(length); end > 16; end -= 8)
    if (load<u64>(known + end - 8) != load<u64>(key + end - 8)) return false;
  return true;
}

function matches(entry: usize, head: v128, key: usize, length: i32): bool {
  if (v128.any_true(v128.xor(v128.load(entry), head)) || load<i32>(entry, LENGTH) != length) return false;
  return length <= 16 || inline.always(hasTail(entry, key, length));
}

function findOrAdd(dictionary: usize, head: v128, key: usize, length: i32): i32 {
  const count = sizeOf(dictionary);
  if (count == load<i32>(dictionary, CAPACITY)) resize(dictionary, 2 * count);
  const buckets = load<usize>(dictionary, BUCKETS);
  const mask = 2 * load<i32>(dictionary, CAPACITY) - 1;
  let bucket = i32(hashOf(head, key, length)) & mask;
  for (; load<i32>(at4(buckets, bucket)) != 0; bucket = (bucket + 1) & mask) {
    const code = load<i32>(at4(buckets, bucket)) - 1;
    if (inline.always(matches(entryOf(dictionary, code), head, key, length))) return code;
  }
  const entry = entryOf(dictionary, count);
  v128.store(entry, head);
  store<i32>(entry, length, LENGTH);
  if (length > 16) store<usize>(entry, keepLongKey(dictionary, key, usize(length)), LONG_KEY);
  store<i32>(at4(buckets, bucket), count + 1);
  store<i32>(dictionary, count + 1, COUNT);
  return count;
}

/** In a sorted table a key is nearly always the latest one or the one after it, so those two are tried before a hash. */
export function intern(dictionary: usize, key: usize, length: i32): i32 {
  const head = v128.and(v128.load(key), v128.load(MASKS + usize(16 - min(length, 16))));
  const latest = load<i32>(dictionary, LATEST);
  const entry = entryOf(dictionary, latest);
  if (inline.always(matches(entry, head, key, length))) return latest;
  const follows = inline.always(matches(entry + ENTRY_BYTES, head, key, length));
  const code = follows ? latest + 1 : findOrAdd(dictionary, head, key, length);
  store<i32>(dictionary, code, LATEST);
  return code;
}

// Each of the following writes `count` codes to `into`, from one way that formats lay values out.

/** The same as `intern` for keys of one word, with what it compares kept in registers. */
function internWords<T>(dictionary: usize, from: usize, count: i32, into: usize): void {
  for (let i = 0; i < count; ) {
    let code = intern(dictionary, from + usize(i) * sizeof<T>(), sizeof<T>());
    let entry = entryOf(dictionary, code);
    const last = sizeOf(dictionary) - 1;
    for (; i < count; i++) {
      const key = load<T>(from + usize(i) * sizeof<T>());
      if (key != load<T>(entry)) {
        if (code == last || key != load<T>(entry, ENTRY_BYTES)) break;
        code++;
        entry += ENTRY_BYTES;
      }
      store<i32>(at4(into, i), code);
    }
  }
}

/** All keys of the dictionary must have this `width`. */
export function internFixed(dictionary: usize, from: usize, width: i32, count: i32, into: usize): void {
  if (width == 4) internWords<u32>(dictionary, from, count, into);
  else if (width == 8) internWords<u64>(dictionary, from, count, into);
  else
    for (let i = 0; i < count; i++) {
      store<i32>(at4(into, i), inline.always(intern(dictionary, from + usize(i) * usize(width), width)));
    }
}

/** Each value follows its 32-bit length. Returns the address after the last, or 0 if one runs past `end`. */
export function internPrefixed(dictionary: usize, from: usize, end: usize, count: i32, into: usize): usize {
  let next = from;
  for (let i = 0; i < count; i++) {
    if (end - next < 4 || load<u32>(next) > u32(end - next - 4)) return 0;
    const length = load<i32>(next);
    store<i32>(at4(into, i), inline.always(intern(dictionary, next + 4, length)));
    next += 4 + usize(length);
  }
  return next;
}

/** Values lie between offsets that are `width` bytes wide. `data` holds the `size` bytes from the first offset on. */
export function internOffsets(
  dictionary: usize,
  offsets: usize,
  width: usize,
  data: usize,
  size: u32,
  count: i32,
  into: usize,
): bool {
  const origin = load<u32>(offsets);
  let start: u32 = 0;
  for (let i = 0; i < count; i++) {
    const end = load<u32>(offsets + usize(i + 1) * width) - origin;
    if (end < start || end > size) return false;
    store<i32>(at4(into, i), inline.always(intern(dictionary, data + usize(start), i32(end - start))));
    start = end;
  }
  return true;
}

/**
 * Arrow's views hold up to 12 bytes themselves, and else point into one of `buffers`: pairs of address and size.
 * A view whose bit in `validity`, if there is one, is clear may hold anything.
 */
export function internViews(
  dictionary: usize,
  views: usize,
  validity: usize,
  buffers: usize,
  bufferCount: u32,
  count: i32,
  into: usize,
): bool {
  let latest = views;
  for (let i = 0; i < count; i++) {
    if (validity != 0 && ((load<u8>(validity + usize(i >> 3)) >> u8(i & 7)) & 1) == 0) continue;
    const view = views + usize(i) * 16;
    if (view == latest + 16 && !v128.any_true(v128.xor(v128.load(view), v128.load(latest)))) {
      store<i32>(at4(into, i), load<i32>(at4(into, i - 1)));
      latest = view;
      continue;
    }
    latest = view;
    const length = load<u32>(view);
    let key = view + 4;
    if (length > 12) {
      const buffer = buffers + usize(load<u32>(view, 8)) * 8;
      const offset = load<u32>(view, 12);
      if (load<u32>(view, 8) >= bufferCount || u64(offset) + u64(length) > u64(load<u32>(buffer, 4))) return false;
      key = load<usize>(buffer) + usize(offset);
    }
    store<i32>(at4(into, i), inline.always(intern(dictionary, key, i32(length))));
  }
  return true;
}

const PAIR = memory.data(16);

/** One code for each pair of codes, such as a year and a month. `into` may be `firsts`. */
export function internPairs(dictionary: usize, firsts: usize, seconds: usize, count: i32, into: usize): void {
  for (let i = 0; i < count; i++) {
    const first = load<i32>(at4(firsts, i));
    const second = load<i32>(at4(seconds, i));
    store<i32>(PAIR, first);
    store<i32>(PAIR, second, 4);
    store<i32>(at4(into, i), (first | second) < 0 ? NULL_CODE : intern(dictionary, PAIR, 8));
  }
}
