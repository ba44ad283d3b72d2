/** A study as plain data, from which a helper opens a copy of its own. */

import type { FileOpener } from "../../io/fileOpener.js";
import { DeferredReader } from "../../io/fill/deferred.js";
import { StripReader } from "../../io/fill/stripReader.js";
import { Heap } from "../../kernel/read.js";
import { Calendars, type History } from "../../series/ownDates.js";
import type { Data } from "../input/data.js";
import type { Loaded, Read } from "../input/load.js";
import { rolesOf } from "../input/roles.js";
import { fieldNamed, type SummaryName } from "../options/summaryFields.js";
import type { Settings } from "../options/table.js";
import { type Findings, type SettledDates, Study } from "../study.js";
import { type AssetWork, type Part, partsOfChunk } from "./assetWork.js";
import { DEEPEST_FALLS, DRAWDOWNS } from "./drawdowns.js";
import { SUMMARY } from "./summary.js";
import { PERIODIC, ROLLING } from "./throughTime.js";

const WORK: AssetWork[] = [SUMMARY, ROLLING, PERIODIC, DRAWDOWNS, DEEPEST_FALLS];

/** Copies of some histories, by the position of their asset. */
type Copies = Map<number, History>;

interface PortableRead {
  data: Omit<Data, "fetch" | "history" | "report">;
  copies: Copies;
  isFromFiles: boolean;
}

/** Prepares a helper for the chunks that follow. */
export interface WorkTask {
  work: string;
  plan: unknown;
  reads: Record<"main" | "yields" | "benchmark", PortableRead | undefined>;
  loadedSettings: Settings;
  settings: Settings;
  dates: SettledDates;
  compounds: boolean | undefined;
  measures: SummaryName[];
}

/** A run of the assets. Their values come along unless they lie in shared memory. */
export interface ChunkTask {
  assets: readonly string[];
  positions: number[];
  copies: Copies;
}

export interface ChunkResult<Found extends Part = Part> {
  parts: Found[];
  findings: Findings;
}

function copiesOf(data: Data, assets: number[]): Copies {
  if (data.shared) return new Map();
  const calendars = new Calendars(data.times);
  return new Map(
    assets.map((asset) => {
      const { times, values } = data.history(asset, calendars, (count) => new Float64Array(count));
      return [asset, { times, values: values.slice() }];
    }),
  );
}

/** `columns` are those that a study needs from the start. Without names, that is the only one. */
function portableRead(read: Read | undefined, columns: (string | undefined)[]): PortableRead | undefined {
  if (!read) return undefined;
  const { fetch, history, report, ...data } = read.data;
  const names = columns.map((name) => name ?? data.names[0]);
  const assets = names.map((name) => data.positions.get(name) as number);
  // A helper learns the position of each other asset with its chunk.
  const positions = new Map(names.map((name, i) => [name, assets[i]]));
  return { data: { ...data, positions }, copies: copiesOf(read.data, assets), isFromFiles: read.isFromFiles };
}

/** Leaves out what cannot be sent, and what only the caller acts on. Of an input, a study asks only whether it is set. */
function portableSettings({ signal, onProgress, onWarning, strict, weights, ...settings }: Settings): Settings {
  return { ...settings, benchmark: settings.benchmark && [], yield: settings.yield && [] };
}

export function workTask(study: Study, { name }: AssetWork, plan: unknown): WorkTask {
  const { main, yields, benchmark, settings } = study.loaded;
  const { compounds, measures = [] } = study.purpose;
  return {
    work: name,
    plan,
    reads: {
      main: portableRead(main, [...rolesOf(settings).keys()]),
      yields: portableRead(yields, [settings.yieldColumn]),
      benchmark: portableRead(benchmark, [settings.benchmarkColumn]),
    },
    loadedSettings: portableSettings(settings),
    settings: { ...portableSettings(study.settings), columns: undefined },
    dates: study.settledDates,
    compounds,
    measures: measures.map((measure) => measure.name as SummaryName),
  };
}

export function chunkTask(study: Study, assets: readonly string[]): ChunkTask {
  const positions = assets.map((name) => study.positionOf(name));
  return { assets, positions, copies: copiesOf(study.loaded.main.data, positions) };
}

function readOf(portable: PortableRead | undefined, opener?: FileOpener): Read | undefined {
  if (!portable) return undefined;
  const { data, copies, isFromFiles } = portable;
  const reader = data.shared && new StripReader(data.shared, new Heap());
  const history: Data["history"] = (asset, calendars, allocate) => {
    if (reader) return reader.history(asset, calendars, allocate);
    const { times, values } = copies.get(asset) as History;
    return { times: calendars.like(times), values };
  };
  const fetch = reader && data.deferred && new DeferredReader(data.deferred, opener as FileOpener, reader).fetch;
  return { input: undefined, data: { ...data, fetch, history }, isFromFiles, canReread: false, warnings: [] };
}

export type ChunkMeasurer = (chunk: ChunkTask) => Promise<ChunkResult>;

/** In a helper: opens the study, and returns what measures a chunk of it. */
export function openWork(task: WorkTask, opener: FileOpener | undefined): ChunkMeasurer {
  const { reads, compounds, measures } = task;
  const loaded = {
    settings: task.loadedSettings,
    main: readOf(reads.main, opener),
    yields: readOf(reads.yields),
    benchmark: readOf(reads.benchmark),
  } as Loaded;
  const study = new Study(loaded, task.settings, { compounds, measures: measures.map(fieldNamed) }, task.dates);
  const work = WORK.find(({ name }) => name === task.work) as AssetWork;
  const measure = work.open(study, task.plan as never);
  const main = reads.main as PortableRead;
  return async ({ assets, positions, copies }) => {
    for (const [i, name] of assets.entries()) main.data.positions.set(name, positions[i]);
    main.copies.clear();
    for (const [asset, history] of copies) main.copies.set(asset, history);
    return { parts: await partsOfChunk(study, measure, assets), findings: study.takeFindings() };
  };
}
