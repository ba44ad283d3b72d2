/** What the command says beside its result, and how it fails. */
import { printable } from "../text.js";
import { clearProgress } from "./progress.js";

export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

const WRITE_FAILURES: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large for this system",
  ENOENT: "its folder does not exist",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  EISDIR: "it is a folder",
};

export class WriteFailure extends Error {
  constructor(what: string, cause: NodeJS.ErrnoException) {
    super(`Cannot write ${what}: ${WRITE_FAILURES[cause.code ?? ""] ?? cause.message}.`, { cause });
  }
}
