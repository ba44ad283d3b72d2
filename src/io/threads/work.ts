/** How many threads some files are worth. */
import type { FileEntry, Files } from "../sources.js";

/** Opening a file and finding its plan costs as much as reading this many bytes. */
const FILE_BYTES = 50_000;

/** The work of reading some files, in bytes. */
export const workOf = (entries: FileEntry[]): number =>
  entries.reduce((sum, { portable }) => sum + FILE_BYTES + (portable?.size ?? 0), 0);

export function threadsFor({ entries, isSingle }: Files, most: number, threadBytes: number): number {
  if (!entries.every(({ portable }) => portable)) return 1;
  return Math.max(1, Math.min(most, Math.floor(workOf(entries) / threadBytes), isSingle ? Infinity : entries.length));
}
