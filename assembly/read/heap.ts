/** Memory for one read. Nothing is freed: the whole instance is dropped when the read ends. */

/** Bytes around each block that a loop may read, and after it, overwrite. */
const SLACK: u64 = 64;

let end: u64 = 65536;

/** Grows the memory by at least a quarter, since each growth may start a garbage collection. */
function grow(pages: i32): bool {
  return memory.grow(max(pages, memory.size() >> 2)) >= 0 || memory.grow(pages) >= 0;
}

/** Zeroed memory, or 0 if there is none. It may grow the memory, which detaches JavaScript's views. */
export function allocate(bytes: f64): usize {
  const start = end + SLACK;
  const next = (start + u64(bytes) + SLACK + 63) & ~63;
  const lacking = i64((next + 65535) >> 16) - i64(memory.size());
  if (next >> 32 != 0 || (lacking > 0 && !grow(i32(lacking)))) return 0;
  end = next;
  return usize(start);
}

export function at4(base: usize, index: i32): usize {
  return base + (usize(index) << 2);
}
