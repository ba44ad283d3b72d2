/** Makes a flag from the row of an option, and reads its value. A bad one is a usage error. */

import { InvalidArgumentError, Option } from "commander";
import Papa from "papaparse";
import type { AnalysisRow, Verb } from "../analysis/options/table.js";
import { checkMeasure } from "../measures/names.js";
import { flagOf } from "../message.js";
import type { OptionKind, Syntax } from "../optionRows.js";

/** A fraction, or a percentage with its sign. The exponent moves the decimal point, which dividing by 100 would blur. */
function parseRate(text: string): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?\s*(%?)$/i.exec(text.trim());
  const rate = match ? Number(`${match[1]}e${Number(match[2] ?? 0) - (match[3] ? 2 : 0)}`) : Number.NaN;
  if (Number.isFinite(rate)) return rate;
  throw new InvalidArgumentError("Write a fraction such as 0.005, or a percentage such as 0.5%.");
}

function parseBound(text: string): number {
  if (!/^[-+]?inf(inity)?$/i.test(text)) return parseRate(text);
  return text.startsWith("-") ? -Infinity : Infinity;
}

function parsePositive(text: string): number {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new InvalidArgumentError("Write a number above 0.");
}

/** Names apart by commas. A name that holds a comma goes in double quotes, as in CSV. */
function parseNames(text: string, earlier: string[] = []): string[] {
  const given = Papa.parse<string[]>(text, { delimiter: "," }).data.flat();
  const names = [...earlier, ...given.map((name) => name.trim())];
  if (given.length === 0 || names.includes("") || new Set(names).size < names.length) {
    throw new InvalidArgumentError("Write each name once, with commas between them.");
  }
  return names;
}

function parseNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Write a number.");
}

function parseCount(text: string, least = 1): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`Write a whole number, ${least} or more.`);
}

function parseDdof(text: string): number {
  if (text === "0" || text === "1") return Number(text);
  throw new InvalidArgumentError("Write 0 or 1.");
}

function parseLevel(text: string): number {
  const level = parseRate(text);
  if (level > 0 && level < 1) return level;
  throw new InvalidArgumentError("Write a level such as 95% or 0.95.");
}

/** `earlier` is the value of the same flag before it. */
type Parse = (text: string, earlier: never, kind: OptionKind<unknown>) => unknown;

/** For each syntax: what the help calls the value, and what reads it. Without a parser it stays text. */
const SYNTAXES: Record<Exclude<Syntax, "switch">, [placeholder: string, parse?: Parse]> = {
  text: ["name"],
  measure: ["name", (text, _, { choices = [] }) => checkMeasure("measure", text, choices)],
  file: ["file"],
  date: ["date"],
  names: ["names", parseNames],
  token: ["token", (text, earlier: string[] = []) => [...earlier, text]],
  delimiter: ["char", (text) => (text === "tab" || text === "\\t" ? "\t" : text)],
  number: ["n", parseNumber],
  positive: ["n", parsePositive],
  count: ["n", (text, _, { least }) => parseCount(text, least)],
  window: ["n", (text) => (/^inf(inity)?$/i.test(text) ? Infinity : parseCount(text))],
  ddof: ["n", parseDdof],
  rate: ["rate", parseRate],
  bound: ["share", parseBound],
  target: ["rate", (text) => (text === "mean" ? text : parseRate(text))],
  level: ["level", parseLevel],
};

/** Undefined if the command does not take the option, or only a program can give it. */
export function flagFor(verb: Verb, name: string, { kind, commands, only, ...row }: AnalysisRow): Option | undefined {
  if (!kind.syntax || (commands && !commands.includes(verb))) return undefined;
  const { help = row.help, choices = kind.choices, isRequired = false } = only?.[verb] ?? {};
  if (kind.syntax === "switch") return new Option(flagOf(name), help);
  const [placeholder, parse] = SYNTAXES[kind.syntax];
  const flag = new Option(`${flagOf(name)} <${placeholder}>`, help).makeOptionMandatory(isRequired);
  if (parse) return flag.argParser((text, earlier) => parse(text, earlier as never, { ...kind, choices }));
  return choices ? flag.choices(choices) : flag;
}
