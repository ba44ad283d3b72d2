import { DownsideRiskError } from "../../errors.js";
import { type Chunks, streamChunks } from "../bytes.js";
import { decoding } from "../problems.js";

/** Tables of returns pack about threefold, and mostly empty ones perhaps fiftyfold. Deflate's own ceiling is 1,032. */
const MOST_GROWTH = 300;
const GRACE_BYTES = 16e6;

export async function* gunzip(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const inflater = new DecompressionStream("gzip");
  const writer = inflater.writable.getWriter();
  let packed = 0;
  let unpacked = 0;
  const feeding = (async () => {
    for await (const chunk of chunks) {
      for (let from = 0; from < chunk.length; from += 16384) {
        const piece = chunk.slice(from, from + 16384);
        packed += piece.length;
        await writer.write(piece);
      }
    }
    await writer.close();
  })().catch((error) => writer.abort(error).catch(() => {}));

  const output = streamChunks(inflater.readable);
  try {
    for (;;) {
      const next = await decoding("gzip", () => output.next());
      if (next.done) break;
      unpacked += next.value.length;
      if (unpacked > GRACE_BYTES + MOST_GROWTH * packed) {
        throw new DownsideRiskError("TOO_LARGE", `The gzip file grows more than ${MOST_GROWTH} times as it unpacks. Unpack it first if it really is a table.`);
      }
      yield next.value;
    }
    await feeding;
  } finally {
    await output.return(undefined);
  }
}
