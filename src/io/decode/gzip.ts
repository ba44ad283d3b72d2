import { overLimit } from "../../errors.js";
import { damaged } from "../problems.js";
import type { Chunks } from "./chunks.js";

/** The most that a file may grow by unpacking. Tables of returns grow threefold, and nearly empty ones fiftyfold. */
const MOST_GROWTH = 300;
const GRACE_BYTES = 4e6;
const PACKED_PIECE = 2 ** 16;
const UNPACKED_PIECE = 2 ** 18;
/** The most unpacked pieces that wait for the parser. Reading ahead refuses a runaway file early. */
const MOST_HELD_PIECES = 1024;

async function* withPako(pieces: Chunks): AsyncGenerator<Uint8Array> {
  const inflater = new (await import("./inflate.js")).Inflater("gzip");
  for await (const packed of pieces) {
    inflater.feed(packed);
    for (let filled = UNPACKED_PIECE; filled === UNPACKED_PIECE; ) {
      const piece = new Uint8Array(UNPACKED_PIECE);
      filled = inflater.fill(piece);
      yield piece.subarray(0, filled);
    }
  }
  if (!inflater.isComplete) throw new Error("it ends early");
}

/** Unpacks with Node's zlib where there is one, which is three times as fast. Bundlers do not see this import. */
function unpack(pieces: Chunks): Chunks {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (!zlib) return withPako(pieces);
  return process
    .getBuiltinModule("node:stream")
    .pipeline(pieces, zlib.createGunzip({ chunkSize: UNPACKED_PIECE }), () => {});
}

/** Unpacks a stream. The limit on growth is for the whole file, so it reads ahead where the start exceeds it. */
export async function* gunzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const source = chunks[Symbol.asyncIterator]();
  const waiting: Uint8Array[] = [];
  const held: Uint8Array[] = [];
  let read = 0;
  let fed = 0;
  let unpacked = 0;
  const exceeds = (packed: number): boolean => unpacked > GRACE_BYTES + MOST_GROWTH * packed;

  // Each chunk is copied before the next is asked for, whoever asks, because a source may reuse its buffer.
  let latest = Promise.resolve(true);
  function readAhead(): Promise<boolean> {
    latest = latest.then(async () => {
      const { done, value = [] } = await source.next();
      for (let from = 0; from < value.length; from += PACKED_PIECE)
        waiting.push(value.slice(from, from + PACKED_PIECE));
      read += value.length;
      return !done;
    });
    return latest;
  }

  async function* pieces(): AsyncGenerator<Uint8Array> {
    while (waiting.length > 0 || (await readAhead()) || waiting.length > 0) {
      for (const piece of waiting.splice(0)) {
        fed += piece.length;
        yield piece;
      }
    }
  }

  try {
    for await (const piece of unpack(pieces())) {
      unpacked += piece.length;
      // Node gives a Buffer, whose `slice` does not copy.
      held.push(new Uint8Array(piece.buffer, piece.byteOffset, piece.length));
      while (exceeds(read) && (await readAhead()));
      if (exceeds(read)) {
        throw overLimit(
          `The gzip file grows more than ${MOST_GROWTH} times as it unpacks. Unpack it first if it really is a table.`,
        );
      }
      if (!exceeds(fed) || held.length > MOST_HELD_PIECES) yield* held.splice(0);
    }
    yield* held;
  } catch (cause) {
    throw damaged("gzip", cause);
  }
}
