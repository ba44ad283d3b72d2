import * as sheetJs from "@e965/xlsx";
import { totalLength } from "../../../lists.js";
import { requireRoomForWorkbook } from "../../heapLimit.js";
import { checkLimit, decoding, unreadable } from "../../problems.js";
import type { Context, Decoder } from "../batch.js";
import { type Ranges, rangeOf } from "../ranges.js";
import { PARSING, workbookDecoder } from "./sheets.js";
import { unzip } from "./zip.js";

/** `parse_zip` takes parts that are unpacked already. The package exports it, but its types leave it out. */
const { CFB, parse_zip: parseParts } = sheetJs as typeof sheetJs & {
  parse_zip(parts: unknown, options: sheetJs.ParsingOptions): sheetJs.WorkBook;
};

/** Small changes to the XML, where SheetJS would lose something in silence. */
const REPAIRS: [part: RegExp, pattern: RegExp, replacement: string][] = [
  // An ISO date goes to our own parser, as text. SheetJS drops its offset.
  [/^xl\/worksheets\//i, /(<(?:\w+:)?c\s[^<>]*?\bt=["'])d(?=["'])/g, "$1str"],
  // A formula without a stored result becomes an error, so that it is reported.
  [
    /^xl\/worksheets\//i,
    /<((?:\w+:)?)c\b(?![^<>]*\bt=["']str)([^<>]*?)(?: t=["']\w+["']([^<>]*))?>\s*<\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>)\s*(?:<\1v ?\/>|<\1v><\/\1v>)?\s*<\/\1c>/g,
    '<$1c$2$3 t="e"><$1v>#VALUE!</$1v></$1c>',
  ],
  // These built-in formats are dates in East Asia, and SheetJS does not list them.
  [
    /^xl\/styles\.xml$/i,
    /(?<start><(?:\w+:)?xf\s[^<>]*?\bnumFmtId=["'])(?:2[7-9]|3[0-6]|5[0-8])(?=["'])/g,
    "$<start>22",
  ],
];

function repaired(name: string, bytes: Uint8Array): Uint8Array {
  const repairs = REPAIRS.filter(([part]) => part.test(name));
  if (repairs.length === 0) return bytes;
  const text = new TextDecoder().decode(bytes);
  const changed = repairs.reduce((xml, [, pattern, replacement]) => xml.replace(pattern, replacement), text);
  return changed === text ? bytes : new TextEncoder().encode(changed);
}

/** The heap that SheetJS needs for each byte of XML, measured on sheets of a million numbers. */
const HEAP_PER_BYTE = 7;

const CONTENT_TYPES = "[Content_Types].xml";

const NEEDED_PARTS: [path: RegExp, type: string][] = [
  [/^xl\/workbook\.xml$/, "sheet.main"],
  [/^xl\/sharedStrings\d*\.xml$/i, "sharedStrings"],
  [/^xl\/styles\d*\.xml$/i, "styles"],
];

/** Writes the list of parts by which SheetJS finds them, since some writers leave theirs incomplete. */
function contentTypes(paths: string[]): Uint8Array {
  const prefix = "application/vnd.openxmlformats-officedocument.spreadsheetml";
  const entries = NEEDED_PARTS.flatMap(([pattern, type]) =>
    paths
      .filter((path) => pattern.test(path))
      .map((path) => `<Override PartName="/${path}" ContentType="${prefix}.${type}+xml"/>`),
  );
  return new TextEncoder().encode(
    `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${entries.join("")}</Types>`,
  );
}

export function openXlsx(file: Ranges, context: Context): Promise<Decoder> {
  checkLimit("workbookBytes", file.size, "bytes");
  return decoding("xlsx", async () => {
    const parts = unzip(context.heap, await rangeOf(file, 0, file.size), /\.(xml|rels)$/i);
    if (!parts.has("xl/workbook.xml")) {
      throw unreadable("The file is a zip archive, and no xlsx workbook. Unpack it, or save it as xlsx or CSV.");
    }
    requireRoomForWorkbook(HEAP_PER_BYTE * totalLength([...parts.values()]));
    const container = CFB.utils.cfb_new();
    parts.set(CONTENT_TYPES, contentTypes([...parts.keys()]));
    for (const [name, bytes] of parts) CFB.utils.cfb_add(container, name, repaired(name, bytes), { unsafe: true });
    const workbook = parseParts(container, { ...PARSING });

    // SheetJS leaves out a sheet that it cannot parse. Only one without cells may be lacking.
    const lacking = workbook.SheetNames.filter((name) => !workbook.Sheets[name]);
    const cellless = [...parts.keys()].filter((name) => /^xl\/(chart|dialog|macro)sheets\/[^/]+$/i.test(name));
    if (lacking.length > cellless.length) throw new Error("a sheet cannot be read");
    return workbookDecoder(workbook, context);
  });
}
