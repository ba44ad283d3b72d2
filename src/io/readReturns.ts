import type { Panel } from "../data/panel.js";
import { numberIn, readOptions, wholeNumber } from "../options.js";
import { collect } from "./collect.js";
import type { ReadSource } from "./decode/ranges.js";
import { READ_OPTIONS, type ReadOptions, readSettings } from "./options.js";
import { LIMITS } from "./problems.js";
import { filesOf, type ReadFiles } from "./sources.js";
import { panelsOf } from "./values/panels.js";

export interface ReadPanelsOptions extends ReadOptions {
  /** The most assets × periods in one panel. The default is 32 million, a quarter of a gigabyte. */
  maxValues?: number;
}

const IF_PATH =
  "readReturns takes a file's content, not its path. Pass await open(path) from node:fs/promises, or a stream.";

async function read(source: unknown, options: unknown, maxValues: number): Promise<Generator<Panel>> {
  const settings = readSettings(options);
  return panelsOf(await collect(filesOf(source, IF_PATH), settings), settings, maxValues);
}

/**
 * Reads a table of returns from CSV or TSV, Parquet, Arrow IPC, a workbook or JSON, oldest period first. Where a file
 * is ambiguous it throws, and the message names the option that settles it.
 * @throws {DownsideRiskError} UNREADABLE_FILE, AMBIGUOUS_FILE, TOO_LARGE, or an INVALID_ code.
 * @example (await readReturns("date;a\n31.01.2025;-2,5 %\n")).column("a"); // Float64Array [-0.025]
 */
export async function readReturns(source: ReadSource | ReadFiles, options?: ReadOptions): Promise<Panel> {
  const [panel] = await read(source, options, Number.MAX_SAFE_INTEGER);
  return panel;
}

/**
 * The table of `readReturns`, a few assets at a time. Each panel has all the dates, and as many assets as fit
 * `maxValues`. The whole table has no limit on assets × periods.
 * @throws {DownsideRiskError} UNREADABLE_FILE, AMBIGUOUS_FILE, TOO_LARGE, or an INVALID_ code.
 * @example for await (const panel of readPanels("a,b\n0.1,0.2\n", { maxValues: 1 })) panel.names; // ["a"], then ["b"]
 */
export async function* readPanels(
  source: ReadSource | ReadFiles,
  options?: ReadPanelsOptions,
): AsyncGenerator<Panel, void, undefined> {
  const { maxValues, ...rest } = readOptions(options, [...READ_OPTIONS, "onWarning", "maxValues"], "readPanels");
  const most = maxValues === Infinity ? maxValues : numberIn("maxValues", maxValues, wholeNumber(1), 32_000_000);
  yield* await read(source, rest, Math.min(most, LIMITS.panelValues));
}
