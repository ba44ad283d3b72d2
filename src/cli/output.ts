/** Where a result goes: to stdout, or to a file that appears whole or not at all. */

import { once } from "node:events";
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { type FileHandle, open, rename } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import { type InputFile, isSameFile } from "../analysis/input/paths.js";
import { invalidOption } from "../errors.js";
import { ENCODERS, FORMATS, type Pieces } from "../io/write/encoders.js";
import type { ResultTable } from "../io/write/resultTable.js";
import { WriteFailure } from "./notes.js";
import { clearProgress } from "./progress.js";
import { tableLines } from "./terminal.js";

export const TEXT_FORMATS = ["table", ...FORMATS.filter((format) => ENCODERS[format].isText)] as const;

export type TextFormat = (typeof TEXT_FORMATS)[number];

export const USUAL_EXTENSIONS = FORMATS.map((format) => ENCODERS[format].extensions[0])
  .join(", ")
  .replace(/, (?!.*,)/, " or ");

/** Joins lines into pieces, so that output of any size takes little memory and few writes. */
function* inPieces(lines: Iterable<string>): Pieces {
  let piece = "";
  for (const line of lines) {
    piece += `${line}\n`;
    if (piece.length < 65536) continue;
    yield Buffer.from(piece);
    piece = "";
  }
  yield Buffer.from(piece);
}

async function encode(result: ResultTable, format: TextFormat = "table"): Promise<Pieces> {
  if (format !== "table") return ENCODERS[format].encode(result);
  const width = process.stdout.isTTY ? process.stdout.columns || 80 : Infinity;
  return inPieces(await tableLines(result, width));
}

/** Node's stream for a file drops what a short write leaves over, as the last one before a disk is full does. */
function printToFile(pieces: Pieces): void {
  for (const piece of pieces)
    for (let done = 0; done < piece.length; ) done += writeSync(process.stdout.fd, piece, done);
}

async function print(pieces: Pieces): Promise<void> {
  clearProgress();
  if (fstatSync(process.stdout.fd).isFile()) return writing("the output", () => printToFile(pieces));
  for (const piece of pieces) if (!process.stdout.write(Buffer.from(piece))) await once(process.stdout, "drain");
}

const BUFFER_BYTES = 2 ** 20;

/** Gathers the pieces in two buffers, and writes one while the other is being filled. */
async function writeAll(file: FileHandle, pieces: Pieces): Promise<void> {
  let filling = new Uint8Array(BUFFER_BYTES);
  let leaving = new Uint8Array(BUFFER_BYTES);
  let filled = 0;
  let latest = Promise.resolve();

  async function write(bytes: Uint8Array): Promise<void> {
    const { bytesWritten } = await file.write(bytes);
    if (bytesWritten < bytes.length) await file.appendFile(bytes.subarray(bytesWritten));
  }

  async function flush(): Promise<void> {
    await latest;
    [filling, leaving] = [leaving, filling];
    latest = write(leaving.subarray(0, filled));
    filled = 0;
  }

  try {
    for (const piece of pieces) {
      for (let done = 0; done < piece.length; ) {
        const part = piece.subarray(done, done + BUFFER_BYTES - filled);
        filling.set(part, filled);
        filled += part.length;
        done += part.length;
        if (filled === BUFFER_BYTES) await flush();
      }
    }
    await flush();
  } finally {
    await latest;
  }
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes beside the file, and renames that once it is complete. */
async function replaceFile(path: string, pieces: Pieces, existing: Stats | undefined): Promise<void> {
  const temporary = join(dirname(path), `.downside-risk.${process.pid}.${Date.now()}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const file = await open(temporary, "wx", existing?.mode);
    try {
      // The umask has cut the mode. Only some users may keep the owner, and some file systems have neither.
      if (existing) await file.chown(existing.uid, existing.gid).catch(() => {});
      if (existing) await file.chmod(existing.mode).catch(() => {});
      await writeAll(file, pieces);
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

/** Where a path that does not exist leads. It may be a link to a file that is yet to be written. */
function targetOf(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** Refuses files to read, if the output would replace one of them. */
export function refuseOutputAmong(files: InputFile[], output: string | undefined): void {
  const existing = output !== undefined && statSync(output, { throwIfNoEntry: false });
  if (existing && files.some(({ stats }) => isSameFile(existing, stats ?? fstatSync(0))))
    throw invalidOption(`--output ${output} would replace one of the files to read. Write to another place.`);
}

/** Checks the destination before any work is done, and returns what writes to it. */
function openFile(output: string): Promise<(pieces: Pieces) => Promise<void>> {
  return writing(output, () => {
    const existing = statSync(output, { throwIfNoEntry: false });
    if (existing && !existing.isFile())
      throw invalidOption(`--output ${output} exists, and is no regular file. Write to another place.`);
    const path = existing ? realpathSync(output) : targetOf(output);
    accessSync(dirname(path), constants.W_OK);
    return (pieces) => writing(output, () => replaceFile(path, pieces, existing));
  });
}

export async function openOutput({
  output,
  format,
}: {
  output?: string;
  format?: TextFormat;
}): Promise<(result: ResultTable) => Promise<void>> {
  if (output === undefined) return async (result) => print(await encode(result, format));
  const writer = FORMATS.find((each) => ENCODERS[each].extensions.includes(extname(output).toLowerCase()));
  if (!writer)
    throw invalidOption(
      `--output takes a file name that ends in ${USUAL_EXTENSIONS}. For .html, use the command report.`,
    );
  if (format && format !== writer)
    throw invalidOption(`--format ${format} does not go with --output ${output}, whose extension picks the format.`);
  const write = await openFile(output);
  return async (result) => write(await encode(result, writer));
}

export async function openPage(output: string | undefined): Promise<(pieces: Pieces) => Promise<void>> {
  if (output === undefined && !process.stdout.isTTY) return print;
  if (!/\.html?$/i.test(output ?? ""))
    throw invalidOption("A report needs --output with a file name that ends in .html.");
  return openFile(output as string);
}
