/**
 * One row for each option of the analysis. The checks, each command's options, the flags and their help all come from
 * here, and the compiler holds the rows to the interfaces. The reader's own rows are in io/options.ts.
 */

import { parseIso } from "../../data/dates.js";
import { FITS } from "../../distributions/fitted.js";
import { METHODS } from "../../inference/controls.js";
import { FILE_ROWS, type ReadRow, VALUE_ROWS } from "../../io/options.js";
import { MEASURE_NAMES } from "../../measures/catalog.js";
import { MEASURE_SETS } from "../../measures/downsideSummary.js";
import { checkMeasure } from "../../measures/names.js";
import { CAPTURES, TAIL_MODELS } from "../../measures/options.js";
import { OBJECTIVES } from "../../optimiser/problem.js";
import {
  AMOUNT,
  CONFIDENCE,
  countFrom,
  numberWithin,
  type OptionKind,
  type OptionRow,
  ofType,
  oneOf,
  RATE,
  SWITCH,
  TEXT,
} from "../../optionRows.js";
import { badOption, FINITE, numberIn, type Range, wholeNumber } from "../../options.js";
import { splitControl } from "../../parallel/control.js";
import { REBALANCINGS } from "../../portfolio/portfolioReturns.js";
import { OVERLAPS } from "../../portfolio/semiCovariance.js";
import { CALENDAR_UNITS, periodStart } from "../../series/calendar.js";
import { COMPOUNDINGS } from "../../series/targetFromYield.js";
import { typeTag } from "../../text.js";
import { ROLLING_MEASURES } from "../../windows/rolling.js";
import type { AnalysisOptions, Calls, SharedCall } from "./interfaces.js";
import { EVERY, SPAN_SPELLING, someSpans } from "./spans.js";
import { SUMMARY_NAMES, type SummaryName } from "./summaryFields.js";

/** Checked options. A switch that is off is absent. */
export interface Settings extends Omit<AnalysisOptions, "from" | "to"> {
  from?: number;
  to?: number;
}

export type OptionKey = keyof Settings;

/** A command, or the report. */
export type Verb = keyof Calls;

export interface AnalysisRow<Value = unknown> extends OptionRow<Value>, Pick<ReadRow, "inMemory" | "canChange"> {
  /** The commands that take it. Without a list, all do. */
  commands?: readonly Verb[];
  /** Help or choices that differ for one command. */
  only?: Partial<Record<Verb, { help?: string; choices?: readonly string[]; isRequired?: true }>>;
  /** Whether it goes to the measures as it is. */
  isOfMeasures?: true;
}

/** Leaves a value unchecked, for an option that is checked where it is used. */
const asGiven = (_: string, value: unknown): never => value as never;

const aField = (name: string, value: unknown): SummaryName => checkMeasure(name, value, SUMMARY_NAMES);

function someFields(name: string, value: unknown): SummaryName[] | "all" | "overview" {
  const set = MEASURE_SETS.find((each) => each === String(value));
  if (set) return set;
  const isList = Array.isArray(value) && value.length > 0 && !MEASURE_SETS.some((each) => value.includes(each));
  if (isList) return [...new Set(value.map((field) => aField(name, field)))];
  throw badOption(name, value, 'a list of the names of measures, or else "overview" or "all" alone');
}

/** The first or the last moment of a year, a month or a day, or else one instant. */
function aDate(name: string, value: unknown): number {
  const text = typeof value === "string" ? value : "";
  const start = typeTag(value) === "Date" ? Number(value) : parseIso(/^\d{4}$/.test(text) ? `${text}-01` : text);
  if (Number.isNaN(start)) throw badOption(name, value, "a date such as 2025-01-31, 2025-01 or 2025");
  const unit = ({ 4: "year", 7: "month", 10: "day" } as const)[text.length];
  return name === "to" && unit ? periodStart(unit, start, 1) - 1 : start;
}

function aTarget(name: string, value: unknown): number | "mean" {
  return value === "mean" ? value : numberIn(name, value, { ...FINITE, expected: 'a finite number or "mean"' });
}

const ANY_NUMBER: Range = { expected: "a number", holds: (value) => !Number.isNaN(value) };
const BOUND = numberWithin(ANY_NUMBER, "bound");
const LIMIT = numberWithin(ANY_NUMBER, "rate");
const DDOF = numberWithin(wholeNumber(0, 1), "ddof") as OptionKind<0 | 1>;
const DATE: OptionKind<number> = { syntax: "date", check: aDate };
const FILE: OptionKind<never> = { syntax: "file", check: asGiven };
const CALLBACK = ofType<never>("function");

const SUMMARY = ["summary", "report"] as const;
const WINDOWS = ["rolling", "periodic"] as const;
const MEASURING = [...SUMMARY, ...WINDOWS] as const;
const BY_ASSET = [...MEASURING, "drawdowns"] as const;
const OPTIMIZE = ["optimize"] as const;

const TARGET_ROWS = {
  mar: {
    kind: { syntax: "target", check: aTarget },
    help: "target per period: 0.005, 0.5% or mean (default: 0)",
    only: { semicovariance: { help: "target per period: 0.005, 0.5% or mean (default: mean)" } },
  },
  annualMar: { kind: RATE, help: "target per year, divided by the periods per year" },
  marColumn: { kind: TEXT, help: "take each period's target from this column" },
  yield: { kind: FILE, help: "take the target from the yearly yields in this file" },
  yieldColumn: { kind: TEXT, help: "their column, in that file or else in the main one" },
  yieldUnit: { kind: oneOf(["percent", "fraction"]), help: "for yields that are all 1 or less" },
  compounding: { kind: oneOf(COMPOUNDINGS), help: "how a yearly rate becomes one per period (default: simple)" },
  periodsPerYear: { kind: AMOUNT, help: "annualise with this many periods" },
  annualize: { kind: SWITCH, help: "annualise with the spacing of each asset's dates" },
} as const satisfies Rows;

const DATE_ROWS = {
  from: { kind: DATE, help: "the first return to use" },
  to: { kind: DATE, help: "the last return to use" },
  commonPeriod: { kind: SWITCH, help: "cut the assets and their partners to the time that all of them cover" },
  resample: { kind: oneOf(CALENDAR_UNITS), help: "compound the returns first" },
} as const satisfies Rows;

/** The measures of the report's chart: those that roll, and need no `order`. */
const CHART_MEASURES = ROLLING_MEASURES.filter((name) => SUMMARY_NAMES.includes(name));

const RESULT_ROWS = {
  measures: {
    kind: { syntax: "names", check: someFields },
    commands: SUMMARY,
    help: "overview, all, or names such as beta,alpha",
  },
  last: {
    kind: { syntax: "names", check: someSpans },
    commands: ["summary"],
    help: `a row for each span, ${SPAN_SPELLING}`,
  },
  every: {
    kind: oneOf(EVERY),
    commands: ["summary"],
    help: "a row for each calendar period; with --last, the spans end there",
  },
  sort: { kind: { syntax: "text", check: aField }, commands: SUMMARY, help: "order by this field, lowest first" },
  descending: { kind: SWITCH, commands: SUMMARY, help: "with --sort: highest first" },
  top: {
    kind: countFrom(1),
    commands: [...SUMMARY, "drawdowns"],
    help: "keep the first n assets",
    only: { drawdowns: { help: "list each asset's n deepest falls, with their dates" } },
  },
  durations: { kind: SWITCH, commands: ["drawdowns"], help: "with --top: add each fall's peak, length and days" },
  window: {
    kind: { syntax: "window", check: asGiven },
    commands: ["rolling", "report"],
    help: "periods per window, or Infinity to expand",
    only: { rolling: { isRequired: true } },
  },
  by: {
    kind: oneOf(CALENDAR_UNITS),
    commands: ["periodic"],
    help: "the period",
    only: { periodic: { isRequired: true } },
  },
  minPeriods: {
    kind: countFrom(1),
    commands: MEASURING,
    help: "leave out assets with fewer observations",
    only: {
      rolling: { help: "fewest observations for a value (default: the window)" },
      periodic: { help: "fewest observations for a value (default: 1)" },
    },
  },
  skipMissing: {
    kind: SWITCH,
    commands: ["rolling"],
    help: "count each asset's own observations, and not the periods",
  },
  measure: {
    kind: {
      syntax: "measure",
      choices: MEASURE_NAMES,
      check: (name, value) => checkMeasure(name, value, MEASURE_NAMES),
    },
    commands: [...WINDOWS, "report"],
    help: "the measure (default: downsideDeviation)",
    only: { rolling: { choices: ROLLING_MEASURES }, report: { help: "of the rolling chart", choices: CHART_MEASURES } },
  },
  title: { kind: TEXT, commands: ["report"], help: "the report's title" },
  order: { kind: numberWithin(FINITE, "number"), commands: WINDOWS, help: "for lowerPartialMoment and kappaRatio" },
} as const satisfies Rows;

const CONVENTION_ROWS = {
  overlap: { kind: oneOf(OVERLAPS), commands: ["semicovariance"], help: "whose periods count (default: pairwise)" },
  halfLife: { kind: AMOUNT, commands: [...SUMMARY, "semicovariance"], help: "halve the weights every n periods back" },
  method: {
    kind: oneOf(["full", "subset"]),
    commands: MEASURING,
    isOfMeasures: true,
    help: "divide by all periods or by the shortfalls",
  },
  ddof: {
    kind: DDOF,
    commands: [...MEASURING, "semicovariance"],
    isOfMeasures: true,
    help: "1 divides the squares by one less (default: 0, but 1 for volatility)",
  },
  riskFree: {
    kind: RATE,
    commands: [...MEASURING, "optimize"],
    isOfMeasures: true,
    help: "for the ratios, alpha and beta; yearly if the results are (default: the target)",
  },
  level: {
    kind: CONFIDENCE,
    commands: MEASURING,
    isOfMeasures: true,
    help: "of value at risk and the other tails (default: 95%)",
  },
  model: {
    kind: oneOf(TAIL_MODELS),
    commands: MEASURING,
    isOfMeasures: true,
    help: "their distribution (default: historical)",
  },
  capture: {
    kind: oneOf(CAPTURES),
    commands: MEASURING,
    isOfMeasures: true,
    help: "whether the capture ratios compound (default: arithmetic)",
  },
} as const satisfies Rows;

const PARTNER_ROWS = {
  benchmark: { kind: FILE, commands: MEASURING, help: "the benchmark's returns, or with --prices, its prices" },
  benchmarkColumn: { kind: TEXT, commands: MEASURING, help: "its column, in that file or else in the main one" },
  benchmarkPrices: { kind: SWITCH, commands: MEASURING, help: "the benchmark holds prices, whatever the assets do" },
  weights: {
    kind: FILE,
    commands: [...BY_ASSET, "portfolio"],
    help: 'add a portfolio of these weights, as the asset "Portfolio"',
    only: { portfolio: { help: "a table of asset and weight", isRequired: true } },
  },
  rebalance: {
    kind: oneOf(REBALANCINGS),
    commands: BY_ASSET,
    help: "how often it goes back to them (default: period)",
  },
} as const satisfies Rows;

const UNCERTAINTY_ROWS = {
  interval: { kind: CONFIDENCE, commands: SUMMARY, help: "add confidence intervals, such as 95%" },
  se: { kind: SWITCH, commands: SUMMARY, help: "add standard errors" },
  seMethod: { kind: oneOf(METHODS), commands: SUMMARY, help: "with --se: only by this method" },
  fit: { kind: oneOf(FITS), commands: SUMMARY, help: "use a fitted distribution" },
  styleColumn: { kind: TEXT, commands: SUMMARY, help: "with --fit: lend each asset this column's history" },
} as const satisfies Rows;

const OPTIMISER_ROWS = {
  objective: { kind: oneOf(OBJECTIVES), commands: OPTIMIZE, help: "what to aim at (default: minRisk)" },
  minReturn: { kind: RATE, commands: OPTIMIZE, help: "the least expected return" },
  maxRisk: { kind: RATE, commands: OPTIMIZE, help: "the most downside deviation, for the highest return" },
  minWeight: { kind: BOUND, commands: OPTIMIZE, help: "for each asset (default: 0)" },
  maxWeight: { kind: BOUND, commands: OPTIMIZE, help: "for each asset (default: 1)" },
  budget: { kind: RATE, commands: OPTIMIZE, help: "the sum of the weights (default: 1)" },
  current: { kind: FILE, commands: OPTIMIZE, help: "the weights that are held now" },
  maxTurnover: { kind: LIMIT, commands: OPTIMIZE, help: "the most that may be bought and sold, added up" },
  maxGross: { kind: LIMIT, commands: OPTIMIZE, help: "the most that the longs and the shorts may add up to" },
  bounds: {
    kind: FILE,
    commands: OPTIMIZE,
    help: "a table of assets and groups, with any of min, max, group, expected",
  },
  frontier: { kind: countFrom(2, 10_000), commands: OPTIMIZE, help: "so many portfolios, up to the highest return" },
} as const satisfies Rows;

const RUN_ROWS = {
  threads: { kind: countFrom(1, 256), help: "for large files and long work (default: all cores)" },
  strict: { kind: SWITCH, help: "stop at the first warning" },
  onWarning: { kind: CALLBACK },
  onProgress: { kind: CALLBACK },
  signal: { kind: { check: (_, signal) => splitControl({ signal }).signal } },
} as const satisfies Rows;

type Rows = { [Key in OptionKey]?: AnalysisRow<Settings[Key]> };

/** The rows, under their headings in the help. */
export const OPTION_GROUPS: Record<string, Record<string, AnalysisRow>> = {
  "What the values are:": VALUE_ROWS,
  "Result:": RESULT_ROWS,
  "Target and scale:": TARGET_ROWS,
  "Dates:": DATE_ROWS,
  "Benchmark and portfolio:": PARTNER_ROWS,
  "Optimiser:": OPTIMISER_ROWS,
  "Conventions:": CONVENTION_ROWS,
  "Uncertainty and fits:": UNCERTAINTY_ROWS,
  "Reading, where a file leaves it open:": FILE_ROWS,
  "Running:": RUN_ROWS,
};

const ROWS = {
  ...TARGET_ROWS,
  ...DATE_ROWS,
  ...RESULT_ROWS,
  ...CONVENTION_ROWS,
  ...PARTNER_ROWS,
  ...UNCERTAINTY_ROWS,
  ...OPTIMISER_ROWS,
  ...RUN_ROWS,
  ...VALUE_ROWS,
  ...FILE_ROWS,
};

/** All rows. The type check fails here if an option has none. */
export const OPTIONS: Record<OptionKey, AnalysisRow> = ROWS;

type Listing<Command> = {
  [Key in OptionKey]: (typeof ROWS)[Key] extends { commands: readonly (infer Listed)[] }
    ? Extract<Command, Listed> extends never
      ? never
      : Key
    : never;
}[OptionKey];
type Differing<A, B> = Exclude<A, B> | Exclude<B, A>;
type Mislisted = {
  [Command in Verb]: Differing<Exclude<keyof Calls[Command], keyof SharedCall>, Listing<Command>>;
}[Verb];
// The type check fails here if a row's `commands` differ from the interfaces that have the option.
({}) satisfies Record<Mislisted, never>;

export function optionsWhere(test: (row: AnalysisRow, name: OptionKey) => unknown): OptionKey[] {
  return (Object.keys(OPTIONS) as OptionKey[]).filter((name) => test(OPTIONS[name], name));
}

export const ALL_OPTIONS = optionsWhere(() => true);
/** The options that say how files are read, which `with` cannot change. */
export const READING_OPTIONS = optionsWhere((row, name) => (name in VALUE_ROWS || name in FILE_ROWS) && !row.canChange);
export const COMMON_OPTIONS = optionsWhere(({ commands }) => !commands);
export const SHARED_OPTIONS = COMMON_OPTIONS.filter((name) => !READING_OPTIONS.includes(name));
export const OF_MEASURES = optionsWhere(({ isOfMeasures }) => isOfMeasures);

/** A command's own options, beside those that all have. */
export const optionsOfCommand = (verb: Verb): OptionKey[] => optionsWhere(({ commands }) => commands?.includes(verb));
