/**
 * Reads on several threads. Each takes some files, or a part of one, with the usual reader, and this thread adds their
 * collections to its own in order. Whatever a helper cannot read cleanly is read again here, so results, warnings and
 * errors are those of one thread.
 */

import { DownsideRiskError } from "../../errors.js";
import { Heap } from "../../kernel/read.js";
import { Message } from "../../message.js";
import { Helper } from "../../parallel/helper.js";
import type { Spawn } from "../../parallel/threads.js";
import { signatureOf } from "../detect/detect.js";
import { Collection } from "../fill/collection.js";
import { fill } from "../fill/fill.js";
import { withOneField } from "../oneField.js";
import { plainSettings, type ReadSettings } from "../options.js";
import { type HeldWarning, heldWarning } from "../problems.js";
import { type Filler, fillAny, Joining, readFile, readFiles } from "../readFiles.js";
import type { FileEntry, Files } from "../sources.js";
import { addUp, filePartsOf } from "./parts.js";
import { type FilesResult, type PartResult, tableOfPart } from "./tasks.js";
import { isWorthParts, workOf } from "./work.js";

const portable = (entry: FileEntry): FileEntry => ({ ...entry, source: undefined });

/** Runs of files with about equal work, by the place where each starts. */
function startsOf(entries: FileEntry[], count: number): number[] {
  const total = workOf(entries);
  const starts = [0];
  let before = 0;
  for (const [i, entry] of entries.entries()) {
    if (i > 0 && starts.length < count && before + workOf([entry]) / 2 > (total * starts.length) / count)
      starts.push(i);
    before += workOf([entry]);
  }
  return starts;
}

/** Whether a helper read its files as this thread would have, had it read the files before them first. */
function followsOn({ plans, field, packed }: FilesResult, joining: Joining): boolean {
  const hasSameField = !field || !joining.field || field.meaning === joining.field.meaning;
  const hasSameLabels = packed.labels.areDates === joining.collection.labels.areDates;
  return hasSameField && hasSameLabels && signatureOf(plans[0]) === signatureOf(joining.plan);
}

async function readRuns(entries: FileEntry[], settings: ReadSettings, helpers: Helper[]): Promise<Collection> {
  const starts = startsOf(entries, helpers.length + 1);
  const [own, ...runs] = starts.map((first, i) => entries.slice(first, starts[i + 1]));
  const replies = runs.map((run, i) => {
    const first = starts[i + 1];
    return helpers[i].run<FilesResult>({
      settings: plainSettings(settings),
      entries: run.map(portable),
      first,
      total: entries.length,
      before: portable(entries[first - 1]),
    });
  });
  const joining = new Joining(settings, entries.length);
  await joining.read(own);
  for (const [i, reply] of replies.entries()) {
    const result = await reply;
    if (!result || !followsOn(result, joining)) {
      await joining.read(runs[i], starts[i + 1]);
      continue;
    }
    joining.collection.absorb(result.packed);
    for (const warning of result.warnings) joining.warnings.push(warning);
    joining.plan = result.plans[1];
    joining.field ??= result.field;
  }
  return joining.finish();
}

/** Reads one file in parts, on several threads. Undefined where one thread must read it. */
async function readParts(
  entry: FileEntry,
  given: ReadSettings,
  helpers: Helper[],
  threadBytes: number,
): Promise<Collection | undefined> {
  const warnings: HeldWarning[] = [];
  // They are held back until it is certain that the file will not be read again.
  let warn: ReadSettings["warn"] = (code, message) => warnings.push(heldWarning(code, message));
  const settings: ReadSettings = { ...given, warn: (...warning) => warn(...warning) };
  const collection = new Collection(new Heap(), settings);
  let isWhole = true;

  const filler: Filler = async (detected) => {
    const [own, ...parts] = filePartsOf(detected, helpers.length + 1) ?? [];
    // The helpers go on starting meanwhile, and are then ready to measure.
    if (!own || !(await isWorthParts(detected, settings, threadBytes))) return fillAny(detected, collection, settings);
    const replies = parts.map((part, i) =>
      helpers[i].run<PartResult>({ settings: plainSettings(settings), entries: [portable(entry)], part }),
    );
    const filled = await fill(tableOfPart(detected.decoder, own), collection, settings);
    const first = { ...filled, lines: detected.decoder.lastLine?.() ?? 0, warnings, packed: collection.pack() };
    const results = await Promise.all(replies);
    // A share without lines has seen no text, so it would take every column for an asset.
    const later = results.flatMap((result) => (result && (result.lines > 0 || !own.share) ? [result] : []));
    isWhole = !results.includes(null) && addUp([first, ...later], own, settings);
    let before = first.lines;
    for (const { packed, lines } of isWhole ? later : []) {
      collection.absorb(packed, own.share ? before - own.share.lineBefore : 0);
      before += lines;
    }
  };

  try {
    await readFile(entry, collection, settings, { filler });
  } catch (error) {
    if (!(error instanceof DownsideRiskError) || error.code === "POOL_FAILURE") throw error;
    return undefined;
  }
  if (!isWhole) return undefined;
  ({ warn } = given);
  for (const { code, parts } of warnings) warn(code, new Message(parts));
  return collection;
}

export interface ReadingThreads {
  /** How many there are, with the caller's. */
  count: number;
  /** The least work, in bytes, that pays for one more. */
  threadBytes: number;
  spawn: Spawn;
}

export async function readOnThreads(
  files: Files,
  settings: ReadSettings,
  { count, threadBytes, spawn }: ReadingThreads,
): Promise<Collection> {
  const { entries, isSingle } = files;
  const collection = await withOneField(files, settings, async (own) => {
    const helpers = Array.from({ length: count - 1 }, () => Helper.hire(spawn, own.signal));
    try {
      return await (isSingle ? readParts(entries[0], own, helpers, threadBytes) : readRuns(entries, own, helpers));
    } finally {
      for (const helper of helpers) helper.release();
      files.close();
    }
  });
  return collection ?? readFiles(files, settings);
}
