/** What the command says beside its result, and how it fails. */
import { DownsideRiskError } from "../errors.js";
import { printable } from "../text.js";
import { clearProgress } from "./progress.js";

export function note(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  note(`warning: ${message}`);
}

export function usage(message: string): DownsideRiskError {
  return new DownsideRiskError("INVALID_OPTION", message);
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
