import { firstOutOfOrder } from "../../data/dates.js";
import { collect } from "../../io/collect.js";
import type { Assembler } from "../../io/fill/assembler.js";
import type { Collection } from "../../io/fill/collection.js";
import { DeferredReader } from "../../io/fill/deferred.js";
import { READ_OPTIONS, readSettings } from "../../io/options.js";
import { readFiles } from "../../io/readFiles.js";
import type { Files, PortableFile } from "../../io/sources.js";
import { threadsFor } from "../../io/threads/work.js";
import { canShareMemory } from "../../kernel/resident.js";
import { pick } from "../options/settings.js";
import type { Settings } from "../options/table.js";
import type { Platform } from "../runtime/platform.js";
import { THREAD_BYTES } from "../runtime/thresholds.js";
import { countedPeriods, type Data } from "./data.js";
import type { Opener } from "./files.js";

/** Files that are too small to read on several threads may still be worth measuring on them, from this much each. */
const SHARED_BYTES = THREAD_BYTES / 4;

/** How many threads the files are worth, and what reads them on those. */
async function readingOf(
  files: Files,
  most: number | undefined,
  platform: Platform,
): Promise<{ readers: number; read: typeof readFiles }> {
  const alone = { readers: 1, read: readFiles };
  if (!platform.threads || threadsFor(files, most ?? Infinity, THREAD_BYTES) === 1) return alone;
  const [{ spawn, cores }, { readOnThreads }] = await Promise.all([
    platform.threads(),
    import("../../io/threads/read.js"),
  ]);
  const readers = threadsFor(files, most ?? cores(), THREAD_BYTES);
  const threads = { count: readers, threadBytes: THREAD_BYTES, spawn };
  return readers === 1 ? alone : { readers, read: (_, settings) => readOnThreads(files, settings, threads) };
}

/** Decodes the values that were left in the file at once, unless they lie there in the order of the assets. */
async function settleDeferred(
  { entries, opener }: Files,
  { deferred, strips }: Collection,
  { reader, names }: Assembler,
): Promise<Pick<Data, "deferred" | "fetch">> {
  if (!deferred || !opener) return {};
  const { source, size, modified } = entries[0].portable as PortableFile;
  const file = { ...deferred, path: source as string, size, modified };
  const blocks = reader.deferredBlocksOf(names.keys());
  const lines = Float64Array.from(blocks, ({ deferredLine }) => deferredLine as number);
  const values = new DeferredReader(file, opener, reader);
  if (firstOutOfOrder(lines) < 0) return { deferred: file, fetch: values.fetch };
  await values.decode(blocks, (count) => strips.allocate(count));
  return {};
}

/** `roles` are the columns that serve as a target or a benchmark. They are read even if `columns` leaves them out. */
export async function dataOfFiles(
  files: Files,
  given: Settings,
  roles: string[],
  { platform, messages: { warn }, defersValues }: Opener,
): Promise<Data> {
  const columns = given.columns && [...new Set([...given.columns, ...roles])];
  const options = { ...pick(given, READ_OPTIONS), log: given.prices && given.log, columns };
  const settings = {
    ...readSettings(options),
    warn,
    forAnalysis: true,
    rates: roles,
    benchmark: given.benchmarkColumn,
    areLogs: given.log,
    signal: given.signal,
    sharesMemory: threadsFor(files, given.threads ?? Infinity, SHARED_BYTES) > 1 && canShareMemory(),
    defersValues: defersValues && files.isSingle && typeof files.entries[0].portable?.source === "string",
  };
  const { readers, read } = await readingOf(files, given.threads, platform);
  const { collection, assembler } = await collect(files, settings, read);
  return {
    ...(await settleDeferred(files, collection, assembler)),
    names: assembler.names,
    positions: assembler.positions,
    times: assembler.times ?? countedPeriods(assembler.periods),
    isDated: assembler.times !== undefined,
    wasSorted: firstOutOfOrder(Float64Array.from(collection.labels.times)) >= 0,
    size: collection.strips.held,
    readers,
    inPercent: collection.slots.inPercent,
    accounts: collection.accounts,
    openOrder: collection.labels.openOrder,
    shared: assembler.shared,
    history: (asset, calendars, allocate) => assembler.reader.history(asset, calendars, allocate),
    report: (to) => assembler.report(to),
  };
}
