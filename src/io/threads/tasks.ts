/** What one thread reads for another, and what it sends back. All of it is plain data. */

import { Heap } from "../../kernel/read.js";
import type { Decoder, Share } from "../decode/batch.js";
import type { Detected } from "../detect/detect.js";
import type { ReadPlan } from "../detect/plan.js";
import type { FileOpener } from "../fileOpener.js";
import { Collection, type Packed } from "../fill/collection.js";
import { type Filled, fill } from "../fill/fill.js";
import type { ValueField } from "../oneField.js";
import type { PlainSettings, ReadSettings } from "../options.js";
import { type HeldWarning, heldWarning } from "../problems.js";
import { type FileWarning, Joining, readFile, withDecoder } from "../readFiles.js";
import type { FileEntry, PortableFile } from "../sources.js";

/** Some columns of a file, or a share of its rows. */
export interface FilePart {
  plan: ReadPlan;
  share?: Share;
}

export type ReadTask = { settings: PlainSettings; entries: FileEntry[] } & (
  | { part: FilePart }
  /** `first` is the place of the files among `total`. The one `before` them only lends its plan. */
  | { first: number; total: number; before: FileEntry }
);

export interface PartResult extends Filled {
  /** How many lines its share has. */
  lines: number;
  warnings: HeldWarning[];
  packed: Packed;
}

export interface FilesResult {
  /** The plan that it started from, and the one that it ended with. */
  plans: [ReadPlan | undefined, ReadPlan | undefined];
  field: ValueField | undefined;
  warnings: FileWarning[];
  packed: Packed;
}

/** The table of a part, as if the file held no more. */
export function tableOfPart(decoder: Decoder, { plan, share }: FilePart): Detected {
  if (!share) return { plan, decoder };
  return {
    plan,
    decoder: { ...decoder, countRows: undefined, batches: (selection) => decoder.batches(selection, share) },
  };
}

async function readPart({ source }: FileEntry, part: FilePart, given: PlainSettings): Promise<PartResult> {
  const warnings: HeldWarning[] = [];
  // As one of several tables, a part may lack numbers, and must settle its own dates.
  const settings: ReadSettings = {
    ...given,
    joins: part.share !== undefined,
    warn: (code, message) => warnings.push(heldWarning(code, message)),
  };
  const collection = new Collection(new Heap(), settings);
  return withDecoder(source, { heap: collection.heap, settings }, async (decoder) => {
    const filled = await fill(tableOfPart(decoder, part), collection, settings);
    const lines = (decoder.lastLine?.() ?? 0) - (part.share?.lineBefore ?? 0);
    return { ...filled, lines, warnings, packed: collection.pack() };
  });
}

/** A browser has no `opener`, and sends Blobs instead of paths. */
export async function perform(task: ReadTask, opener: FileOpener | undefined): Promise<PartResult | FilesResult> {
  function opened({ name, portable }: FileEntry): FileEntry {
    const { source, size } = portable as PortableFile;
    return { name, source: typeof source === "string" ? opener?.handleOf(source, size) : source };
  }
  const entries = task.entries.map(opened);
  if ("part" in task) return readPart(entries[0], task.part, task.settings);
  const joining = new Joining({ ...task.settings, warn() {} }, task.total);
  const previous = await readFile(opened(task.before), joining.collection, joining.settings, {
    filler: async () => {},
  });
  joining.plan = previous;
  await joining.read(entries, task.first);
  return {
    plans: [previous, joining.plan],
    field: joining.field,
    warnings: joining.warnings,
    packed: joining.collection.pack(),
  };
}
