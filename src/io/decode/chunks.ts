import { invalidInput } from "../../errors.js";
import { concatenated } from "../../lists.js";
import { describe, typeTag } from "../../text.js";
import { cannotRead } from "../problems.js";

export type Chunks = AsyncIterable<Uint8Array>;

const encoder = new TextEncoder();

async function* streamChunks<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

function piecesOf(source: unknown): Iterable<unknown> | AsyncIterable<unknown> {
  const { stream, getReader, [Symbol.asyncIterator]: iterate } = Object(source);
  if (typeof stream === "function") return streamChunks((source as Blob).stream());
  if (typeof getReader === "function") return streamChunks(source as ReadableStream);
  return typeof iterate === "function" ? (source as AsyncIterable<unknown>) : [source];
}

export async function* chunksOf(source: unknown): AsyncGenerator<Uint8Array> {
  // Half of a surrogate pair waits here for the other half.
  let held = "";
  try {
    for await (const piece of piecesOf(source)) {
      if (typeof piece === "string") {
        for (let from = 0; from < piece.length; from += 2 ** 20) {
          const text = held + piece.slice(from, from + 2 ** 20);
          held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
          yield encoder.encode(held ? text.slice(0, -1) : text);
        }
      } else if (ArrayBuffer.isView(piece) && piece.byteLength === (piece as Uint8Array).length) {
        yield new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
      } else if (typeTag(piece) === "ArrayBuffer") {
        yield new Uint8Array(piece as ArrayBuffer);
      } else {
        throw invalidInput(
          `readReturns takes text, bytes, a Blob, a file handle, a stream or { files }, not ${describe(piece)}.`,
        );
      }
    }
  } catch (cause) {
    throw cannotRead(cause);
  }
}

/** The first bytes of a stream, and the stream from its start. */
export interface Peeked {
  head: Uint8Array;
  chunks: Chunks;
}

/** Takes `length` bytes, or all if there are fewer. */
export async function peek(chunks: Chunks, length: number): Promise<Peeked> {
  const iterator = chunks[Symbol.asyncIterator]();
  const pieces: Uint8Array[] = [];
  let total = 0;
  while (total < length) {
    const next = await iterator.next();
    if (next.done) break;
    total += next.value.length;
    // A source may reuse its buffer for the next chunk.
    pieces.push(total < length ? next.value.slice() : next.value);
  }
  const start = pieces.length === 1 ? pieces[0] : concatenated(pieces, (size) => new Uint8Array(size));
  async function* replay(): AsyncGenerator<Uint8Array> {
    try {
      yield start;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await iterator.return?.();
    }
  }
  return { head: start.subarray(0, length), chunks: replay() };
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, i) => bytes[i] === character.charCodeAt(0));
}
