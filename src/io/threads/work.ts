/** How many threads some files are worth. */
import type { Detected } from "../detect/detect.js";
import { mayDefer } from "../fill/fill.js";
import type { ReadSettings } from "../options.js";
import type { FileEntry, Files } from "../sources.js";

/** Opening a file and finding its plan costs as much as reading this many bytes. */
const FILE_BYTES = 50_000;

/** The work of reading some files, in bytes. */
export const workOf = (entries: FileEntry[]): number =>
  entries.reduce((sum, { portable }) => sum + FILE_BYTES + (portable?.size ?? 0), 0);

/** Whether one file is read sooner in parts. Where its values are deferred, a row costs about as much as one byte. */
export async function isWorthParts(detected: Detected, settings: ReadSettings, threadBytes: number): Promise<boolean> {
  const isDeferred = detected.startsByAsset && mayDefer(detected, settings);
  return !isDeferred || ((await detected.decoder.countRows?.()) ?? Infinity) >= threadBytes;
}

export function threadsFor({ entries, isSingle }: Files, most: number, threadBytes: number): number {
  if (!entries.every(({ portable }) => portable)) return 1;
  return Math.max(1, Math.min(most, Math.floor(workOf(entries) / threadBytes), isSingle ? Infinity : entries.length));
}
