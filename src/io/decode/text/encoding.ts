/** Text is split as bytes, which works for UTF-8 and Windows-1252 alike. Other encodings become UTF-8 first. */

import { asFlag, msg, type Wording } from "../../../message.js";
import { unreadable, type Warn } from "../../problems.js";
import type { Context } from "../batch.js";
import { type Chunks, type Peeked, startsWith } from "../chunks.js";

function wideEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xff\xfe\0\0") || startsWith(head, "\0\0\xfe\xff"))
    throw unreadable("The file is UTF-32. Save it as UTF-8.");
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  if (!head.includes(0)) return undefined;
  // Without a byte-order mark, digits and delimiters still leave every other byte 0.
  const [even, odd] = [0, 1].map(
    (parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length / (head.length / 2),
  );
  if (odd > 0.5 && even < 0.1) return "utf-16le";
  return even > 0.5 && odd < 0.1 ? "utf-16be" : undefined;
}

async function* transcode(chunks: Chunks, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  const convert = (bytes?: Uint8Array): Uint8Array => {
    try {
      return encoder.encode(decoder.decode(bytes, { stream: bytes !== undefined }));
    } catch (cause) {
      throw unreadable(
        msg`The file is not valid ${encoding}, or it is cut off. Name its encoding with ${asFlag("encoding")}.`,
        cause,
      );
    }
  };
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += 2 ** 20) yield convert(chunk.subarray(from, from + 2 ** 20));
  }
  yield convert();
}

/** Undefined where the bytes are not valid in the encoding. The last character may be cut off. */
function decodedAs(encoding: string, head: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(head, { stream: true });
  } catch {
    return undefined;
  }
}

async function legacyEncoding(head: Uint8Array, { heap, settings }: Context): Promise<string | undefined> {
  const { likelyEncoding, warn } = settings;
  if (heap.kernel.isAscii(heap.put("head", head), head.length) || decodedAs("utf-8", head) !== undefined)
    return undefined;
  if (likelyEncoding && decodedAs(likelyEncoding, head) !== undefined) return likelyEncoding;
  const found = (await import("./legacy.js")).guessEncoding(head, (encoding) => decodedAs(encoding, head));
  if (found) warn("ENCODING", readAs(found));
  return found;
}

/** The text in UTF-8, or undefined if it can be split as it is. */
export async function transcoded({ head, chunks }: Peeked, context: Context): Promise<Chunks | undefined> {
  const known =
    context.settings.encoding ?? wideEncoding(head.subarray(0, 1024)) ?? (await legacyEncoding(head, context));
  return known ? transcode(chunks, known) : undefined;
}

const readAs = (encoding: string): Wording =>
  msg`The file is not UTF-8, so it was read as ${encoding}. If names look wrong, use ${asFlag("encoding")}.`;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes as UTF-8, and what is not valid UTF-8 as Windows-1252. */
export function textDecoder(warn?: Warn): (bytes: Uint8Array) => string {
  let legacy: TextDecoder | undefined;
  return (bytes) => {
    try {
      return utf8.decode(bytes);
    } catch {
      if (!legacy) warn?.("ENCODING", readAs("Windows-1252"));
      legacy ??= new TextDecoder("windows-1252");
      // Without `stream`, some Node releases take a shortcut that decodes € and dashes as control codes.
      return legacy.decode(bytes, { stream: true });
    }
  };
}
