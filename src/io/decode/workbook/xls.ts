/** Workbooks of Excel 2003 and before. */
import { read, set_cptable as setCodePages } from "@e965/xlsx";
import * as codePages from "@e965/xlsx/dist/cpexcel";
import { requireRoomForWorkbook } from "../../heapLimit.js";
import { checkLimit, decoding, encrypted, unreadable } from "../../problems.js";
import type { Context, Decoder } from "../batch.js";
import { type Ranges, rangeOf } from "../ranges.js";
import { streamsOf } from "./compound.js";
import { PARSING, workbookDecoder } from "./sheets.js";

// The records that open and close the workbook and each sheet, and the one that says that the rest is encrypted.
const BEGIN = 0x0809;
const END = 0x000a;
const PASSWORD = 0x002f;

/** The heap that SheetJS needs for each byte of the file, measured on a sheet of a million numbers. */
const HEAP_PER_BYTE = 30;

/** Throws if the records break off, where SheetJS would stop in silence. */
function checkRecords(stream: Uint8Array): void {
  const view = new DataView(stream.buffer, stream.byteOffset, stream.length);
  if (view.getUint16(0, true) !== BEGIN) throw new Error("it does not start with a workbook");
  let open = 0;
  for (let at = 0; at + 4 <= stream.length; at += 4 + view.getUint16(at + 2, true)) {
    const record = view.getUint16(at, true);
    if (record === PASSWORD) throw encrypted(".xls");
    if (record === 0 && open === 0) break;
    open += +(record === BEGIN) - +(record === END);
  }
  if (open !== 0) throw new Error("a sheet has no end");
}

export function openXls(file: Ranges, context: Context): Promise<Decoder> {
  checkLimit("workbookBytes", file.size, "bytes");
  return decoding(".xls", async () => {
    const streams = streamsOf(await rangeOf(file, 0, file.size));
    // An xlsx workbook with a password is wrapped in the same kind of file.
    if (streams.has("encryptedpackage")) throw encrypted("xlsx");
    const stream = (streams.get("workbook") ?? streams.get("book"))?.();
    if (!stream) throw unreadable("The file is an Office document, and no workbook. Save its table as xlsx or CSV.");
    checkRecords(stream);
    setCodePages(codePages);
    requireRoomForWorkbook(HEAP_PER_BYTE * stream.length);
    // SheetJS would copy anything but a Buffer into an array of numbers.
    const buffer = globalThis.Buffer?.from(stream.buffer, stream.byteOffset, stream.length);
    return workbookDecoder(read(buffer ?? stream, { ...PARSING, type: buffer ? "buffer" : "array" }), context);
  });
}
