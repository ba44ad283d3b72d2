/** The parts of a zip archive. SheetJS checks neither their sizes nor their checksums, so it gets them from here. */

import type { Heap } from "../../../kernel/read.js";
import { sumOf } from "../../../lists.js";
import { checkLimit, encrypted } from "../../problems.js";
import { inflate } from "../inflate.js";

interface Entry {
  name: string;
  flags: number;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** In a 32-bit field, this says that the value lies in the entry's Zip64 extension. */
const ELSEWHERE = 0xffffffff;
const STORED = 0;

function entriesOf(bytes: Uint8Array): Entry[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const word = (at: number): number => view.getUint32(at, true);
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (end >= 0 && word(end) !== END) end--;
  if (end < 0) throw new Error("its directory is missing");
  const end64 = end >= 20 && word(end - 20) === END_64_LOCATOR ? long(end - 12) : undefined;
  const count = end64 === undefined ? short(end + 10) : long(end64 + 32);

  const entries: Entry[] = [];
  for (let at = end64 === undefined ? word(end + 16) : long(end64 + 48); entries.length < count; ) {
    if (word(at) !== DIRECTORY_ENTRY) throw new Error("its directory is broken");
    const extensions = at + 46 + short(at + 28);
    const extensionsEnd = extensions + short(at + 30);
    let wide = extensions;
    while (wide + 4 <= extensionsEnd && short(wide) !== 1) wide += 4 + short(wide + 2);
    let taken = 0;
    const [size, packedSize, offset] = [24, 20, 42].map((field) =>
      word(at + field) === ELSEWHERE ? long(wide + 4 + 8 * taken++) : word(at + field),
    );
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extensions)).replaceAll("\\", "/");
    entries.push({
      name,
      flags: short(at + 8),
      method: short(at + 10),
      checksum: word(at + 16),
      size,
      packedSize,
      offset,
    });
    at = extensionsEnd + short(at + 32);
  }
  return entries;
}

/** The parts whose names match `wanted`. */
export function unzip(heap: Heap, bytes: Uint8Array, wanted: RegExp): Map<string, Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = entriesOf(bytes).filter(({ name }) => wanted.test(name));
  const total = sumOf(entries, ({ size }) => size);
  checkLimit("workbookBytes", total, "bytes once unpacked");
  const parts = entries.map(({ name, flags, method, checksum, size, packedSize, offset }): [string, Uint8Array] => {
    if (flags & 1) throw encrypted("zip");
    const start = offset + 30 + view.getUint16(offset + 26, true) + view.getUint16(offset + 28, true);
    const packed = bytes.subarray(start, start + packedSize);
    const part = method === STORED ? packed : inflate("raw", packed, size);
    if (heap.kernel.crc32(heap.put("text", part), part.length) >>> 0 !== checksum)
      throw new Error("a part fails its checksum");
    return [name, part];
  });
  return new Map(parts);
}
