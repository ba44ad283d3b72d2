import { Uint8ArrayReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-native.js";
import readWorkbook from "read-excel-file/universal";
import type { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import { grouped, quote } from "../../text.js";
import type { Settings } from "../options.js";
import { checkLimit, decoding, someNames, unreadable } from "../problems.js";
import { ColumnFeeder } from "./columnar.js";

const ADDRESS = / r=["']([A-Z]*)(\d+)["']/g;
/** A formula without a stored result, or with an error other than #N/A. The workbook reader takes both for empty. */
const FAILED = /v>#[A-Z/0]+[!?]<|<\/(?:\w+:)?f>(?:<(?:\w+:)?v ?\/>|<(?:\w+:)?v><\/(?:\w+:)?v>)?<\/(?:\w+:)?c>/g;

/** Watches a sheet's XML go by. The workbook reader fills the whole rectangle up to the farthest cell. */
function sheetWatcher(found: { cells: number; formulas: number }): WritableStream<Uint8Array> {
  const decoder = new TextDecoder();
  let [rows, columns, rest] = [0, 0, ""];
  return new WritableStream({
    write(chunk) {
      const text = rest + decoder.decode(chunk, { stream: true });
      const cut = Math.max(text.lastIndexOf("<c "), text.length - 4096);
      const whole = text.slice(0, cut);
      rest = text.slice(cut);
      found.formulas += whole.match(FAILED)?.length ?? 0;
      for (const [, letters, row] of text.matchAll(ADDRESS)) {
        rows = Math.max(rows, Number(row));
        columns = Math.max(
          columns,
          [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0),
        );
      }
      checkLimit(
        "workbookCells",
        found.cells + rows * Math.max(columns, 1),
        "cells within the used range of its sheets",
      );
    },
    close() {
      found.cells += rows * columns;
      found.formulas += rest.match(FAILED)?.length ?? 0;
    },
  });
}

/** read-excel-file checks neither sizes nor checksums, so zip.js does both first. */
async function inspect(bytes: Uint8Array, { warn }: Settings): Promise<void> {
  const entries = await new ZipReader(new Uint8ArrayReader(bytes), {
    useWebWorkers: false,
    checkCrc32: true,
    checkLocalDirectory: false,
  }).getEntries();
  if (!entries.some(({ filename }) => filename === "xl/workbook.xml")) {
    throw unreadable("The file is a zip archive, and no xlsx workbook. Unpack it, or save it as xlsx or CSV.");
  }
  const parts = entries.filter(({ filename }) => /\.(xml|rels)$/.test(filename));
  checkLimit(
    "workbookBytes",
    parts.reduce((sum, part) => sum + part.uncompressedSize, 0),
    "bytes once unpacked",
  );
  const found = { cells: 0, formulas: 0 };
  for (const part of parts) {
    if (!part.directory)
      await part.getData(part.filename.startsWith("xl/worksheets/") ? sheetWatcher(found) : new WritableStream());
  }
  if (found.formulas > 0) {
    warn(
      "ERROR_CELLS",
      `Read ${grouped(found.formulas)} formulas with an error or without a stored result as missing.`,
    );
  }
}

function readSheet(rows: unknown[][], settings: Settings): Panel {
  const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  const table = new ColumnFeeder(width, rows.length, settings);
  table.add(
    Array.from({ length: width }, (_, column) => rows.map((cells) => cells[column])),
    rows.length,
  );
  return table.builder.finish();
}

export async function readXlsx(bytes: Uint8Array<ArrayBuffer>, settings: Settings): Promise<Panel> {
  const sheets = await decoding("xlsx", async () => {
    await inspect(bytes, settings);
    return readWorkbook(bytes.buffer);
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  // A cover sheet may hold a date or a figure, but a table has numbers in several rows.
  const isData = (cell: unknown): boolean =>
    typeof cell === "number" || cell instanceof Date || /^[-(]?\d/.test(String(cell));
  const tables = filled.filter(({ data }) => data.filter((cells) => cells.some(isData)).length > 2);
  const fallback = filled.find(({ data }) => data.flat().some(isData)) ?? filled[0];
  if (settings.sheet === undefined && tables.length > 1) {
    throw new DownsideRiskError(
      "AMBIGUOUS_FILE",
      `Several sheets hold tables: ${someNames(tables.map(({ sheet }) => sheet))}. Pick one with --sheet.`,
    );
  }
  const chosen =
    settings.sheet === undefined ? (tables[0] ?? fallback) : sheets.find(({ sheet }) => sheet === settings.sheet);
  if (!chosen && settings.sheet !== undefined) {
    throw new DownsideRiskError(
      "MISMATCH",
      `There is no sheet named ${quote(settings.sheet)}. The sheets are ${someNames(sheets.map(({ sheet }) => sheet))}.`,
    );
  }
  const others = filled.filter((sheet) => sheet !== chosen).map(({ sheet }) => sheet);
  if (others.length > 0 && settings.sheet === undefined)
    settings.warn("SKIPPED_SHEETS", `Skipped sheets without a table: ${someNames(others)}.`);
  return readSheet(chosen?.data ?? [], settings);
}
