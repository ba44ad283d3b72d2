/** The report: the page as one file, with the data and the settings inside. */

import { toTable } from "../data/input.js";
import { packed } from "../generated/page.js";
import { invalidOption } from "../options.js";
import { readRollingJob } from "../windows/rolling.js";
import { summary } from "./commands/summary.js";
import { rolesOf } from "./input/load.js";
import type { Messages } from "./messages/messages.js";
import { has, merged, type Name, pick, readEach, type Settings, SHARED_OPTIONS } from "./options/settings.js";
import { type Stored, storedRead } from "./output/storedReport.js";
import { COMMON_OPTIONS, run, type Source } from "./run.js";
import { PORTFOLIO } from "./samples/heldPortfolio.js";

/** Those of the rolling chart. The others are the summary's. */
const OF_CHART: Name[] = ["window", "measure"];
/** These have done their work once the data is stored, or cannot be written down. */
const SPENT: Name[] = [
  "yield",
  "benchmark",
  "top",
  "minPeriods",
  "strict",
  "threads",
  "onWarning",
  "onProgress",
  "signal",
];

/** The page without data, ready for dropped files. */
export function emptyPage(): Promise<string> {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

const OPENING = '<script type="application/json" id="stored">';

/** In JSON, an escaped < cannot close the script. Infinity, as in a window, becomes a number too large to be anything else. */
function filledPage(page: string, stored: Stored): string {
  const settings = JSON.stringify(stored.settings).replace('"window":null', '"window":1e999');
  const json = `${JSON.stringify({ ...stored, settings: undefined }).slice(0, -1)},"settings":${settings}}`;
  const at = page.indexOf(OPENING) + OPENING.length;
  return page.slice(0, at) + json.replaceAll("<", "\\u003c") + page.slice(at);
}

export async function pageOf(options: unknown, source: Source): Promise<{ html: string; messages: Messages }> {
  const own = [...summary.options, ...OF_CHART];
  const given = readEach(options, [...("main" in source ? SHARED_OPTIONS : COMMON_OPTIONS), ...own], "page");
  const { window, measure, ...ofSummary } = Object(options);
  const { result, messages, loaded, held, timeframe } = await run("summary", ofSummary, source);
  const all = merged(loaded.settings, pick(given, OF_CHART));
  if (all.window !== undefined) readRollingJob(toTable([]), { window: all.window });

  const assets = result.labels.map(String).filter((name) => !held || name !== PORTFOLIO);
  if (assets.length === 0) throw invalidOption("No asset is left for the report. Raise `top`, or lower `minPeriods`.");
  const needed = new Set([...assets, ...rolesOf(all).keys(), ...(held?.keys() ?? [])]);
  const keepsSome = has(all, "top", "minPeriods");
  const settings: Settings = {
    ...pick(
      all,
      [...COMMON_OPTIONS, ...own].filter((name) => !SPENT.includes(name)),
    ),
    // The assets that are left out have had their say in the common period.
    ...(keepsSome && pick(timeframe.settings, ["from", "to"])),
    columns: keepsSome || has(all, "columns") ? assets : undefined,
    weights: held && [...held].map(([asset, weight]) => ({ asset, weight })),
  };
  const stored = {
    main: storedRead(
      loaded.main,
      loaded.main.data.names.filter((name) => needed.has(name)),
    ),
    yields: loaded.yields && storedRead(loaded.yields, all.yieldColumn === undefined ? undefined : [all.yieldColumn]),
    benchmark:
      loaded.benchmark &&
      storedRead(loaded.benchmark, all.benchmarkColumn === undefined ? undefined : [all.benchmarkColumn]),
    settings,
  };
  return { html: filledPage(await emptyPage(), stored), messages };
}
