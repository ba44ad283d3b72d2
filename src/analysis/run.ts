/** One command, from its input and options to its result. */

import { invalidOption } from "../errors.js";
import { keyedAs, spelledAs } from "../io/names.js";
import type { ResultTable } from "../io/write/resultTable.js";
import { asOption, msg } from "../message.js";
import type { Command } from "./commands/command.js";
import { drawdownsCommand } from "./commands/drawdowns.js";
import { optimizeCommand, portfolioCommand } from "./commands/portfolios.js";
import { semicovarianceCommand } from "./commands/semicovariance.js";
import { summaryCommand } from "./commands/summary.js";
import { periodicCommand, rollingCommand } from "./commands/throughTime.js";
import type { Opener } from "./input/files.js";
import { type Loaded, load } from "./input/load.js";
import { rolesOf } from "./input/roles.js";
import { readHeld } from "./input/weights.js";
import { Messages } from "./messages/messages.js";
import { checkTogether, has, merged, pick, readEach } from "./options/settings.js";
import {
  COMMON_OPTIONS,
  type OptionKey,
  optionsOfCommand,
  type Settings,
  SHARED_OPTIONS,
  type Verb,
} from "./options/table.js";
import { aboutOf } from "./output/about.js";
import { Study } from "./study.js";

export type CommandName = Exclude<Verb, "report">;

const COMMANDS: Record<CommandName, Command> = {
  summary: summaryCommand,
  rolling: rollingCommand,
  periodic: periodicCommand,
  drawdowns: drawdownsCommand,
  semicovariance: semicovarianceCommand,
  optimize: optimizeCommand,
  portfolio: portfolioCommand,
};

export interface Outcome {
  result: ResultTable;
  study: Study;
  /** The weights of the portfolio that it added. */
  held: Map<string, number> | undefined;
}

/** An input that has yet to be read, or the state of an analysis, whose settings are the defaults. */
export type RunInput = Loaded | (Omit<Opener, "messages"> & { input: unknown });

/** The options under which a study needs the values of some assets ahead of their turn. */
const READ_AHEAD: OptionKey[] = ["columns", "weights", "commonPeriod"];

const takesAssetsInTurn = (settings: Settings): boolean =>
  !has(settings, ...READ_AHEAD) && settings.gaps !== "shared" && rolesOf(settings).size === 0;

export async function run(name: CommandName, options: unknown, source: RunInput): Promise<Outcome> {
  const { platform } = source;
  const own = optionsOfCommand(name);
  const earlier = "main" in source ? source : undefined;
  const taken = [...COMMON_OPTIONS, ...own];
  const given = pick(readEach(options, earlier ? [...SHARED_OPTIONS, ...own] : taken, name), taken);
  const all = merged(earlier?.settings ?? {}, given);
  const settings = pick(all, taken);
  checkTogether(settings);
  const opener = { platform, messages: new Messages(settings) };
  const {
    columns = settings.columns,
    compounds,
    measures,
    takesValuesOnce,
    work,
  } = await COMMANDS[name](settings, given, opener);
  const addsPortfolio = own.includes("rebalance") && has(settings, "weights");
  const weights = addsPortfolio ? await readHeld(settings, opener) : undefined;
  const convertsReturns = settings.prices || settings.resample || settings.compounding === "geometric";
  if (given.log && !compounds && !convertsReturns)
    throw invalidOption(
      msg`Nothing here compounds returns, so ${asOption("log")} needs ${asOption("prices")} or ${asOption("resample")}.`,
    );

  const input = "main" in source ? source.main.input : source.input;
  const unread = "main" in source ? undefined : source;
  const defersValues = unread?.defersValues && takesValuesOnce && takesAssetsInTurn(all);
  const needed = columns && weights ? [...new Set([...columns, ...keyedAs(columns, weights).keys()])] : columns;
  const reading = { platform, onProgress: unread?.onProgress, defersValues };
  const loaded = await load(input, { ...all, columns: needed }, reading, earlier);
  const { names } = loaded.main.data;
  const held = weights && keyedAs(names, weights);
  const study = new Study(
    loaded,
    { ...settings, columns: columns && spelledAs(names, columns) },
    { compounds, measures, held },
  );
  study.messages.warnings.unshift(...opener.messages.warnings);
  const result = await work(study);
  study.report();
  return { result: { ...result, about: () => aboutOf(study, result.caption) }, study, held };
}
