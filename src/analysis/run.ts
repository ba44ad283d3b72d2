/** One command, from its input and options to its result. */
import type { ResultTable } from "../io/write/resultTable.js";
import { invalidOption } from "../options.js";
import type { Command } from "./commands/command.js";
import { drawdowns } from "./commands/drawdowns.js";
import { optimize, portfolio } from "./commands/portfolios.js";
import { semicovariance } from "./commands/semicovariance.js";
import { summary } from "./commands/summary.js";
import { periodic, rolling } from "./commands/throughTime.js";
import { type Loaded, load } from "./input/load.js";
import { readHeld } from "./input/weights.js";
import { Messages } from "./messages/messages.js";
import {
  checkTogether,
  has,
  merged,
  type Name,
  pick,
  READING_OPTIONS,
  readEach,
  type Settings,
  SHARED_OPTIONS,
} from "./options/settings.js";
import type { Platform } from "./runtime/platform.js";
import type { Timeframe } from "./schedule/timeframe.js";
import { Study } from "./study.js";

const COMMANDS = { summary, rolling, periodic, drawdowns, semicovariance, optimize, portfolio } satisfies Record<
  string,
  Command
>;

export type CommandName = keyof typeof COMMANDS;

export interface Outcome {
  result: ResultTable;
  messages: Messages;
  loaded: Loaded;
  timeframe: Timeframe;
  /** The weights of the portfolio that it added. */
  held: Map<string, number> | undefined;
}

/** An input that has yet to be read, or the state of an analysis, whose settings are the defaults. */
export type Source = Loaded | { input: unknown; platform: Platform; onReading?: Settings["onProgress"] };

export const COMMON_OPTIONS: Name[] = [...SHARED_OPTIONS, ...READING_OPTIONS];

export async function run(name: CommandName, options: unknown, source: Source): Promise<Outcome> {
  const [command, { platform }]: [Command, { platform: Platform }] = [COMMANDS[name], source];
  const earlier = "main" in source ? source : undefined;
  const taken = [...COMMON_OPTIONS, ...command.options];
  const given = pick(readEach(options, earlier ? [...SHARED_OPTIONS, ...command.options] : taken, name), taken);
  const all = merged(earlier?.settings ?? {}, given);
  const settings = pick(all, taken);
  checkTogether(settings);
  const opener = { platform, messages: new Messages(settings) };
  const { columns = settings.columns, compounds, measures, work } = await command.plan(settings, given, opener);
  const addsPortfolio = command.options.includes("rebalance") && has(settings, "weights");
  const held = addsPortfolio ? await readHeld(settings, opener) : undefined;
  if (given.log && !(compounds || settings.prices || settings.resample || settings.compounding === "geometric"))
    throw invalidOption("Nothing here compounds returns, so `log` needs `prices` or `resample`.");

  const [input, onProgress] = "main" in source ? [source.main.input] : [source.input, source.onReading];
  const needed = columns && held ? [...new Set([...columns, ...held.keys()])] : columns;
  const loaded = await load(input, { ...all, columns: needed, onProgress }, platform, earlier);
  const study = new Study(loaded, { ...settings, columns }, { compounds, measures, held });
  study.messages.warnings.unshift(...opener.messages.warnings);
  const result = await work(study);
  study.report();
  return { result, messages: study.messages, loaded, held, timeframe: study.timeframe };
}
