/** Checks the options of an analysis, each alone and against each other, and lays new ones over old ones. */

import { invalidOption } from "../../errors.js";
import { anyOption, asOption, msg } from "../../message.js";
import { checkEach } from "../../optionRows.js";
import { readOptions } from "../../options.js";
import { OPTIONS, type OptionKey, type Settings } from "./table.js";

/** Each option, and those that it cannot be used with. */
const EXCLUDES: [OptionKey, ...OptionKey[]][] = [
  ["mar", "annualMar", "marColumn", "yield", "yieldColumn"],
  ["annualMar", "marColumn", "yield", "yieldColumn"],
  ["marColumn", "yield", "yieldColumn"],
  ["periodsPerYear", "annualize"],
  ["prices", "percent"],
  ["log", "flowColumn", "capital"],
  ["fit", "marColumn", "yield", "yieldColumn", "halfLife", "benchmark", "benchmarkColumn", "interval", "se"],
  ["halfLife", "se", "interval", "benchmark", "benchmarkColumn"],
  ["frontier", "objective", "minReturn", "maxRisk"],
];

/** Each option, and those of which it needs one. */
const NEEDS: [OptionKey, ...OptionKey[]][] = [
  ["yieldUnit", "yield", "yieldColumn"],
  ["compounding", "annualMar", "yield", "yieldColumn"],
  ["gaps", "prices"],
  ["totalLoss", "prices"],
  ["styleColumn", "fit"],
  ["descending", "sort"],
  ["seMethod", "se"],
  ["benchmarkPrices", "benchmark", "benchmarkColumn"],
  ["durations", "top"],
  ["rebalance", "weights"],
  ["current", "maxTurnover"],
  ["maxTurnover", "current"],
];

export function has(settings: Settings, ...names: OptionKey[]): boolean {
  for (const name of names) if (settings[name] !== undefined) return true;
  return false;
}

export function pick(settings: Settings, names: readonly OptionKey[]): Settings {
  return Object.fromEntries(names.filter((name) => has(settings, name)).map((name) => [name, settings[name]]));
}

/** Checks each option by its row. One that is `undefined` stays in the result. */
export function readEach(given: unknown, allowed: readonly OptionKey[], caller: string): Settings {
  return checkEach(readOptions(given, allowed, caller), OPTIONS);
}

export function checkTogether(settings: Settings): void {
  for (const [name, ...others] of EXCLUDES) {
    const other = others.find((each) => has(settings, name) && has(settings, each));
    if (other) throw invalidOption(msg`${asOption(name)} cannot be used with ${asOption(other)}. Remove one of them.`);
  }
  for (const [name, ...needed] of NEEDS) {
    if (!has(settings, name) || has(settings, ...needed)) continue;
    throw invalidOption(
      msg`${asOption(name)} needs ${name === "compounding" ? "a yearly rate: " : ""}${anyOption(needed)}.`,
    );
  }
  if ((settings.from ?? -Infinity) > (settings.to ?? Infinity))
    throw invalidOption(msg`${asOption("from")} is later than ${asOption("to")}.`);
}

/** Lays new options over old ones. It drops old ones that conflict with a new one, or lose an option that they need. */
export function merged(old: Settings, given: Settings): Settings {
  const kept = { ...old };
  for (const [name, ...others] of EXCLUDES) {
    if (has(given, ...others)) kept[name] = undefined;
    if (has(given, name)) for (const other of others) kept[other] = undefined;
  }
  if (has(given, "yield")) Object.assign(kept, { yieldColumn: undefined, yieldUnit: undefined });
  if (has(given, "benchmark")) kept.benchmarkColumn = undefined;
  const settings = { ...kept, ...given };
  for (const [name, ...needed] of NEEDS)
    if (!has(given, name) && has(old, ...needed) && !has(settings, ...needed)) settings[name] = undefined;
  return settings;
}
