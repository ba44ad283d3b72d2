/** Cuts a text into shares at line breaks. A cut inside a quoted cell leaves that quote open, which is an error. */
import type { Share } from "../batch.js";
import { type Ranges, rangeOf } from "../ranges.js";

const LINE_FEED = 10;
const QUOTE = 34;
const CHUNK_BYTES = 2 ** 20;

/** The start of the first line that starts after the share's even part of the bytes. */
async function startOf(file: Ranges, index: number, count: number): Promise<number> {
  if (index === 0) return 0;
  for (let offset = Math.floor((file.size * index) / count); offset < file.size; offset += 2 ** 16) {
    const found = (await rangeOf(file, offset, Math.min(2 ** 16, file.size - offset))).indexOf(LINE_FEED);
    if (found >= 0) return offset + found + 1;
  }
  return file.size;
}

/** The lines after the first that start with a digit, perhaps in quotes. */
export async function countDigitLines(file: Ranges): Promise<number> {
  const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
  let count = 0;
  let isFresh: boolean = false;
  for await (const chunk of chunksOfShare(file, { index: 0, count: 1, lineBefore: 0 })) {
    for (
      let at: number = isFresh ? 0 : chunk.indexOf(LINE_FEED) + 1;
      at > 0 || isFresh;
      at = chunk.indexOf(LINE_FEED, at) + 1
    ) {
      isFresh = at === chunk.length;
      if (isFresh) break;
      count += +isDigit(chunk[chunk[at] === QUOTE ? at + 1 : at]);
    }
  }
  return count;
}

export async function* chunksOfShare(file: Ranges, { index, count }: Share): AsyncGenerator<Uint8Array> {
  const start = await startOf(file, index, count);
  const end = await startOf(file, index + 1, count);
  const buffer = new Uint8Array(Math.min(CHUNK_BYTES, end - start));
  for (let offset = start; offset < end; offset += CHUNK_BYTES) {
    const chunk = buffer.subarray(0, end - offset);
    await file.read(offset, chunk);
    yield chunk;
  }
}
