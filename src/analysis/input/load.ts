/** Reads all that the settings name: the main input, the yields and the benchmark. What has been read already is kept. */

import { DAY, formatTime } from "../../data/dates.js";
import { DownsideRiskError } from "../../errors.js";
import { ambiguous } from "../../io/problems.js";
import { canReread } from "../../io/sources.js";
import { asFlag, asOption, msg, wordingOf } from "../../message.js";
import { type AnalysisWarning, Messages } from "../messages/messages.js";
import { has, pick } from "../options/settings.js";
import type { Settings } from "../options/table.js";
import type { Platform } from "../runtime/platform.js";
import { type Data, dataInMemory } from "./data.js";
import { dataOfFiles } from "./fileData.js";
import { type Opener, openFiles } from "./files.js";
import { rolesOf } from "./roles.js";

/** One input, and what reading it warned of. */
export interface Read {
  input: unknown;
  data: Data;
  isFromFiles: boolean;
  canReread: boolean;
  warnings: AnalysisWarning[];
}

export interface Loaded {
  platform: Platform;
  settings: Settings;
  main: Read;
  yields: Read | undefined;
  benchmark: Read | undefined;
}

/** Database drivers give a plain date as midnight in the process's zone. East of Greenwich, that is the day before in UTC. */
function warnOfLocalMidnights(times: Float64Array, { warn }: Messages): void {
  const offMidnight = times.find((time) => time % DAY !== 0);
  if (offMidnight === undefined || times.some((time) => new Date(time).setHours(0, 0, 0, 0) !== time)) return;
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  warn(
    "DATES",
    msg`The dates are all midnight in this process's time zone, and were read as instants in UTC, such as ${formatTime(offMidnight)}. If they are plain dates, set ${asOption("timeZone")} to "${timeZone}".`,
  );
}

async function read(input: unknown, settings: Settings, opener: Opener, isJoined = false): Promise<Read> {
  const { warnings } = opener.messages;
  const files = openFiles(input, opener);
  if (!files) {
    const data = dataInMemory(input, settings);
    if (data.isDated && !has(settings, "timeZone")) warnOfLocalMidnights(data.times, opener.messages);
    return { input, data, isFromFiles: false, canReread: false, warnings };
  }
  const roles = [...rolesOf(settings).keys()];
  const data = await dataOfFiles({ ...files, isSingle: files.isSingle && !isJoined }, settings, roles, opener);
  return { input, data, isFromFiles: true, canReread: canReread(files), warnings };
}

/**
 * Reads the yields or the benchmark. Options such as `dateOrder` are for the main file, so they apply here only if
 * reading fails without them.
 */
async function readBeside(role: "yield" | "benchmark", settings: Settings, platform: Platform): Promise<Read> {
  const input = settings[role];
  const quiet = (): Opener => ({ platform, messages: new Messages({}) });
  const files = openFiles(input, quiet());
  const always = pick(settings, [
    "timeZone",
    "threads",
    ...(files ? ["na" as const] : []),
    ...(role === "benchmark" ? (["prices", "percent"] as const) : []),
  ]);
  if (role === "benchmark" && settings.benchmarkPrices) Object.assign(always, { prices: true, percent: undefined });
  const ifNeeded = pick(settings, ["dateOrder", "decimal", "encoding"]);

  async function attempt(own: Settings): Promise<Read> {
    const found = await read(input, own, quiet(), true);
    // A benchmark in memory needs no dates, since it can be matched by position.
    if (found.data.isDated || (role === "benchmark" && !files)) return found;
    throw ambiguous(
      msg`The input of ${asFlag(role)} has no dates, or their order of day and month is open (${asFlag("dateOrder")}).`,
    );
  }

  // A pipe can be read only once, so it gets those options at once.
  const first = files && !canReread(files) ? { ...always, ...ifNeeded } : always;
  const found = await attempt(first).catch((error) => {
    const mayHelp = error instanceof DownsideRiskError && Object.keys(ifNeeded).length > 0;
    if (mayHelp && files && canReread(files)) return attempt({ ...always, ...ifNeeded });
    throw error;
  });
  const messages = new Messages(settings);
  for (const warning of found.warnings) messages.warn(warning.code, wordingOf(warning));
  return found;
}

export async function load(
  input: unknown,
  settings: Settings,
  opener: Omit<Opener, "messages">,
  earlier?: Loaded,
): Promise<Loaded> {
  const { signal } = settings;
  const { platform } = opener;
  signal?.throwIfAborted();
  const beside = (role: "yield" | "benchmark", known: Read | undefined): Promise<Read> | Read | undefined => {
    if (!has(settings, role)) return undefined;
    const isReadAlike =
      role === "yield" || earlier?.settings.benchmarkPrices === settings.benchmarkPrices || !known?.canReread;
    return known?.input === settings[role] && isReadAlike ? known : readBeside(role, settings, platform);
  };
  const yields = await beside("yield", earlier?.yields);
  const benchmark = await beside("benchmark", earlier?.benchmark);
  // Reads the input again if a column that was skipped before now has a role.
  const known = earlier?.main.data.positions;
  const wanted = [...rolesOf(settings).keys(), ...(settings.columns ?? [])];
  const lacksSome = wanted.some((name) => !known?.has(name)) || (earlier?.settings.columns && !settings.columns);
  const kept = lacksSome && earlier?.main.canReread ? undefined : earlier?.main;
  const main = kept ?? (await read(input, settings, { ...opener, messages: new Messages(settings) }));
  signal?.throwIfAborted();
  return { platform, settings, main, yields, benchmark };
}
