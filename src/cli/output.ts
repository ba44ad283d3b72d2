/** Where a report goes: to stdout, or to a file that appears whole or not at all. */
import { once } from "node:events";
import { accessSync, constants, fstatSync, realpathSync, rmSync, type Stats, statSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { csvLines } from "../io/write/csv.js";
import { jsonLines } from "../io/write/json.js";
import type { Report } from "../io/write/report.js";
import { type InputFile, isSameFile } from "./files.js";
import { usage, WriteFailure } from "./notes.js";
import { clearProgress } from "./progress.js";

export const FORMATS = ["table", "csv", "json"] as const;

export type Format = (typeof FORMATS)[number];

type Pieces = Iterable<string | Uint8Array>;

/** Joins lines into pieces, so that output of any size takes little memory and few writes. */
function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 65536) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

/** Each loads its library only when it is used. */
const WRITERS = {
  table: async (report) =>
    inPieces(
      (await import("./terminal.js")).tableLines(
        report,
        process.stdout.isTTY ? process.stdout.columns || 80 : Infinity,
      ),
    ),
  csv: (report) => inPieces(csvLines(report)),
  json: (report) => inPieces(jsonLines(report)),
  parquet: async (report) => (await import("../io/write/parquet.js")).parquetPieces(report),
  arrow: async (report) => (await import("../io/write/arrow.js")).arrowPieces(report),
} satisfies Record<string, (report: Report) => Pieces | Promise<Pieces>>;

const EXTENSIONS: Record<string, keyof typeof WRITERS | undefined> = {
  ".csv": "csv",
  ".json": "json",
  ".parquet": "parquet",
  ".arrow": "arrow",
  ".feather": "arrow",
};

async function print(pieces: Pieces): Promise<void> {
  clearProgress();
  for (const piece of pieces) if (!process.stdout.write(piece)) await once(process.stdout, "drain");
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes beside the file, and renames that once it is complete. */
async function replaceFile(path: string, pieces: Pieces, mode: number | undefined): Promise<void> {
  const temporary = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const file = await open(temporary, "wx", mode);
    try {
      for (const piece of pieces) await file.appendFile(piece);
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } finally {
    remove();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

async function writing<Result>(path: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? new WriteFailure(path, error as NodeJS.ErrnoException) : error;
  }
}

function isInput(existing: Stats, inputs: InputFile[]): boolean {
  return inputs.some(({ stats }) => isSameFile(existing, stats ?? fstatSync(0)));
}

/** Checks the flags and the destination before any work is done, and returns what writes the report. */
export async function openOutput(
  { output, format }: { output?: string; format?: Format },
  inputs: InputFile[],
): Promise<(report: Report) => Promise<void>> {
  if (output === undefined) return async (report) => print(await WRITERS[format ?? "table"](report));
  const writer = EXTENSIONS[extname(output).toLowerCase()];
  if (!writer) throw usage("--output takes a file name that ends in .csv, .json, .parquet or .arrow.");
  if (format && format !== writer)
    throw usage(`--format ${format} does not go with --output ${output}, whose extension picks the format.`);

  return writing(output, () => {
    const existing = statSync(output, { throwIfNoEntry: false });
    if (existing && isInput(existing, inputs))
      throw usage(`--output ${output} would replace one of the files to read. Write to another place.`);
    if (existing && !existing.isFile())
      throw usage(`--output ${output} exists, and is no regular file. Write to another place.`);
    const path = existing ? realpathSync(output) : output;
    accessSync(dirname(path), constants.W_OK);
    return (report) => writing(output, async () => replaceFile(path, await WRITERS[writer](report), existing?.mode));
  });
}
