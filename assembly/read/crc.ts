/** CRC-32 as Parquet and zip use it, eight bytes a step. Table k gives the effect of a byte that k more bytes follow. */
import { at4 } from "./heap";

const TABLES = memory.data(8 * 1024);

function effect(table: i32, bytes: u64): u32 {
  return load<u32>(at4(TABLES, 256 * table + (i32(bytes) & 255)));
}

function fillTables(): void {
  for (let byte = 0; byte < 256; byte++) {
    let crc = u32(byte);
    for (let bit = 0; bit < 64; bit++) {
      crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
      if ((bit & 7) == 7) store<u32>(at4(TABLES, 256 * (bit >> 3) + byte), crc);
    }
  }
}

export function crc32(from: usize, length: usize): u32 {
  if (effect(0, 1) == 0) fillTables();
  const end = from + length;
  let crc: u32 = 0xffffffff;
  let next = from;
  for (; end - next >= 8; next += 8) {
    const word = load<u64>(next) ^ u64(crc);
    const high = effect(3, word >> 32) ^ effect(2, word >> 40) ^ effect(1, word >> 48) ^ effect(0, word >> 56);
    crc = effect(7, word) ^ effect(6, word >> 8) ^ effect(5, word >> 16) ^ effect(4, word >> 24) ^ high;
  }
  for (; next < end; next++) crc = (crc >>> 8) ^ effect(0, u64(crc ^ u32(load<u8>(next))));
  return ~crc;
}
