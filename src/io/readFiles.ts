import { DownsideRiskError } from "../errors.js";
import { Heap } from "../kernel/read.js";
import { Message, msg, type Part, wordingOf } from "../message.js";
import { grouped } from "../text.js";
import type { Context, Decoder } from "./decode/batch.js";
import { openFile } from "./decode/open.js";
import { bytesOf } from "./decode/ranges.js";
import { type Detected, detect } from "./detect/detect.js";
import { folderColumns, seriesName } from "./detect/folders.js";
import type { ReadPlan } from "./detect/plan.js";
import { Collection } from "./fill/collection.js";
import { fill } from "./fill/fill.js";
import type { Filling } from "./fill/form.js";
import { fillPairs } from "./fill/pairs.js";
import { fieldsDiffer, type ValueField, valueFieldOf, withOneField } from "./oneField.js";
import type { ReadSettings } from "./options.js";
import { type HeldWarning, heldWarning, unreadable } from "./problems.js";
import type { FileEntry, Files } from "./sources.js";

/** What to do with a table once it is known. */
export type Filler = (
  detected: Detected,
  collection: Collection,
  settings: ReadSettings,
  file?: Filling["file"],
) => Promise<unknown>;

export const fillAny: Filler = (detected, ...rest) =>
  (detected.plan.form === "pairs" ? fillPairs : fill)(detected, ...rest);

/** Runs `use` on the open file. */
export async function withDecoder<Result>(
  source: unknown,
  context: Context,
  use: (decoder: Decoder) => Promise<Result>,
): Promise<Result> {
  const bytes = await bytesOf(source);
  try {
    return await use(await openFile(bytes, context));
  } finally {
    // Ending the generator closes the caller's stream, however reading ended.
    bytes.chunks.return(undefined).catch(() => {});
  }
}

/** Returns the file's plan, or undefined if it had no rows. */
export function readFile(
  { name = "", source }: FileEntry,
  collection: Collection,
  given: ReadSettings,
  { file, previous, filler = fillAny }: { file?: Filling["file"]; previous?: ReadPlan; filler?: Filler } = {},
): Promise<ReadPlan | undefined> {
  // Text that is already decoded has no encoding of its own.
  const settings = typeof source === "string" ? { ...given, encoding: undefined } : given;
  const context = { heap: collection.heap, settings, dialect: previous?.likeness?.dialect, pace: collection.pace };
  return withDecoder(source, context, async (decoder) => {
    await collection.pace();
    const detected = await detect(decoder, context, folderColumns(name), previous);
    await collection.pace();
    if (detected) await filler(detected, collection, settings, file);
    else settings.warn("SKIPPED_LINES", "Skipped for having no rows.");
    return detected?.plan;
  });
}

/** A warning, and the file that it is about. */
export interface FileWarning extends HeldWarning {
  file: Part;
}

/** Several files as one table. Messages say which file they are about, and one that many files share is given once. */
export class Joining {
  readonly collection: Collection;
  readonly settings: ReadSettings;
  readonly warnings: FileWarning[] = [];
  /** The plan of the latest file with rows. */
  plan: ReadPlan | undefined;
  /** The value field of the first file that has one. */
  field: ValueField | undefined;

  constructor(given: ReadSettings, files: number) {
    this.settings = { ...given, joins: files > 1, isListed: true };
    this.collection = new Collection(new Heap(), this.settings);
  }

  /** `first` is the place of the first of these among all files. */
  async read(entries: readonly FileEntry[], first = 0): Promise<void> {
    for (const [i, entry] of entries.entries()) {
      const mention = entry.name === undefined ? `file ${first + i + 1}` : { file: entry.name };
      const name = String(new Message([mention]));
      const warn: ReadSettings["warn"] = (code, message) =>
        this.warnings.push({ ...heldWarning(code, message), file: mention });
      const file = { name, series: entry.name === undefined ? String(first + i) : seriesName(entry.name) };
      try {
        this.plan =
          (await readFile(entry, this.collection, { ...this.settings, warn }, { file, previous: this.plan })) ??
          this.plan;
      } catch (error) {
        if (!(error instanceof DownsideRiskError)) throw error;
        throw new DownsideRiskError(error.code, msg`In ${name}: ${wordingOf(error)}`, { cause: error.cause });
      }
      const field = this.plan && valueFieldOf(this.plan, name);
      this.field ??= field;
      if (field && this.field && field.meaning !== this.field.meaning) throw fieldsDiffer(this.field, field);
    }
  }

  finish(): Collection {
    if (!this.plan) throw unreadable("None of the files holds any rows.");
    const firsts = new Map<string, FileWarning & { more: number }>();
    for (const warning of this.warnings) {
      const first = firsts.get(warning.message);
      if (first) first.more++;
      else firsts.set(warning.message, { ...warning, more: 0 });
    }
    for (const { code, parts, file, more } of firsts.values())
      this.settings.warn(
        code,
        msg`In ${new Message([file])}${more > 0 ? ` and ${grouped(more)} more` : ""}: ${new Message(parts)}`,
      );
    return this.collection;
  }
}

export async function readFiles(files: Files, settings: ReadSettings): Promise<Collection> {
  const { entries, isSingle, close } = files;
  try {
    if (isSingle) {
      const collection = new Collection(new Heap(), settings);
      await readFile(entries[0], collection, settings);
      return collection;
    }
    return await withOneField(files, settings, async (own) => {
      const joining = new Joining(own, entries.length);
      await joining.read(entries);
      return joining.finish();
    });
  } finally {
    close();
  }
}
