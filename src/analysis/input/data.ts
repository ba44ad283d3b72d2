/** The values that an analysis works on. Files and values in memory both give each asset's history through it. */

import { byColumns } from "../../data/byColumns.js";
import { firstOutOfOrder } from "../../data/dates.js";
import { DenseTable } from "../../data/denseTable.js";
import { isPanel, tableOf } from "../../data/input.js";
import { positionsOf } from "../../data/names.js";
import { Panel, tableOfAny } from "../../data/panel.js";
import type { Table } from "../../data/table.js";
import { readTimeZone } from "../../data/timeZone.js";
import { invalidOption } from "../../errors.js";
import { collect } from "../../io/collect.js";
import type { Assembler } from "../../io/fill/assembler.js";
import type { AccountDates, Collection } from "../../io/fill/collection.js";
import { type DeferredFile, DeferredReader } from "../../io/fill/deferred.js";
import type { Allocate, StripIndex } from "../../io/fill/stripReader.js";
import { READ_OPTIONS, type ReadSettings, readSettings } from "../../io/options.js";
import type { Warn } from "../../io/problems.js";
import { readFiles } from "../../io/readFiles.js";
import type { Files, PortableFile } from "../../io/sources.js";
import { threadsFor } from "../../io/threads/work.js";
import { canShareMemory } from "../../kernel/resident.js";
import { asOption, type Message, msg } from "../../message.js";
import { type Calendars, type History, withoutGaps } from "../../series/ownDates.js";
import { has, pick } from "../options/settings.js";
import { OPTIONS, type OptionKey, READING_OPTIONS, type Settings } from "../options/table.js";
import type { Platform } from "../runtime/platform.js";
import { THREAD_BYTES } from "../runtime/thresholds.js";
import type { Opener } from "./files.js";
import { panelOfLongRows } from "./longRows.js";

export interface Data {
  names: readonly string[];
  /** The place of each name among them. */
  positions: Map<string, number>;
  /** All the dates, oldest first. Without dates, the periods count from 0. */
  times: Float64Array;
  isDated: boolean;
  /** Whether the periods may have come in another order. */
  wasSorted: boolean;
  /** About how many values there are. */
  size: number;
  /** The columns whose numbers all have a percent sign. */
  inPercent: ReadonlySet<string>;
  /** The columns that were read as accounts or trade logs. */
  accounts: ReadonlyMap<string, AccountDates>;
  /** Why the order of the periods is unknown, if it is. */
  openOrder?: Message;
  /** Where the values lie, if that is in memory which other threads can read. */
  shared?: StripIndex;
  /** The file in which values were left, if any were. */
  deferred?: DeferredFile;
  /** For such a file: decodes the values of some assets. Only they have a history until the next call. */
  fetch?(assets: number[]): Promise<void>;
  history(asset: number, calendars: Calendars, allocate: Allocate): History;
  /** Gives the warnings that arose while the histories were assembled. */
  report?(warn: Warn): void;
}

const counted = (periods: number): Float64Array => new Float64Array(periods).map((_, period) => period);

async function readOnAllCores(
  files: Files,
  settings: ReadSettings,
  most: number | undefined,
  platform: Platform,
): Promise<Collection> {
  if (!platform.threads || threadsFor(files, most ?? Infinity, THREAD_BYTES) === 1) return readFiles(files, settings);
  const [{ spawn, cores }, { readOnThreads }] = await Promise.all([
    platform.threads(),
    import("../../io/threads/read.js"),
  ]);
  const threads = threadsFor(files, most ?? cores(), THREAD_BYTES);
  if (threads === 1) return readFiles(files, settings);
  return readOnThreads(files, settings, threads, spawn);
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
    // Files that are too small to read on several threads may still be worth measuring on them.
    sharesMemory: threadsFor(files, given.threads ?? Infinity, THREAD_BYTES / 4) > 1 && canShareMemory(),
    defersValues: defersValues && files.isSingle && typeof files.entries[0].portable?.source === "string",
  };
  const { collection, assembler } = await collect(files, settings, () =>
    readOnAllCores(files, settings, given.threads, platform),
  );
  return {
    ...(await settleDeferred(files, collection, assembler)),
    names: assembler.names,
    positions: assembler.positions,
    times: assembler.times ?? counted(assembler.periods),
    isDated: assembler.times !== undefined,
    wasSorted: firstOutOfOrder(Float64Array.from(collection.labels.times)) >= 0,
    size: collection.strips.held,
    inPercent: collection.slots.inPercent,
    accounts: collection.accounts,
    openOrder: collection.labels.openOrder,
    shared: assembler.shared,
    history: (asset, calendars, allocate) => assembler.reader.history(asset, calendars, allocate),
    report: (to) => assembler.report(to),
  };
}

const OF_LONG_ROWS: OptionKey[] = ["assetColumn", "dateColumn", "valueColumn"];

function tableInMemory(input: unknown, settings: Settings): Table {
  const { timeZone } = settings;
  const isLong = has(settings, "assetColumn");
  const appliesHere = (name: OptionKey): unknown => OPTIONS[name].inMemory || (isLong && OF_LONG_ROWS.includes(name));
  const forFiles = READING_OPTIONS.find((name) => has(settings, name) && !appliesHere(name));
  if (forFiles) {
    const ifLong = OF_LONG_ROWS.includes(forFiles)
      ? msg` For rows with one value each, add ${asOption("assetColumn")}.`
      : "";
    throw invalidOption(msg`${asOption(forFiles)} says how to read a file, and these values are in memory.${ifLong}`);
  }
  if (isLong) return tableOf(panelOfLongRows(input, settings));
  if (!isPanel(input)) return tableOfAny(input, readTimeZone(timeZone));
  return tableOf(timeZone === undefined ? input : Panel.from(input as Panel, { timeZone }));
}

/** The data of values in memory. A Panel is used in place, and other shapes are copied once, for speed. */
export function dataInMemory(input: unknown, settings: Settings): Data {
  const table = byColumns(tableInMemory(input, settings));
  const { assets, periods, times: dates } = table.frame;
  const order = dates && firstOutOfOrder(dates) >= 0 ? counted(periods).sort((a, b) => dates[a] - dates[b]) : undefined;
  const columns = Array.from({ length: assets }, (_, asset) => {
    const isShared = table instanceof DenseTable;
    let column = isShared
      ? table.data.subarray(asset * periods, (asset + 1) * periods)
      : new Float64Array(table.lengthOf(asset));
    if (!isShared) table.readColumn(asset, 0, column.length, column, 0);
    if (order) column = order.map((period) => column[period]);
    return settings.percent ? column.map((value) => value / 100) : column;
  });

  function history(asset: number, calendars: Calendars, allocate: Allocate): History {
    const column = columns[asset];
    const { bounds, values, largest } = withoutGaps(column);
    const times = calendars.between(bounds);
    if (bounds.length === 2) return { times, values: column.subarray(bounds[0], bounds[1]), largest };
    const copy = allocate(values.length);
    copy.set(values);
    return { times, values: copy, largest };
  }

  const times = dates?.slice().sort() ?? counted(periods);
  const names = table.allNames();
  return {
    names,
    positions: positionsOf(names),
    times,
    isDated: dates !== undefined,
    wasSorted: order !== undefined,
    size: assets * periods,
    inPercent: new Set(),
    accounts: new Map(),
    history,
  };
}
