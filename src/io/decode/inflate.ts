/** Deflate and gzip through pako. */
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";

/** zlib's `windowBits` for each wrapper. */
const WRAPPERS = { raw: -15, gzip: 31, "gzip or zlib": 47 };

export class Inflater {
  /** Whether the input so far ends where a member does. */
  isComplete = false;
  readonly #stream = new ZStream();

  constructor(wrapper: keyof typeof WRAPPERS) {
    zlibInflateInit2(this.#stream, WRAPPERS[wrapper]);
  }

  /** The input that is yet to be used. */
  get left(): number {
    return this.#stream.avail_in;
  }

  feed(input: Uint8Array): void {
    Object.assign(this.#stream, { input, next_in: 0, avail_in: input.length });
  }

  /** Unpacks until `output` is full or the input is used up. Returns the bytes written. */
  fill(output: Uint8Array): number {
    const stream = Object.assign(this.#stream, { output, next_out: 0, avail_out: output.length });
    do {
      if (this.isComplete) {
        // Tape and block devices pad a file with zeros.
        for (; stream.avail_in > 0 && stream.input[stream.next_in] === 0; stream.avail_in--) stream.next_in++;
        if (stream.avail_in === 0) break;
        zlibInflateReset(stream);
      }
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) throw new Error(stream.msg);
      this.isComplete = status === Z_STREAM_END;
    } while (this.isComplete);
    return stream.next_out;
  }
}

/** Unpacks to exactly `size` bytes. */
export function inflate(wrapper: keyof typeof WRAPPERS, packed: Uint8Array, size: number): Uint8Array {
  const inflater = new Inflater(wrapper);
  const bytes = new Uint8Array(size + 1);
  inflater.feed(packed);
  if (inflater.fill(bytes) !== size || !inflater.isComplete) throw new Error("a packed part has the wrong length");
  return bytes.subarray(0, size);
}
