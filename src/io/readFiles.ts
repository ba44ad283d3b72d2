/** Takes each file through the three steps: decode its bytes, detect a plan from a sample, and fill the collection. */
import { DownsideRiskError } from "../errors.js";
import { Heap } from "../kernel/read.js";
import { grouped, printable } from "../text.js";
import { openFile } from "./decode/open.js";
import { bytesOf } from "./decode/ranges.js";
import { detect } from "./detect/detect.js";
import { folderColumns, seriesName } from "./detect/folders.js";
import type { Plan } from "./detect/plan.js";
import { fillCalendar } from "./fill/calendar.js";
import { Collection } from "./fill/collection.js";
import { fill } from "./fill/fill.js";
import type { Filling } from "./fill/form.js";
import { fillPairs } from "./fill/pairs.js";
import type { Settings } from "./options.js";
import { type ReadWarning, unreadable } from "./problems.js";
import type { FileEntry, Files } from "./sources.js";

function fillerOf({ isCalendar, form }: Plan): typeof fill {
  return isCalendar ? fillCalendar : form === "pairs" ? fillPairs : fill;
}

/** Returns the file's plan, or undefined if it had no rows. */
async function readFile(
  { name = "", source }: FileEntry,
  collection: Collection,
  given: Settings,
  file?: Filling["file"],
  previous?: Plan,
): Promise<Plan | undefined> {
  // Text that is already decoded has no encoding of its own.
  const settings = typeof source === "string" ? { ...given, encoding: undefined } : given;
  const context = { heap: collection.heap, settings };
  const bytes = await bytesOf(source);
  try {
    const detected = await detect(await openFile(bytes, context), context, folderColumns(name), previous);
    if (detected) await fillerOf(detected.plan)(detected, collection, settings, file);
    else settings.warn("SKIPPED_LINES", "Skipped for having no rows.");
    return detected?.plan;
  } finally {
    // Ending the generator closes the caller's stream, however reading ended.
    bytes.chunks.return(undefined).catch(() => {});
  }
}

/** One file on its own. */
async function readSingle(entry: FileEntry, settings: Settings): Promise<Collection> {
  const collection = new Collection(new Heap(), settings);
  await readFile(entry, collection, settings);
  return collection;
}

/** Several files as one table. Messages say which file they are about, and one that many files share is given once. */
async function readJoined(entries: readonly FileEntry[], given: Settings): Promise<Collection> {
  const settings = { ...given, joins: entries.length > 1, isListed: true };
  const collection = new Collection(new Heap(), settings);
  const warnings = new Map<string, { code: ReadWarning["code"]; files: string[] }>();
  let plan: Plan | undefined;

  for (const [i, entry] of entries.entries()) {
    const name = entry.name === undefined ? `file ${i + 1}` : `"${printable(entry.name)}"`;
    const warn: Settings["warn"] = (code, message) => {
      if (!warnings.has(message)) warnings.set(message, { code, files: [] });
      warnings.get(message)?.files.push(name);
    };
    const file = { name, series: entry.name === undefined ? String(i) : seriesName(entry.name) };
    try {
      plan = (await readFile(entry, collection, { ...settings, warn }, file, plan)) ?? plan;
    } catch (error) {
      if (!(error instanceof DownsideRiskError)) throw error;
      throw new DownsideRiskError(error.code, `In ${name}: ${error.message}`, { cause: error.cause });
    }
  }
  if (!plan) throw unreadable("None of the files holds any rows.");
  for (const [message, { code, files }] of warnings) {
    settings.warn(
      code,
      `In ${files[0]}${files.length > 1 ? ` and ${grouped(files.length - 1)} more` : ""}: ${message}`,
    );
  }
  return collection;
}

export async function readFiles({ entries, isSingle, close }: Files, settings: Settings): Promise<Collection> {
  try {
    return await (isSingle ? readSingle(entries[0], settings) : readJoined(entries, settings));
  } finally {
    close();
  }
}
