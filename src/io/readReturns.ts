import type { Panel } from "../data/panel.js";
import { DownsideRiskError } from "../errors.js";
import { isRecord } from "../guards.js";
import { numberIn, readOptions, wholeNumber } from "../options.js";
import { describe } from "../text.js";
import type { ReadSource } from "./decode/ranges.js";
import { type Dataset, PANEL_VALUES } from "./fill/dataset.js";
import { READ_OPTIONS, type ReadOptions, readSettings, type Settings } from "./options.js";
import { LIMITS } from "./problems.js";
import { type FileEntry, readDataset, readJoined } from "./readDataset.js";

/** Several files as one table. A name may be a path, in which a folder such as ticker=X is a column. */
export interface ReadFiles {
  files: Iterable<ReadSource | { name: string; source: ReadSource }> | ArrayLike<Blob>;
}

const PATH = /^[^\n\r]*\.(csv|tsv|txt|xlsx?|jsonl?|ndjson|parquet|arrows?|feather|gz)$/i;

function checked(source: unknown): unknown {
  if (typeof source !== "string" || !PATH.test(source.slice(0, 4096))) return source;
  throw new DownsideRiskError(
    "INVALID_INPUT",
    "readReturns takes a file's content, not its path. Pass await open(path) from node:fs/promises, or a stream.",
  );
}

function entryOf(item: unknown): FileEntry {
  const { name, source = item, webkitRelativePath: inFolder, path } = Object(item);
  // A Node stream that waits for its turn must not take the process down if its file is absent.
  source?.on?.("error", () => {});
  return {
    name: [inFolder, name, path].find((each) => typeof each === "string" && each !== ""),
    source: checked(source),
  };
}

async function datasetOf(source: unknown, settings: Settings): Promise<Dataset> {
  if (!isRecord(source) || !("files" in source)) return readDataset({ source: checked(source) }, settings);
  const entries = typeof source.files === "object" ? Array.from((source.files ?? []) as unknown[], entryOf) : [];
  if (entries.length === 0) {
    throw new DownsideRiskError(
      "INVALID_INPUT",
      `\`files\` must list at least one file, and is ${describe(source.files)} without any.`,
    );
  }
  try {
    return await readJoined(entries, settings);
  } catch (error) {
    for (const entry of entries) Object(entry.source).destroy?.();
    throw error;
  }
}

/**
 * Reads a table of returns from CSV or TSV, Parquet, Arrow IPC, a workbook or JSON, oldest period first.
 * Where a file is ambiguous it throws, and the message names the option that settles it.
 *
 * @example
 * (await readReturns("date;a\n31.01.2025;-2,5 %\n")).column("a"); // Float64Array [-0.025]
 */
export async function readReturns(source: ReadSource | ReadFiles, options?: ReadOptions): Promise<Panel> {
  const [panel] = (await datasetOf(source, readSettings(options))).panels(Number.MAX_SAFE_INTEGER);
  return panel;
}

/**
 * The table of `readReturns`, a few assets at a time. Each panel has all the dates, and as many assets as fit
 * `maxValues`. The whole table has no limit on assets × periods.
 *
 * @example
 * for await (const panel of readPanels("a,b\n0.1,0.2\n", { maxValues: 1 })) panel.names; // ["a"], then ["b"]
 */
export async function* readPanels(
  source: ReadSource | ReadFiles,
  options?: ReadOptions & { maxValues?: number },
): AsyncGenerator<Panel, void, undefined> {
  const { maxValues, ...rest } = readOptions(options, [...READ_OPTIONS, "onWarning", "maxValues"], "readPanels");
  const most = maxValues === Infinity ? maxValues : numberIn("maxValues", maxValues, wholeNumber(1), PANEL_VALUES);
  yield* (await datasetOf(source, readSettings(rest))).panels(Math.min(most, LIMITS.panelValues));
}
