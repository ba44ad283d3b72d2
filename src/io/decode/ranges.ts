/** Sources that can be read at any position. Parquet and Arrow then need only the parts that are asked for. */
import { typeTag } from "../../text.js";
import { cannotRead, unreadable } from "../problems.js";
import { type Chunks, chunksOf } from "./chunks.js";

/** What the reader uses of the handle that `open` from node:fs/promises gives. */
export interface FileHandleLike {
  stat(): Promise<{ size: number; isFile(): boolean }>;
  read(buffer: Uint8Array, offset: number, length: number, position: number | null): Promise<{ bytesRead: number }>;
}

/** A string is the file's content, never its path. */
export type ReadSource =
  | string
  | Uint8Array
  | ArrayBuffer
  | Blob
  | FileHandleLike
  | ReadableStream<Uint8Array | string>
  | AsyncIterable<Uint8Array | string>;

export interface Ranges {
  size: number;
  /** Fills `into` with the bytes from `offset` on. */
  read(offset: number, into: Uint8Array): Promise<void> | void;
}

export interface Bytes {
  /** From the start to the end. A chunk may be overwritten by the next. */
  chunks: AsyncGenerator<Uint8Array>;
  ranges?: Ranges;
}

const CHUNK_BYTES = 2 ** 20;
/** Node cannot read 2 GB in one call. */
const LONGEST_READ = 2 ** 30;

function refuse(cause: unknown): never {
  throw cannotRead(cause);
}

function piecesAsRanges(pieces: Uint8Array[]): Ranges {
  const starts = [0];
  for (const { length } of pieces) starts.push(starts[starts.length - 1] + length);
  let piece = 0;
  return {
    size: starts[pieces.length],
    read(offset, into) {
      while (starts[piece] > offset) piece--;
      for (let done = 0; done < into.length; ) {
        while (starts[piece + 1] <= offset + done) piece++;
        const from = offset + done - starts[piece];
        const part = pieces[piece].subarray(from, from + into.length - done);
        into.set(part, done);
        done += part.length;
      }
    },
  };
}

/** Holds a whole stream in memory. */
export async function readWhole(chunks: Chunks): Promise<Ranges> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of chunks) pieces.push(chunk.slice());
  return piecesAsRanges(pieces);
}

function blobRanges(blob: Blob): Ranges {
  return {
    size: blob.size,
    async read(offset, into) {
      const part = blob.slice(offset, offset + into.length);
      into.set(new Uint8Array(await part.arrayBuffer().catch(refuse)));
    },
  };
}

function handleRanges(handle: FileHandleLike, size: number): Ranges {
  return {
    size,
    async read(offset, into) {
      for (let done = 0; done < into.length; ) {
        const length = Math.min(into.length - done, LONGEST_READ);
        const { bytesRead } = await handle.read(into, done, length, offset + done).catch(refuse);
        if (bytesRead === 0)
          throw unreadable("The file became shorter while it was read. Try again once it is complete.");
        done += bytesRead;
      }
    },
  };
}

/** The buffer of the latest file that was read to its end. A fresh one for each file of a folder costs more than reading it. */
let spareBuffer: Uint8Array | undefined;

/** Reads a handle from start to end, as a pipe requires. */
async function* handleChunks(handle: FileHandleLike, size: number | undefined): AsyncGenerator<Uint8Array> {
  const buffer = spareBuffer ?? new Uint8Array(CHUNK_BYTES);
  spareBuffer = undefined;
  for (let position = 0; ; ) {
    const { bytesRead } = await handle.read(buffer, 0, buffer.length, size === undefined ? null : position);
    if (bytesRead === 0) break;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
    if (position === size && bytesRead < buffer.length) break;
  }
  spareBuffer = buffer;
}

export async function bytesOf(source: unknown): Promise<Bytes> {
  const has = (...methods: string[]): boolean => methods.every((name) => typeof Object(source)[name] === "function");
  if (has("stat", "read")) {
    const handle = source as FileHandleLike;
    const stats = await handle.stat().catch(refuse);
    const size = stats.isFile() ? stats.size : undefined;
    return { chunks: chunksOf(handleChunks(handle, size)), ranges: size ? handleRanges(handle, size) : undefined };
  }
  const chunks = chunksOf(source);
  if (has("slice", "arrayBuffer")) return { chunks, ranges: blobRanges(source as Blob) };
  if (typeTag(source) === "ArrayBuffer")
    return { chunks, ranges: piecesAsRanges([new Uint8Array(source as ArrayBuffer)]) };
  return { chunks, ranges: typeTag(source) === "Uint8Array" ? piecesAsRanges([source as Uint8Array]) : undefined };
}

/** A copy of a range, which must lie within the file. */
export async function rangeOf(file: Ranges, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  checkRange(file, offset, length);
  const bytes = new Uint8Array(length);
  await file.read(offset, bytes);
  return bytes;
}

export function checkRange({ size }: Ranges, offset: number, length: number): void {
  if (!(offset >= 0 && length >= 0 && offset + length <= size)) throw new Error("a part of it lies outside the file");
}
