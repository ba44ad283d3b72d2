/** Checks the options of an analysis, each alone and against each other, and lays new ones over old ones. */
import { parseIso } from "../../data/dates.js";
import { readNames } from "../../data/names.js";
import { FITS } from "../../distributions/fitted.js";
import { METHODS } from "../../inference/controls.js";
import { READ_OPTIONS } from "../../io/options.js";
import { MEASURE_NAMES } from "../../measures/catalog.js";
import { TAIL_MODELS } from "../../measures/options.js";
import { OBJECTIVES } from "../../optimiser/problem.js";
import {
  badOption,
  checkChoice,
  FINITE,
  flag,
  invalidOption,
  LEVEL,
  numberIn,
  POSITIVE,
  type Range,
  readOptions,
  wholeNumber,
} from "../../options.js";
import { splitControl } from "../../parallel/control.js";
import { REBALANCINGS } from "../../portfolio/portfolioReturns.js";
import { OVERLAPS } from "../../portfolio/semiCovariance.js";
import { CALENDAR_UNITS, periodStart } from "../../series/calendar.js";
import { GAPS } from "../../series/priceConverter.js";
import { COMPOUNDINGS } from "../../series/targetFromYield.js";
import { quote, typeTag } from "../../text.js";
import type { AnalysisOptions } from "./interfaces.js";
import { SUMMARY_NAMES } from "./summaryFields.js";

/** Checked options. A switch that is off is absent. */
export interface Settings extends Omit<AnalysisOptions, "from" | "to"> {
  from?: number;
  to?: number;
}

export type Name = keyof Settings;

type Check = (name: string, value: unknown) => unknown;

export const YIELD_UNITS = ["percent", "fraction"] as const;

const ANY_NUMBER: Range = { expected: "a number", holds: (value) => !Number.isNaN(value) };

const within =
  (range: Range): Check =>
  (name, value) =>
    numberIn(name, value, range);
const oneOf =
  (choices: readonly string[]): Check =>
  (name, value) =>
    checkChoice(name, value, choices);
const aSwitch: Check = (name, value) => flag(name, value) || undefined;
/** For what the step that uses it checks. */
const asGiven: Check = (_, value) => value;

const ofType =
  (type: string): Check =>
  (name, value) => {
    if (typeof value === type) return value;
    throw badOption(name, value, `a ${type}`);
  };

const aField: Check = (name, value) => {
  if (SUMMARY_NAMES.some((field) => field === value)) return value;
  throw invalidOption(`\`${name}\` does not know ${quote(String(value))}. It takes ${SUMMARY_NAMES.join(", ")}.`);
};

const someFields: Check = (name, value) => {
  if (String(value) === "all") return "all";
  if (!Array.isArray(value) || value.length === 0)
    throw badOption(name, value, 'an array of the names of measures, or "all"');
  return [...new Set(value.map((field) => aField(name, field)))];
};

/** The first or the last moment of a year, a month or a day, or else one instant. */
const aDate: Check = (name, value) => {
  const text = typeof value === "string" ? value : "";
  const start = typeTag(value) === "Date" ? Number(value) : parseIso(/^\d{4}$/.test(text) ? `${text}-01` : text);
  if (Number.isNaN(start)) throw badOption(name, value, "a date such as 2025-01-31, 2025-01 or 2025");
  const unit = ({ 4: "year", 7: "month", 10: "day" } as const)[text.length];
  return name === "to" && unit ? periodStart(unit, start, 1) - 1 : start;
};

const SHARED = {
  mar: (name, value) =>
    value === "mean" ? value : numberIn(name, value, { ...FINITE, expected: 'a finite number or "mean"' }),
  annualMar: within(FINITE),
  marColumn: ofType("string"),
  yield: asGiven,
  yieldColumn: ofType("string"),
  yieldUnit: oneOf(YIELD_UNITS),
  compounding: oneOf(COMPOUNDINGS),
  periodsPerYear: within(POSITIVE),
  annualize: aSwitch,
  from: aDate,
  to: aDate,
  commonPeriod: aSwitch,
  resample: oneOf(CALENDAR_UNITS),
  columns: (name, value) => readNames(value, undefined, name),
  log: aSwitch,
  gaps: oneOf(GAPS),
  totalLoss: aSwitch,
  threads: within(wholeNumber(1, 256)),
  strict: aSwitch,
  onWarning: ofType("function"),
  signal: (_, signal) => splitControl({ signal }).signal,
  onProgress: ofType("function"),
} satisfies Partial<Record<Name, Check>>;

const OF_COMMANDS = {
  measures: someFields,
  sort: aField,
  descending: aSwitch,
  top: within(wholeNumber(1)),
  minPeriods: within(wholeNumber(1)),
  method: oneOf(["full", "subset"]),
  ddof: within(wholeNumber(0, 1)),
  halfLife: within(POSITIVE),
  level: within(LEVEL),
  model: oneOf(TAIL_MODELS),
  benchmark: asGiven,
  benchmarkColumn: ofType("string"),
  interval: within(LEVEL),
  se: aSwitch,
  seMethod: oneOf(METHODS),
  fit: oneOf(FITS),
  styleColumn: ofType("string"),
  measure: oneOf(MEASURE_NAMES),
  order: within(FINITE),
  window: asGiven,
  skipMissing: aSwitch,
  by: oneOf(CALENDAR_UNITS),
  overlap: oneOf(OVERLAPS),
  objective: oneOf(OBJECTIVES),
  minReturn: within(FINITE),
  maxRisk: within(FINITE),
  riskFree: within(FINITE),
  minWeight: within(ANY_NUMBER),
  maxWeight: within(ANY_NUMBER),
  current: asGiven,
  maxTurnover: within(ANY_NUMBER),
  maxGross: within(ANY_NUMBER),
  rebalance: oneOf(REBALANCINGS),
  budget: within(FINITE),
  bounds: asGiven,
  frontier: within(wholeNumber(2, 10_000)),
  weights: asGiven,
} satisfies Partial<Record<Name, Check>>;

const CHECKS: Partial<Record<string, Check>> = { ...SHARED, ...OF_COMMANDS, prices: aSwitch, percent: aSwitch };

export const SHARED_OPTIONS = Object.keys(SHARED) as Name[];
/** They say how the files are read, so they cannot change afterwards. */
export const READING_OPTIONS: Name[] = READ_OPTIONS.filter((name) => !(name in SHARED));
export const ALL_OPTIONS = [...SHARED_OPTIONS, ...READING_OPTIONS, ...Object.keys(OF_COMMANDS)] as Name[];

/** Each option, and those that it cannot be used with. */
const EXCLUDES: [Name, ...Name[]][] = [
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
const NEEDS: [Name, string, ...Name[]][] = [
  ["yieldUnit", "`yield` or `yieldColumn`", "yield", "yieldColumn"],
  ["compounding", "a yearly rate: `annualMar`, `yield` or `yieldColumn`", "annualMar", "yield", "yieldColumn"],
  ["gaps", "`prices`", "prices"],
  ["totalLoss", "`prices`", "prices"],
  ["styleColumn", "`fit`", "fit"],
  ["descending", "`sort`", "sort"],
  ["seMethod", "`se`", "se"],
  ["rebalance", "`weights`", "weights"],
  ["current", "`maxTurnover`", "maxTurnover"],
  ["maxTurnover", "`current`", "current"],
];

export function has(settings: Settings, ...names: Name[]): boolean {
  for (const name of names) if (settings[name] !== undefined) return true;
  return false;
}

export function pick(settings: Settings, names: readonly Name[]): Settings {
  return Object.fromEntries(names.filter((name) => has(settings, name)).map((name) => [name, settings[name]]));
}

/** An option that is `undefined` stays in the result. */
export function readEach(given: unknown, allowed: readonly Name[], caller: string): Settings {
  const options = Object.entries(readOptions(given, allowed, caller));
  return Object.fromEntries(
    options.map(([name, value]) => [name, value === undefined ? value : (CHECKS[name] ?? asGiven)(name, value)]),
  );
}

export function checkTogether(settings: Settings): void {
  for (const [name, ...others] of EXCLUDES) {
    const other = others.find((each) => has(settings, name) && has(settings, each));
    if (other) throw invalidOption(`\`${name}\` cannot be used with \`${other}\`. Remove one of them.`);
  }
  for (const [name, words, ...needed] of NEEDS)
    if (has(settings, name) && !has(settings, ...needed)) throw invalidOption(`\`${name}\` needs ${words}.`);
  if ((settings.from ?? -Infinity) > (settings.to ?? Infinity)) throw invalidOption("`from` is later than `to`.");
}

/** A new option drops the old ones that it cannot be used with, and an old option goes with what it needs. */
export function merged(old: Settings, given: Settings): Settings {
  const kept = { ...old };
  for (const [name, ...others] of EXCLUDES) {
    if (has(given, ...others)) kept[name] = undefined;
    if (has(given, name)) for (const other of others) kept[other] = undefined;
  }
  if (has(given, "yield")) Object.assign(kept, { yieldColumn: undefined, yieldUnit: undefined });
  if (has(given, "benchmark")) kept.benchmarkColumn = undefined;
  const settings = { ...kept, ...given };
  for (const [name, , ...needed] of NEEDS)
    if (!has(given, name) && has(old, ...needed) && !has(settings, ...needed)) settings[name] = undefined;
  return settings;
}
