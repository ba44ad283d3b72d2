/** The report: the page as one file, with the data and the settings inside. */

import { toTable } from "../data/input.js";
import { invalidOption } from "../errors.js";
import { packed } from "../generated/page.js";
import { asOption, msg } from "../message.js";
import { readRollingJob } from "../windows/rolling.js";
import { rolesOf } from "./input/roles.js";
import { has, merged, pick, readEach } from "./options/settings.js";
import { COMMON_OPTIONS, type OptionKey, optionsOfCommand, type Settings, SHARED_OPTIONS } from "./options/table.js";
import { type StoredReport, storedRead } from "./output/storedReport.js";
import { type RunInput, run } from "./run.js";
import { PORTFOLIO } from "./samples/heldPortfolio.js";
import type { Study } from "./study.js";

/** The options of the page itself. All others go to the summary. */
const OF_PAGE: OptionKey[] = ["window", "measure", "title"];
/** Options that are not stored: they were applied in reading, or cannot be written as JSON. */
const NOT_STORED: OptionKey[] = [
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

/**
 * Puts the report's JSON into the page. It escapes <, which could close the script, and writes Infinity as a huge
 * number.
 */
function filledPage(page: string, stored: StoredReport): string {
  const settings = JSON.stringify(stored.settings).replace('"window":null', '"window":1e999');
  const json = `${JSON.stringify({ ...stored, settings: undefined }).slice(0, -1)},"settings":${settings}}`;
  const at = page.indexOf(OPENING) + OPENING.length;
  return page.slice(0, at) + json.replaceAll("<", "\\u003c") + page.slice(at);
}

export async function pageOf(options: unknown, source: RunInput): Promise<{ html: string; study: Study }> {
  const own = optionsOfCommand("report");
  const given = readEach(options, [...("main" in source ? SHARED_OPTIONS : COMMON_OPTIONS), ...own], "page");
  const { window, measure, title, ...ofSummary } = Object(options);
  const { result, study, held } = await run("summary", ofSummary, source);
  const { loaded, timeframe } = study;
  const all = merged(loaded.settings, pick(given, OF_PAGE));
  if (all.window !== undefined) readRollingJob(toTable([]), { window: all.window });

  const assets = result.labels.map(String).filter((name) => !held || name !== PORTFOLIO);
  if (assets.length === 0)
    throw invalidOption(
      msg`No asset is left for the report. Raise ${asOption("top")}, or lower ${asOption("minPeriods")}.`,
    );
  const needed = new Set([...assets, ...rolesOf(all).keys(), ...(held?.keys() ?? [])]);
  const keepsSome = has(all, "top", "minPeriods");
  const settings: Settings = {
    ...pick(
      all,
      [...COMMON_OPTIONS, ...own].filter((name) => !NOT_STORED.includes(name)),
    ),
    // Stores the common period as dates, since assets that are left out helped to set it.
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
  return { html: filledPage(await emptyPage(), stored), study };
}
