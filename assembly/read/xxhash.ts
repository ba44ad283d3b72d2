/** The checksums of LZ4 frames (XXH32) and of Zstandard (XXH64), with a seed of 0. Four lanes hide the multiplications' latency. */

const P1: u32 = 0x9e3779b1;
const P2: u32 = 0x85ebca77;
const P3: u32 = 0xc2b2ae3d;
const P4: u32 = 0x27d4eb2f;
const P5: u32 = 0x165667b1;

function mix32(lane: u32, word: u32): u32 {
  return rotl<u32>(lane + word * P2, 13) * P1;
}

export function xxh32(from: usize, length: usize): u32 {
  const end = from + length;
  let next = from;
  let hash = P5;
  if (length >= 16) {
    let a = P1 + P2;
    let b = P2;
    let c: u32 = 0;
    let d: u32 = 0 - P1;
    for (; end - next >= 16; next += 16) {
      a = mix32(a, load<u32>(next));
      b = mix32(b, load<u32>(next, 4));
      c = mix32(c, load<u32>(next, 8));
      d = mix32(d, load<u32>(next, 12));
    }
    hash = rotl<u32>(a, 1) + rotl<u32>(b, 7) + rotl<u32>(c, 12) + rotl<u32>(d, 18);
  }
  hash += u32(length);
  for (; end - next >= 4; next += 4) hash = rotl<u32>(hash + load<u32>(next) * P3, 17) * P4;
  for (; next < end; next++) hash = rotl<u32>(hash + u32(load<u8>(next)) * P5, 11) * P1;
  hash = (hash ^ (hash >> 15)) * P2;
  hash = (hash ^ (hash >> 13)) * P3;
  return hash ^ (hash >> 16);
}

const Q1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const Q2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const Q3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const Q4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const Q5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

function mix64(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * Q2, 31) * Q1;
}

function merge(hash: u64, lane: u64): u64 {
  return (hash ^ mix64(0, lane)) * Q1 + Q4;
}

export function xxh64(from: usize, length: usize): u64 {
  const end = from + length;
  let next = from;
  let hash = Q5;
  if (length >= 32) {
    let a = Q1 + Q2;
    let b = Q2;
    let c: u64 = 0;
    let d: u64 = 0 - Q1;
    for (; end - next >= 32; next += 32) {
      a = mix64(a, load<u64>(next));
      b = mix64(b, load<u64>(next, 8));
      c = mix64(c, load<u64>(next, 16));
      d = mix64(d, load<u64>(next, 24));
    }
    hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
    hash = merge(merge(merge(merge(hash, a), b), c), d);
  }
  hash += u64(length);
  for (; end - next >= 8; next += 8) hash = rotl<u64>(hash ^ mix64(0, load<u64>(next)), 27) * Q1 + Q4;
  for (; end - next >= 4; next += 4) hash = rotl<u64>(hash ^ (u64(load<u32>(next)) * Q1), 23) * Q2 + Q3;
  for (; next < end; next++) hash = rotl<u64>(hash ^ (u64(load<u8>(next)) * Q5), 11) * Q1;
  hash = (hash ^ (hash >> 33)) * Q2;
  hash = (hash ^ (hash >> 29)) * Q3;
  return hash ^ (hash >> 32);
}
