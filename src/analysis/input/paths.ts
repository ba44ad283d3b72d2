/** From the paths of files and folders to the files to read. */

import { closeSync, lstatSync, openSync, readdirSync, readSync, type Stats, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { FileOpener } from "../../io/fileOpener.js";
import { cannotRead, unreadable } from "../../io/problems.js";
import type { FileEntry, Files } from "../../io/sources.js";
import { sumOf } from "../../lists.js";
import { asFile, msg } from "../../message.js";
import type { Progress } from "../../parallel/control.js";
import { type Dataset, datasetAround, datasetIn, isUncommitted } from "./dataset.js";

export interface InputFile {
  /** "-" for standard input. */
  path: string;
  stats?: Stats;
}

export interface Inputs {
  files: InputFile[];
  /** Whether there is just one path, and it is no folder. */
  isSingle: boolean;
  skipped: string[];
}

/** What Spark, Hadoop and desktops leave in a folder. */
const MARKER =
  /^(_SUCCESS|_(common_)?metadata|_(committed|started)_.*|_temporary|_spark_metadata|__MACOSX|.*\.crc|.*_\$folder\$|\._.*|~\$.*|thumbs\.db|desktop\.ini)$/i;
const TABLE_EXTENSION = /\.(csv|tsv|tab|txt|dat|xls[xm]?|jsonl?|ndjson|parquet|parq|pq|arrows?|ipc|feather|gz)$/i;

/** The collator is made only for a folder, because making it takes 10 ms. */
let collator: Intl.Collator | undefined;

function isTable(name: string): boolean {
  return !/^(\.|readme|licen[cs]e)/i.test(name) && (TABLE_EXTENSION.test(name) || !/\.[a-z]\w*$/i.test(name));
}

/** Undefined for a link that leads nowhere. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch (error) {
    if (lstatSync(path).isSymbolicLink()) return undefined;
    throw error;
  }
}

function listFolder(folder: string, ancestors: Stats[], outer: Dataset, skipped: string[]): InputFile[] {
  collator ??= new Intl.Collator("en", { numeric: true });
  const names = readdirSync(folder).sort(collator.compare);
  const dataset = datasetIn(folder, names, outer);
  return names.flatMap((name): InputFile[] => {
    const path = join(folder, name);
    if (MARKER.test(name) || (name.startsWith(".") && !TABLE_EXTENSION.test(name))) return [];
    const stats = statsOf(path);
    const isWanted = stats && !isUncommitted(name, stats.isDirectory(), names, dataset);
    if (isWanted && stats.isDirectory())
      return ancestors.some((each) => isSameFile(each, stats))
        ? []
        : listFolder(path, [...ancestors, stats], dataset, skipped);
    if (isWanted && stats.isFile() && isTable(name)) return [{ path, stats }];
    skipped.push(path);
    return [];
  });
}

export function isSameFile(a: Stats, b: Stats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

export function findInputs(paths: string[]): Inputs {
  const skipped: string[] = [];
  let hasFolder = false;
  const files = [...new Set(paths)].flatMap((path): InputFile[] => {
    try {
      const stats = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
      if (!stats && path !== "-") throw unreadable(msg`There is no file or folder ${asFile(path)}.`);
      if (!stats?.isDirectory()) return [{ path, stats }];
      hasFolder = true;
      const found = listFolder(path, [stats], datasetAround(path), skipped);
      if (found.length === 0) throw unreadable(`The folder ${path} holds no file of returns.`);
      return found;
    } catch (cause) {
      throw cannotRead(cause);
    }
  });
  return { files, isSingle: files.length === 1 && !hasFolder, skipped };
}

/** Lists the files under some paths. `onListed` may refuse them. */
export function openPaths(
  paths: readonly (string | URL)[],
  onProgress?: (progress: Progress) => void,
  onListed?: (files: InputFile[]) => void,
): Files & { skipped: string[] } {
  const { files, isSingle, skipped } = findInputs(
    paths.map((path) => (typeof path === "string" ? path : fileURLToPath(path))),
  );
  onListed?.(files);
  const total = sumOf(files, ({ stats }) => stats?.size ?? 0);
  let done = 0;
  function onRead(bytes: number): void {
    done += bytes;
    if (total > 0) onProgress?.({ done: Math.min(done, total), total });
  }
  const opener = new FileOpener({ closeSync, openSync, readSync, statSync });
  const entries = files.map(({ path, stats }): FileEntry => {
    if (!stats) return { source: process.stdin };
    if (!stats.isFile()) return { name: path, source: opener.handleOf(path, undefined, onRead), isPipe: true };
    const portable = { source: resolve(path), size: stats.size, modified: stats.mtimeMs };
    return { name: path, source: opener.handleOf(path, stats.size, onRead), portable };
  });
  return { entries, isSingle, skipped, opener, close: () => opener.close() };
}
