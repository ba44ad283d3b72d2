/** The signs that a number is likely wrong, and the notes on how it came about. Each is a row of one table. */

import { DAY } from "../../data/dates.js";
import { someNames } from "../../io/problems.js";
import { openSeries } from "../../kernel/series.js";
import { takes } from "../../measures/compatibility.js";
import type { MeasureTraits } from "../../measures/measure.js";
import { asFlag, msg, type Wording } from "../../message.js";
import { YEAR } from "../../series/frequency.js";
import { compoundsPerYear } from "../options/fields.js";
import { has } from "../options/settings.js";
import type { OptionKey, Settings } from "../options/table.js";
import type { Sample } from "../samples/sample.js";
import { isUnderAYear } from "../schedule/coverage.js";
import { latestRows, rowOfView } from "../schedule/dates.js";
import { describeFrequency, PER_YEAR, regularFrequency } from "../schedule/frequency.js";
import type { Calendar } from "../schedule/periods.js";
import type { Role, Scheduler } from "../schedule/scheduler.js";
import { lifeOf, USE_COMMON_PERIOD } from "./holdings.js";
import type { WarningCode } from "./messages.js";

/** What a rule may know beside the sample. */
export interface RuleContext {
  settings: Settings;
  scheduler: Scheduler;
  /** The years of the shortest span that a row covers. They are infinite without `last` and `every`. */
  shortestSpan: number;
  /** Whether the command compounds the returns into a value. */
  compounds: boolean;
  measures: MeasureTraits[];
  /** False for an asset that is known to have no return of −100% or less. */
  mayBeRuined(name: string): boolean;
}

/** The assets that a sentence is about: their names, and the same with "has" or "have". */
export interface Subjects {
  names: string;
  have: string;
  /** Whether these are all the assets that the rule found. */
  areAll: boolean;
}

export interface Rule {
  /** The code of the warning. A rule without one gives a note. */
  code?: WarningCode;
  /** Whether the command and its settings could show it at all. It is asked once, and the default is yes. */
  applies?(context: RuleContext): unknown;
  /** Whether the sample shows it, or the names of those of its assets that do. */
  test(sample: Sample, context: RuleContext): unknown;
  /** The numbers of a sample that the sentence gives. Assets for which they are equal share one sentence. */
  figuresOf?(sample: Sample, context: RuleContext): number[];
  sentence(subjects: Subjects, figures: number[], context: RuleContext): Wording;
  /** Whether it is about the target, so that the first sample's sentence stands for all. */
  isGeneral?: boolean;
}

/** 250 and 260 days both agree with 252. */
const FREQUENCY_TOLERANCE = 0.1;
/** Targets past these are far more often a slip in the unit than meant. */
const PLAUSIBLE = { yearlyRate: 0.5, perPeriod: 0.25, rateOverYear: 0.3, returnsOverYear: 2 };
/** The least shares of the returns that a rule implies, of the dates that sharing keeps, and of returns with a partner. */
const LEAST = { implied: 0.85, kept: 0.8, matched: 0.9 };
/** A tail must hold one return. The margin allows for the rounding in `1 - level`. */
const ONE_RETURN = 1 - 1e-9;

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(3))}%`;

/** The periods per year that the sample's dates show, or NaN. */
const ownFrequency = ({ returns }: Sample, { scheduler }: RuleContext): number =>
  scheduler.timeframe.table.isDated ? regularFrequency(returns.times) : Number.NaN;

const perYearOf = (sample: Sample, context: RuleContext): number =>
  sample.schedule.year?.periods ?? ownFrequency(sample, context);

function meanTarget({ mar }: Sample): number {
  if (typeof mar !== "object") return Number(mar);
  const { kernel, arrays } = openSeries({ targets: mar.length });
  arrays.targets.set(mar);
  return kernel.meanOfPresent(arrays.targets.byteOffset, mar.length);
}

const yearlyTarget = (sample: Sample, context: RuleContext): number => meanTarget(sample) * perYearOf(sample, context);

function yearlyRiskFree(sample: Sample, context: RuleContext): number {
  const { riskFree = 0 } = context.settings;
  return sample.periodsPerYear ? riskFree : riskFree * (ownFrequency(sample, context) || 1);
}

function isLargePerPeriod(sample: Sample, context: RuleContext): boolean {
  const rate = meanTarget(sample);
  if (!rate) return false;
  const yearly = rate * perYearOf(sample, context);
  if (Math.abs(rate) >= PLAUSIBLE.perPeriod || yearly > PLAUSIBLE.returnsOverYear) return true;
  // A column of targets may be a benchmark, whose returns can well average 30% a year.
  return yearly > PLAUSIBLE.rateOverYear && !(typeof sample.mar === "object" && sample.mar.some((value) => value < 0));
}

/** Whether an asset has far fewer returns than its span implies. Three days are allowed for a weekend. */
function hasFewReturns({ returns: { times }, schedule: { year } }: Sample): boolean {
  const years = (times[times.length - 1] - times[0] - 3 * DAY) / YEAR;
  return year !== undefined && times.length < LEAST.implied * year.periods * years;
}

function ruinedAssets({ returns }: Sample, { mayBeRuined }: RuleContext): string[] {
  return returns.names.filter((name, asset) => mayBeRuined(name) && returns.columns[asset].some((each) => each <= -1));
}

const leastInWindow = ({ window = Infinity, minPeriods }: Settings): number =>
  minPeriods ?? (window < Infinity ? window : 1);

/** Whether gaps cost an asset half of the windows that its observations could fill. */
function losesWindows({ schedule: { common } }: Sample, { settings, scheduler }: RuleContext): boolean {
  const { window = Infinity } = settings;
  const { timeline } = scheduler.timeframe;
  if (rowOfView(timeline, common) >= 0) return false;
  const least = leastInWindow(settings);
  const rows = latestRows(timeline, common);
  const { kernel, arrays } = openSeries({ rows: rows.length });
  arrays.rows.set(rows);
  const filled = kernel.countCloseRuns(arrays.rows.byteOffset, rows.length, Math.min(least, rows.length + 1), window);
  return 2 * filled < rows.length - least + 1;
}

/** Whether a sample holds all of an asset's own periods. Only such a sample speaks for its growth and its tails. */
const standsAlone = ({ returns, schedule }: Sample): boolean =>
  returns.times.length > 0 && Object.keys(schedule.partnerPeriods).length === 0;

/** About how many returns one figure rests on: those of a window, of a calendar period, or all. */
function returnsPerFigure(sample: Sample, context: RuleContext): number {
  const { window = Infinity, by } = context.settings;
  const inCalendarPeriod = by ? perYearOf(sample, context) / PER_YEAR[by] : Infinity;
  const inSpan = context.shortestSpan < Infinity ? perYearOf(sample, context) * context.shortestSpan : Infinity;
  return Math.min(sample.returns.times.length, window, inCalendarPeriod || Infinity, inSpan || Infinity);
}

function annualisesShortGrowth(sample: Sample, context: RuleContext): boolean {
  const { periodsPerYear, schedule, returns } = sample;
  if (!periodsPerYear || !standsAlone(sample)) return false;
  const count = returnsPerFigure(sample, context);
  const isWholeHistory = count === returns.times.length;
  return isUnderAYear(isWholeHistory ? context.scheduler.yearsOf(schedule.periods) : count / periodsPerYear);
}

function hasThinTail(sample: Sample, context: RuleContext): boolean {
  const { level = 0.95 } = context.settings;
  return standsAlone(sample) && returnsPerFigure(sample, context) * (1 - level) < ONE_RETURN;
}

const periodsOfYear = ({ schedule }: Sample): number[] => [schedule.year?.periods ?? 1];

const infersYear = ({ scheduler }: RuleContext): boolean => scheduler.timeframe.infersYear;

/** For a rule that applies if any of these options is set. */
function given(...options: OptionKey[]): Rule["applies"] {
  return ({ settings }) => has(settings, ...options);
}

/** The rule for a partner that leaves out much of an asset's time. */
function shortPartner(role: Role, code?: WarningCode): Rule {
  return {
    code,
    // A span that the partner does not cover has no figure against it.
    applies: ({ scheduler, settings: { last } }) => scheduler.partners[role] && (!last || last.includes("all")),
    test: ({ schedule }) => schedule.shortPartners.includes(role),
    sentence({ names }, _, { scheduler }) {
      const partner = scheduler.partners[role] as Calendar;
      return msg`The ${role} ${someNames(partner.names)} runs ${lifeOf(partner, scheduler.timeframe)}, so the figures against it leave out over a tenth of the time of ${names}. ${USE_COMMON_PERIOD}`;
    },
  };
}

export const RULES: Rule[] = [
  {
    applies: infersYear,
    test: ({ schedule, returns }) => !schedule.year?.isUneven && returns.times.length > 0,
    figuresOf: periodsOfYear,
    sentence: ({ names, areAll }, [periods]) =>
      `The dates${areAll ? "" : ` of ${names}`} are ${describeFrequency(periods)}: ${periods} periods per year.`,
  },
  {
    applies: ({ measures }) => measures.some(compoundsPerYear),
    test: annualisesShortGrowth,
    sentence: ({ names }) => `The growth of ${names} is annualised from less than a year.`,
  },
  {
    applies: ({ settings: { model = "historical" }, measures }) =>
      model === "historical" && measures.some((measure) => takes(measure, "level")),
    test: hasThinTail,
    sentence: ({ have }, _, { settings: { level = 0.95 } }) =>
      `${have} so few returns that the tail beyond ${percent(level)} holds less than one, and its figures rest on the worst return.`,
  },
  {
    isGeneral: true,
    applies: ({ settings }) => settings.riskFree,
    test: (sample, context) => !sample.periodsPerYear && ownFrequency(sample, context),
    figuresOf: (sample, context) => [yearlyRiskFree(sample, context)],
    sentence: (_, [yearly]) => `The risk-free return is per period, which comes to ${percent(yearly)} a year.`,
  },
  shortPartner("target"),
  shortPartner("benchmark", "SHORT_PARTNER"),
  {
    code: "UNEVEN_DATES",
    applies: infersYear,
    test: ({ schedule }) => schedule.year?.isUneven,
    sentence: ({ have }) =>
      msg`${have} dates too uneven for any rule, so the periods per year are the mean count of returns in a year. ${asFlag("resample")} evens them out. If days without a row had no trades, use ${asFlag("idle")}.`,
  },
  {
    code: "SPARSE_DATES",
    applies: infersYear,
    test: hasFewReturns,
    figuresOf: periodsOfYear,
    sentence: ({ have }, [periods]) =>
      msg`${have} under 85% of the returns that ${periods} periods per year imply, so yearly figures may be too high. ${asFlag("resample")} evens out the dates. If days without a row had no trades, use ${asFlag("idle")}.`,
  },
  {
    code: "PERIODS_PER_YEAR",
    applies: given("periodsPerYear"),
    test: (sample, context) =>
      Math.abs(perYearOf(sample, context) / ownFrequency(sample, context) - 1) > FREQUENCY_TOLERANCE,
    figuresOf: (sample, context) => [ownFrequency(sample, context)],
    sentence({ names }, [own], context) {
      return msg`${asFlag("periodsPerYear")} is ${context.settings.periodsPerYear}, but the dates of ${names} are ${describeFrequency(own)}, which is ${own}. ${asFlag("annualize")} follows the dates, and ${asFlag("resample")} changes them.`;
    },
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    applies: given("annualMar"),
    test: (_, { settings }) => Math.abs(settings.annualMar ?? 0) >= PLAUSIBLE.yearlyRate,
    sentence: (_subjects, _figures, { settings: { annualMar = 0 } }) =>
      msg`${asFlag("annualMar")} is ${percent(annualMar)} a year. For ${annualMar}%, write the percent sign, or a fraction.`,
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    applies: given("yield", "yieldColumn"),
    test: (sample, context) => Math.abs(yearlyTarget(sample, context)) >= PLAUSIBLE.yearlyRate,
    figuresOf: (sample, context) => [yearlyTarget(sample, context)],
    sentence: (_, [yearly]) =>
      msg`The yields average ${percent(yearly)} a year. Check their column and ${asFlag("yieldUnit")}.`,
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    applies: given("mar", "marColumn"),
    test: isLargePerPeriod,
    figuresOf: (sample, context) => [meanTarget(sample), yearlyTarget(sample, context)],
    sentence(_, [perPeriod, yearly], context) {
      return msg`The target is ${percent(perPeriod)} per period${yearly ? `, or ${percent(yearly)} a year` : ""}. A percentage needs its sign, and a yearly rate needs ${has(context.settings, "mar") ? asFlag("annualMar") : asFlag("yieldColumn")}.`;
    },
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    applies: given("riskFree"),
    test: (sample, context) => yearlyRiskFree(sample, context) > PLAUSIBLE.rateOverYear,
    figuresOf: (sample, context) => [yearlyRiskFree(sample, context)],
    sentence: (_, [yearly]) =>
      msg`${asFlag("riskFree")} comes to ${percent(yearly)} a year. A percentage needs its sign, and the rate is yearly only with ${asFlag("annualize")} or ${asFlag("periodsPerYear")}.`,
  },
  {
    code: "RUIN",
    applies: ({ compounds, settings }) => compounds && !settings.log,
    test: ruinedAssets,
    sentence: ({ have }) => `${have} a return of -100% or less, which leaves the value at 0 for good.`,
  },
  {
    code: "CALENDARS",
    test: ({ schedule }) => schedule.keptShare < LEAST.kept,
    sentence: ({ have }) =>
      msg`${have} so few dates in common with the others that sharing keeps under 80% of them. ${asFlag("gaps")} carry keeps every date.`,
  },
  {
    code: "CALENDARS",
    applies: ({ settings }) => settings.gaps === "bridge",
    test: ({ schedule }) => schedule.matchedShare < 1,
    sentence: ({ have }) =>
      msg`${have} prices on other dates than a partner's, so some returns are set against a different span of days. Leave out ${asFlag("gaps")} bridge.`,
  },
  {
    code: "CALENDARS",
    applies: ({ settings }) => settings.gaps !== "bridge",
    test: ({ schedule }) => schedule.matchedShare < LEAST.matched,
    sentence: ({ have }) =>
      msg`${have} other dates than a partner, so over a tenth of the returns in their common life are left out. ${asFlag("resample")} lines them up.`,
  },
  {
    code: "NO_RETURNS",
    test: ({ schedule }) => schedule.common.length === 0,
    sentence: ({ have }, _, { scheduler }) =>
      `${have} no returns${Object.values(scheduler.partners).some(Boolean) ? " beside a partner's" : ""}, and so no result.`,
  },
  {
    code: "LONG_WINDOW",
    applies: given("window"),
    test: ({ schedule: { common } }, { settings }) => common.length > 0 && common.length < leastInWindow(settings),
    sentence: ({ have }, _, { settings }) =>
      msg`${have} fewer returns than the ${leastInWindow(settings)} that a window needs, and so no result. Use a shorter ${asFlag("window")}, or a smaller ${asFlag("minPeriods")}.`,
  },
  {
    code: "EMPTY_WINDOWS",
    applies: ({ settings }) => has(settings, "window") && !settings.skipMissing,
    test: losesWindows,
    sentence: ({ have }) =>
      msg`${have} gaps that keep most windows empty. Use ${asFlag("skipMissing")}, or a smaller ${asFlag("minPeriods")}.`,
  },
];
