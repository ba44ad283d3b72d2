/** The signs that a number is likely wrong. Each is a row of one table, and is said once for all the assets that show it. */
import { DAY } from "../../data/dates.js";
import { meanOfPresent } from "../../data/series.js";
import { someNames } from "../../io/problems.js";
import { YEAR } from "../../series/frequency.js";
import { latestRows } from "../input/cohort.js";
import { has } from "../options/settings.js";
import { describeFrequency, ruleOf } from "../schedule/frequency.js";
import type { Sample, Study } from "../study.js";
import type { WarningCode } from "./messages.js";

/** The assets that a sentence is about: their names, and the same with "has" or "have". */
interface Who {
  names: string;
  have: string;
  /** Whether no other assets get a like sentence. */
  areAll: boolean;
}

interface Rule {
  /** Without one, it is only a note. */
  code?: WarningCode;
  /** Whether the sample shows it, or the names of those of its assets that do. */
  test(sample: Sample, study: Study): unknown;
  sentence(who: Who, sample: Sample, study: Study): string;
  /** Whether it is about the target, so that the first sample's sentence stands for all. */
  isGeneral?: boolean;
}

/** 250 and 260 days both agree with 252. */
const FREQUENCY_TOLERANCE = 0.1;
/** Targets past these are far more often a slip in the unit than meant. */
const PLAUSIBLE = { yearlyRate: 0.5, perPeriod: 0.25, rateOverYear: 0.3, returnsOverYear: 2 };
/** The least shares of the returns that a rule implies, of the dates that sharing keeps, and of returns with a partner. */
const LEAST = { implied: 0.85, kept: 0.8, matched: 0.9 };

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(3))}%`;

const ownRule = ({ returns }: Sample, { isDated }: Study): number => (isDated ? ruleOf(returns.times) : Number.NaN);

const meanTarget = ({ mar }: Sample): number => (typeof mar === "object" ? meanOfPresent(mar) : Number(mar));

const yearlyTarget = (sample: Sample, study: Study): number =>
  meanTarget(sample) * (sample.year?.periods ?? ownRule(sample, study));

const yearlyRiskFree = (sample: Sample, study: Study): number =>
  study.settings.riskFree ? study.settings.riskFree * (sample.periodsPerYear ? 1 : ownRule(sample, study) || 1) : 0;

function isRuined(returns: Float64Array): boolean {
  for (let i = 0; i < returns.length; i++) if (returns[i] <= -1) return true;
  return false;
}

function isLargePerPeriod(sample: Sample, study: Study): boolean {
  const rate = has(study.settings, "mar", "marColumn") ? meanTarget(sample) : 0;
  if (!rate) return false;
  const yearly = rate * (sample.year?.periods ?? ownRule(sample, study));
  if (Math.abs(rate) >= PLAUSIBLE.perPeriod || yearly > PLAUSIBLE.returnsOverYear) return true;
  // A benchmark's returns may well average 30% a year.
  return yearly > PLAUSIBLE.rateOverYear && !(typeof sample.mar === "object" && sample.mar.some((value) => value < 0));
}

/** A weekend would weigh too much in a short life, so three days do not count. */
function hasFewReturns({ returns: { times }, year }: Sample): boolean {
  const years = (times[times.length - 1] - times[0] - 3 * DAY) / YEAR;
  return year !== undefined && times.length < LEAST.implied * year.periods * years;
}

const leastInWindow = ({ settings: { window = Infinity, minPeriods } }: Study): number =>
  minPeriods ?? (window < Infinity ? window : 1);

/** Gaps matter where they cost an asset half of the windows that its observations would fill. */
function losesWindows({ common }: Sample, study: Study): boolean {
  const [{ window, skipMissing }, least] = [study.settings, leastInWindow(study)];
  if (window === undefined || skipMissing) return false;
  const rows = latestRows(study.timeline, common);
  let filled = 0;
  for (let i = least - 1; i < rows.length; i++) filled += +(rows[i] - rows[i - least + 1] < window);
  return 2 * filled < rows.length - least + 1;
}

const RULES: Rule[] = [
  {
    test: ({ year, returns }, { infersYear }) => infersYear && !year?.isUneven && returns.times.length > 0,
    sentence: ({ names, areAll }, { year: { periods = 1 } = {} }) =>
      `The dates${areAll ? "" : ` of ${names}`} are ${describeFrequency(periods)}: ${periods} periods per year.`,
  },
  {
    code: "UNEVEN_DATES",
    test: ({ year }) => year?.isUneven,
    sentence: ({ have }) =>
      `${have} dates too uneven for any rule, so the periods per year are the mean count of returns in a year. --resample evens them out. If days without a row had no trades, use --idle.`,
  },
  {
    code: "SPARSE_DATES",
    test: (sample, { infersYear }) => infersYear && hasFewReturns(sample),
    sentence: ({ have }, { year }) =>
      `${have} under 85% of the returns that ${year?.periods} periods per year imply, so yearly figures may be too high. --resample evens out the dates. If days without a row had no trades, use --idle.`,
  },
  {
    code: "PERIODS_PER_YEAR",
    test: (sample, study) => {
      const given = study.settings.periodsPerYear;
      return given && Math.abs(given / ownRule(sample, study) - 1) > FREQUENCY_TOLERANCE;
    },
    sentence: ({ names }, sample, study) =>
      `--periods-per-year is ${sample.year?.periods}, but the dates of ${names} are ${describeFrequency(ownRule(sample, study))}, which is ${ownRule(sample, study)}. --annualize follows the dates, and --resample changes them.`,
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    test: (_, { settings }) => Math.abs(settings.annualMar ?? 0) >= PLAUSIBLE.yearlyRate,
    sentence: (_who, _sample, { settings: { annualMar = 0 } }) =>
      `--annual-mar is ${percent(annualMar)} a year. For ${annualMar}%, write the percent sign, or a fraction.`,
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    test: (sample, study) => study.yields && Math.abs(yearlyTarget(sample, study)) >= PLAUSIBLE.yearlyRate,
    sentence: (_, sample, study) =>
      `The yields average ${percent(yearlyTarget(sample, study))} a year. Check their column and --yield-unit.`,
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    test: isLargePerPeriod,
    sentence: (_, sample, study) => {
      const yearly = yearlyTarget(sample, study);
      return `The target is ${percent(meanTarget(sample))} per period${yearly ? `, or ${percent(yearly)} a year` : ""}. A percentage needs its sign, and a yearly rate needs ${has(study.settings, "mar") ? "--annual-mar" : "--yield-column"}.`;
    },
  },
  {
    code: "LARGE_TARGET",
    isGeneral: true,
    test: (sample, study) => yearlyRiskFree(sample, study) > PLAUSIBLE.rateOverYear,
    sentence: (_, sample, study) =>
      `--risk-free comes to ${percent(yearlyRiskFree(sample, study))} a year. A percentage needs its sign, and the rate is yearly only with --annualize or --periods-per-year.`,
  },
  {
    code: "RUIN",
    test: ({ returns }, { compounds, settings }) =>
      compounds && !settings.log && returns.names.filter((_, asset) => isRuined(returns.columns[asset])),
    sentence: ({ have }) => `${have} a return of -100% or less, which leaves the value at 0 for good.`,
  },
  {
    code: "CALENDARS",
    test: ({ keptShare }) => keptShare < LEAST.kept,
    sentence: ({ have }) =>
      `${have} so few dates in common with the others that sharing keeps under 80% of them. --gaps carry keeps every date.`,
  },
  {
    code: "CALENDARS",
    test: ({ matchedShare }, { settings }) => settings.gaps === "bridge" && matchedShare < 1,
    sentence: ({ have }) =>
      `${have} prices on other dates than a partner's, so some returns are set against a different span of days. Leave out --gaps bridge.`,
  },
  {
    code: "CALENDARS",
    test: ({ matchedShare }, { settings }) => settings.gaps !== "bridge" && matchedShare < LEAST.matched,
    sentence: ({ have }) =>
      `${have} other dates than a partner, so over a tenth of the returns in their common life are left out. --resample lines them up.`,
  },
  {
    code: "NO_RETURNS",
    test: ({ common }) => common.length === 0,
    sentence: ({ have }, _, { partners }) =>
      `${have} no returns${Object.values(partners).some(Boolean) ? " beside a partner's" : ""}, and so no result.`,
  },
  {
    code: "LONG_WINDOW",
    test: ({ common: { length } }, study) =>
      has(study.settings, "window") && length > 0 && length < leastInWindow(study),
    sentence: ({ have }, _, study) =>
      `${have} fewer returns than the ${leastInWindow(study)} that a window needs, and so no result. Use a shorter --window, or a smaller --min-periods.`,
  },
  {
    code: "EMPTY_WINDOWS",
    test: losesWindows,
    sentence: ({ have }) =>
      `${have} gaps that keep most windows empty. Use --skip-missing, or a smaller --min-periods.`,
  },
];

const ANYONE: Who = { names: "", have: "", areAll: false };

export class Doubts {
  readonly #study: Study;
  /** For each rule, by what its sentence says: the first sample that showed it, and all the assets. */
  readonly #found = RULES.map(() => new Map<string, { sample: Sample; assets: Set<string> }>());

  constructor(study: Study) {
    this.#study = study;
  }

  check(sample: Sample, isOnlyTarget = false): void {
    for (let i = 0; i < RULES.length; i++) {
      const { test, sentence, isGeneral } = RULES[i];
      const found = (isGeneral ? this.#found[i].size === 0 : !isOnlyTarget) && test(sample, this.#study);
      const names = found && (Array.isArray(found) ? found : sample.returns.names);
      if (!Array.isArray(names) || names.length === 0) continue;
      const key = sentence(ANYONE, sample, this.#study);
      const finding = this.#found[i].get(key) ?? { sample, assets: new Set() };
      for (const name of names) finding.assets.add(name);
      this.#found[i].set(key, finding);
    }
  }

  report(): void {
    const { messages, assets: all } = this.#study;
    for (const [i, { code, sentence, isGeneral }] of RULES.entries()) {
      for (const { sample, assets: found } of this.#found[i].values()) {
        const assets = all.filter((name) => found.has(name));
        const names = someNames(assets);
        const who = {
          names,
          have: `${names} ${assets.length > 1 ? "have" : "has"}`,
          areAll: this.#found[i].size === 1,
        };
        const message = sentence(who, sample, this.#study);
        if (code) messages.warn(code, message, isGeneral ? undefined : assets);
        else messages.notes.push(message);
      }
    }
  }
}
