/**
 * The streams of a compound file, which is what an .xls workbook is. SheetJS follows its chains of sectors without a
 * bound, so a damaged one would make it loop for ever.
 */
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
const STREAM = 2;
const HEADER_SECTORS = 109;
const NONE = -1;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function wordsOf(bytes: Uint8Array): number[] {
  const view = viewOf(bytes);
  return Array.from({ length: bytes.length >> 2 }, (_, i) => view.getInt32(4 * i, true));
}

/** Joins the sectors of a chain. `table` gives the sector that follows each. */
function chain(sectors: Uint8Array, sectorBytes: number, table: number[], first: number): Uint8Array {
  const numbers: number[] = [];
  for (let sector = first; sector >= 0; sector = table[sector]) {
    if (sector * sectorBytes >= sectors.length || numbers.push(sector) * sectorBytes >= sectors.length + sectorBytes) {
      throw new Error("a chain of sectors is broken");
    }
  }
  const bytes = new Uint8Array(numbers.length * sectorBytes);
  for (const [i, sector] of numbers.entries()) {
    bytes.set(sectors.subarray(sector * sectorBytes, (sector + 1) * sectorBytes), i * sectorBytes);
  }
  return bytes;
}

/** The streams at the top level, by name in lower case. Each is read when it is called for. */
export function streamsOf(file: Uint8Array): Map<string, () => Uint8Array> {
  if (file.length < 512) throw new Error("it ends early");
  const header = viewOf(file);
  const sectorBytes = 2 ** header.getUint16(30, true);
  if (sectorBytes !== 512 && sectorBytes !== 4096) throw new Error("its sectors have an impossible size");
  const sectors = file.subarray(sectorBytes);
  const wordsIn = (sector: number): number[] => {
    if (sector < 0 || (sector + 1) * sectorBytes > sectors.length) throw new Error("it ends early");
    return wordsOf(sectors.subarray(sector * sectorBytes, (sector + 1) * sectorBytes));
  };

  const tableLength = header.getUint32(44, true);
  if (tableLength * sectorBytes > file.length) throw new Error("it ends early");
  const tableSectors = wordsOf(file.subarray(76, 76 + 4 * HEADER_SECTORS));
  for (let next = header.getInt32(68, true); tableSectors.length < tableLength; next = tableSectors.pop() as number) {
    tableSectors.push(...wordsIn(next));
  }
  const table = tableSectors.slice(0, tableLength).flatMap(wordsIn);
  const follow = (first: number): Uint8Array => chain(sectors, sectorBytes, table, first);

  const directory = follow(header.getInt32(48, true));
  const field = (entry: number, offset: number): number =>
    viewOf(directory).getInt32(entry * ENTRY_BYTES + offset, true);
  const read = (entry: number): Uint8Array => {
    const first = field(entry, 116);
    const size = field(entry, 120) >>> 0;
    const isSmall = size < header.getUint32(56, true);
    const bytes = isSmall
      ? chain(follow(field(0, 116)), MINI_SECTOR_BYTES, wordsOf(follow(header.getInt32(60, true))), first)
      : follow(first);
    if (bytes.length < size) throw new Error("it ends early");
    return bytes.subarray(0, size);
  };

  // The root's entries form a tree of left and right neighbours. A set visits each once, even in a cycle.
  const streams = new Map<string, () => Uint8Array>();
  const entries = new Set([field(0, 76)]);
  for (const entry of entries) {
    if (entry === NONE) continue;
    entries.add(field(entry, 68)).add(field(entry, 72));
    const start = entry * ENTRY_BYTES;
    if (entry === 0 || !directory[start + 66]) throw new Error("its directory is broken");
    const [name] = new TextDecoder("utf-16le").decode(directory.subarray(start, start + 64)).split("\0");
    if (directory[start + 66] === STREAM) streams.set(name.toLowerCase(), () => read(entry));
  }
  return streams;
}
