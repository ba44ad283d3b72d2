/** Picks a file's decoder. The content tells the format, never the name, and each loads only when a file needs it. */

import { encrypted, unreadable } from "../problems.js";
import type { Context, Decoder } from "./batch.js";
import { type Peeked, peek, startsWith } from "./chunks.js";
import { type Bytes, type Ranges, rangeOf, readWhole } from "./ranges.js";
import { transcoded } from "./text/encoding.js";

/** So many bytes show a file's format, and so many a text's encoding. */
const SIGNATURE_BYTES = 256;
const HEAD_BYTES = 2 ** 16;

type Open = (file: Ranges, context: Context) => Promise<Decoder>;

/** Before version 0.15, an Arrow stream began with the length of its schema, and then a short offset. */
function isOldArrowStream(head: Uint8Array): boolean {
  const isLength = head[0] % 8 === 4 && head[3] === 0;
  const isShortOffset = head[4] >= 4 && head[4] <= 32 && head.subarray(5, 8).join() === "0,0,0";
  return isLength && isShortOffset;
}

const BINARY_FORMATS: [matches: (head: Uint8Array) => boolean, load: () => Promise<Open>][] = [
  [
    (head) => startsWith(head, "PAR1\x15") || (startsWith(head, "PAR1") && head.includes(0)),
    async () => (await import("./parquet/parquet.js")).openParquet,
  ],
  [
    (head) => startsWith(head, "ARROW1\0") || startsWith(head, "\xff\xff\xff\xff") || isOldArrowStream(head),
    async () => (await import("./arrow/arrow.js")).openArrow,
  ],
  [(head) => startsWith(head, "PK\x03\x04"), async () => (await import("./workbook/xlsx.js")).openXlsx],
  [(head) => startsWith(head, "\xd0\xcf\x11\xe0"), async () => (await import("./workbook/xls.js")).openXls],
];

/** Signatures of formats that people will try and that we do not read. */
const FOREIGN: [signature: string, what: string][] = [
  ["%PDF", "a PDF"],
  ["FEA1", "Feather version 1"],
  ["\x28\xb5\x2f\xfd", "packed with Zstandard"],
  ["BZh9", "packed with bzip2"],
  ["\xfd7zXZ", "packed with xz"],
];

function foreign(what: string): Error {
  return unreadable(`The file is ${what}. Save it as CSV, xlsx, JSON, Parquet or Arrow.`);
}

/** It is kept, because importing it again for each file of a folder takes a while. */
let textFormat: typeof import("./text/text.js") | undefined;

const utf8 = new TextDecoder();

async function openAnyText(source: Peeked, ranges: Ranges | undefined, context: Context): Promise<Decoder> {
  const inUtf8 = await transcoded(source, context);
  const { head, chunks } = inUtf8 ? await peek(inUtf8, SIGNATURE_BYTES) : source;
  const start = utf8.decode(head.subarray(0, SIGNATURE_BYTES));
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(start)) throw foreign("HTML or XML");
  if (/^\s*(\[\s*[[{\]]|\{\s*["}])/.test(start)) return (await import("./json.js")).openJson(chunks, context, start);
  if (/^\s*(\/\/|```).*\s+(\[\s*)?\{\s*"/.test(start)) {
    throw unreadable("The file is JSON under a comment or a code fence. Remove those lines.");
  }
  textFormat ??= await import("./text/text.js");
  return textFormat.openText(chunks, context, inUtf8 ? undefined : ranges);
}

const signatureOf = (file: Ranges): Promise<Uint8Array> => rangeOf(file, 0, Math.min(SIGNATURE_BYTES, file.size));

export async function openFile(bytes: Bytes, context: Context, isUnpacked = false): Promise<Decoder> {
  const { ranges } = bytes;
  // A format that is read by ranges needs only its signature, but a file that follows a text is likely to be one too.
  const peeked = ranges && !context.dialect ? undefined : await peek(bytes.chunks, HEAD_BYTES);
  const chunks = peeked?.chunks ?? bytes.chunks;
  const head = peeked?.head.subarray(0, SIGNATURE_BYTES) ?? (await signatureOf(ranges as Ranges));
  if (startsWith(head, "\x1f\x8b") && !isUnpacked) {
    return openFile({ chunks: (await import("./gzip.js")).gunzip(chunks) }, context, true);
  }
  if (startsWith(head, "PARE") && head.includes(0)) throw encrypted("Parquet");
  const binary = BINARY_FORMATS.find(([matches]) => matches(head));
  if (binary) return (await binary[1]())(ranges ?? (await readWhole(chunks)), context);
  const refused = FOREIGN.find(([signature]) => startsWith(head, signature));
  if (refused) throw foreign(refused[1]);
  return openAnyText(peeked ?? (await peek(chunks, HEAD_BYTES)), ranges, context);
}
