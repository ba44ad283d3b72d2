import { DownsideRiskError } from "../../errors.js";
import { type Chunks, peek, streamChunks } from "../bytes.js";
import { decoding } from "../problems.js";

/** Tables of returns pack about threefold, and mostly empty ones perhaps fiftyfold. Deflate's own ceiling is 1,032. */
const MOST_GROWTH = 300;
const GRACE_BYTES = 4e6;
const PIECE_BYTES = 16384;

async function* inflate(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const inflater = new DecompressionStream("gzip");
  const writer = inflater.writable.getWriter();
  let packed = 0;
  let unpacked = 0;
  let wake = (): void => {};
  let waiting = false;

  // Node's streams would buffer without bound, so a piece goes in only while the reader below is waiting for output.
  async function feed(): Promise<void> {
    for await (const chunk of chunks) {
      for (let from = 0; from < chunk.length; from += PIECE_BYTES) {
        if (!waiting)
          await new Promise<void>((resolve) => {
            wake = resolve;
          });
        const piece = chunk.slice(from, from + PIECE_BYTES);
        packed += piece.length;
        await writer.write(piece);
      }
    }
    await writer.close();
  }
  feed().catch((error) => writer.abort(error).catch(() => {}));

  const output = streamChunks(inflater.readable);
  try {
    for (;;) {
      waiting = true;
      wake();
      const next = await decoding("gzip", () => output.next());
      waiting = false;
      if (next.done) return;
      unpacked += next.value.length;
      if (unpacked > GRACE_BYTES + MOST_GROWTH * packed) {
        throw new DownsideRiskError(
          "TOO_LARGE",
          `The gzip file grows more than ${MOST_GROWTH} times as it unpacks. Unpack it first if it really is a table.`,
        );
      }
      yield next.value;
    }
  } finally {
    await output.return(undefined);
  }
}

/** Unpacking is far quicker than parsing, so looking ahead refuses a runaway file before any time goes into it. */
export async function gunzip(chunks: Chunks): Promise<Chunks> {
  return (await peek(inflate(chunks), 8 * GRACE_BYTES)).chunks;
}
