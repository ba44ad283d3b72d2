import type { Panel } from "../data/panel.js";
import { DownsideRiskError } from "../errors.js";
import { returnsFromPrices } from "../series/returnsFromPrices.js";
import { type Chunks, chunksOf, collect, peek, type ReadSource, startsWith } from "./bytes.js";
import { type ReadOptions, readSettings, type Settings } from "./options.js";
import { warnOfUnits } from "./plausibility.js";
import { unreadable } from "./problems.js";

/** Signatures of formats that people will try and that we do not read. */
const FOREIGN: [signature: string, what: string][] = [
  ["\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"],
  ["%PDF", "a PDF"],
  ["FEA1", "Feather version 1"],
  ["\x28\xb5\x2f\xfd", "packed with Zstandard"],
  ["BZh9", "packed with bzip2"],
  ["\xfd7zXZ", "packed with xz"],
];

/** The content tells the format, never the name. Each format's library loads only when a file needs it. */
async function readTable(source: Chunks, settings: Settings, unpacked = false): Promise<Panel> {
  const { head, chunks } = await peek(source, 256);
  const is = (signature: string): boolean => startsWith(head, signature);
  if (is("\x1f\x8b") && !unpacked)
    return readTable(await (await import("./formats/gzip.js")).gunzip(chunks), settings, true);
  if (is("PAR1\x15") || (is("PAR1") && head.includes(0)))
    return (await import("./formats/parquet.js")).readParquet(await collect(chunks), settings);
  if (is("ARROW1\0") || is("\xff\xff\xff\xff"))
    return (await import("./formats/arrow.js")).readArrow(await collect(chunks), settings);
  if (is("PK\x03\x04")) return (await import("./formats/xlsx.js")).readXlsx(await collect(chunks), settings);

  const markup = /^\s*(<(!doctype|html|\?xml|table)|\[\s*[[{]|\{\s*")/i.test(new TextDecoder().decode(head));
  const foreign = FOREIGN.find(([signature]) => is(signature))?.[1] ?? (markup && "HTML, XML or JSON");
  if (foreign) throw unreadable(`The file is ${foreign}. Save it as CSV, xlsx, Parquet or Arrow.`);
  return (await import("./text/readText.js")).readText(chunks, settings);
}

export async function readWith(source: ReadSource, settings: Settings): Promise<Panel> {
  const chunks = chunksOf(source);
  // Ending the generator closes the caller's stream, however reading ended.
  const panel = await readTable(chunks, settings).finally(() => void chunks.return(undefined).catch(() => {}));
  if (!settings.prices) {
    warnOfUnits(panel, settings);
    return panel;
  }
  try {
    return returnsFromPrices(panel);
  } catch (error) {
    if (!(error instanceof DownsideRiskError) || error.code !== "INVALID_VALUE") throw error;
    throw new DownsideRiskError(
      error.code,
      `${error.message} Use --na for a missing-value code, and leave out --prices if the file holds returns.`,
    );
  }
}

/**
 * Reads a table of returns from CSV or TSV, Parquet, Arrow IPC or xlsx, oldest period first.
 * Where a file is ambiguous it throws, and the message names the option that settles it.
 *
 * @example
 * (await readReturns("date;a\n31.01.2025;-2,5 %\n")).column("a"); // Float64Array [-0.025]
 */
export async function readReturns(source: ReadSource, options?: ReadOptions): Promise<Panel> {
  const settings = readSettings(options);
  if (
    typeof source === "string" &&
    /^[^\n\r]*\.(csv|tsv|txt|xlsx|parquet|arrow|feather|gz)$/i.test(source.slice(0, 4096))
  ) {
    throw new DownsideRiskError(
      "INVALID_INPUT",
      "readReturns takes a file's content, not its path. Pass a stream, such as createReadStream(path).",
    );
  }
  // Text that is already decoded has no encoding of its own.
  return readWith(source, typeof source === "string" ? { ...settings, encoding: undefined } : settings);
}
