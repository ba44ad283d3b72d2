import { DownsideRiskError } from "../../errors.js";
import { damaged } from "../problems.js";
import type { Chunks } from "./chunks.js";
import { Inflater } from "./inflate.js";

/** Tables of returns pack about threefold, and mostly empty ones perhaps fiftyfold. Deflate's own ceiling is 1,032. */
const MOST_GROWTH = 300;
const GRACE_BYTES = 4e6;
const PIECE_BYTES = 2 ** 18;
/** Unpacking is far quicker than parsing. Holding back this much refuses a runaway file before time goes into it. */
const MOST_HELD_PIECES = 1024;

/** The limit on growth is for the whole file, so a start that exceeds it makes this read ahead. */
export async function* gunzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  const inflater = new Inflater("gzip");
  const waiting: Uint8Array[] = [];
  const held: Uint8Array[] = [];
  let [read, fed, unpacked] = [0, 0, 0];
  const exceeds = (packed: number): boolean => unpacked > GRACE_BYTES + MOST_GROWTH * packed;

  async function readAhead(): Promise<boolean> {
    const { done, value } = await source.next();
    if (!done) read += waiting[waiting.push(value.slice()) - 1].length;
    return !done;
  }

  try {
    while (waiting.length > 0 || (await readAhead())) {
      const input = waiting.shift() as Uint8Array;
      inflater.feed(input);
      fed += input.length;
      for (let filled = PIECE_BYTES; filled === PIECE_BYTES; ) {
        const piece = new Uint8Array(PIECE_BYTES);
        filled = inflater.fill(piece);
        unpacked += filled;
        held.push(piece.subarray(0, filled));
        while (exceeds(read)) {
          if (await readAhead()) continue;
          throw new DownsideRiskError(
            "TOO_LARGE",
            `The gzip file grows more than ${MOST_GROWTH} times as it unpacks. Unpack it first if it really is a table.`,
          );
        }
        if (!exceeds(fed - inflater.left) || held.length > MOST_HELD_PIECES) yield* held.splice(0);
      }
    }
    if (!inflater.isComplete) throw new Error("it ends early");
    yield* held;
  } catch (cause) {
    throw damaged("gzip", cause);
  }
}
