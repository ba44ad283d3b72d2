/** Collects the signs that a number is likely wrong, and says each kind once. */
import { DAY } from "../data/dates.js";
import { toTable } from "../data/input.js";
import type { Panel } from "../data/panel.js";
import { meanOfPresent } from "../data/series.js";
import { someNames } from "../io/problems.js";
import { downsideSummary } from "../measures/downsideSummary.js";
import { frequencyOf } from "../series/frequency.js";
import { note, warn } from "./notes.js";
import type { Flags } from "./program.js";

const FREQUENCY_NAMES: Record<number, string> = {
  365: "daily, weekends too",
  252: "daily",
  52: "weekly",
  12: "monthly",
  4: "quarterly",
  1: "yearly",
};
/** 250 and 260 days both agree with 252. */
const FREQUENCY_TOLERANCE = 0.1;
/** Targets past these are far more often a slip in the unit than meant: as a yearly rate, times the periods in a year, and per period. */
const PLAUSIBLE = { yearlyRate: 0.5, overYear: 2, perPeriod: 0.25 };

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(3))}%`;

function add<Key>(groups: Map<Key, string[]>, key: Key, name: string): void {
  if (!groups.has(key)) groups.set(key, []);
  if (groups.get(key)?.at(-1) !== name) groups.get(key)?.push(name);
}

export class Doubts {
  readonly #flags: Flags;
  readonly #times: Float64Array | undefined;
  readonly #inferred = new Map<number, string[]>();
  readonly #contradicted = new Map<number, string[]>();
  /** The assets that each further warning is about, by its text after their names. */
  readonly #about = new Map<string, string[]>();
  #target: string | undefined;

  constructor(flags: Flags, times: Float64Array | undefined) {
    this.#flags = flags;
    this.#times = times;
  }

  noteFrequency({ names }: Panel, perYear: number): void {
    for (const name of names) add(this.#inferred, perYear, name);
  }

  checkFrequencies({ names }: Panel, own: Float64Array): void {
    const given = this.#flags.periodsPerYear ?? Number.NaN;
    for (const [asset, found] of own.entries()) {
      if (Math.abs(given / found - 1) > FREQUENCY_TOLERANCE) add(this.#contradicted, found, names[asset]);
    }
  }

  checkTarget(mar: number | string | Float64Array | undefined, perYear: number | undefined): void {
    const rate = typeof mar === "object" ? meanOfPresent(mar) : Number(mar);
    if (!rate) return;
    const { annualMar, yield: yieldFile, yieldColumn, marColumn } = this.#flags;
    const yearly = annualMar ?? rate * (perYear ?? (this.#times ? frequencyOf(this.#times) : Number.NaN));
    if (annualMar !== undefined) {
      if (Math.abs(yearly) >= PLAUSIBLE.yearlyRate)
        this.#target = `--annual-mar is ${percent(yearly)} a year. For ${yearly}%, write the percent sign.`;
    } else if ((yieldFile ?? yieldColumn) !== undefined) {
      if (Math.abs(yearly) >= PLAUSIBLE.yearlyRate)
        this.#target = `The yields average ${percent(yearly)} a year. Check their column and --yield-unit.`;
    } else if (Math.abs(rate) >= PLAUSIBLE.perPeriod || yearly >= PLAUSIBLE.overYear) {
      const overYear = yearly ? `, or ${percent(yearly)} a year` : "";
      this.#target = `The target is ${percent(rate)} per period${overYear}. A percentage needs its sign, and a yearly rate needs ${marColumn === undefined ? "--annual-mar" : "--yield-column"}.`;
    }
  }

  /** A return across a date that only one side has spans other days than the other side's. */
  checkCalendars(panel: Panel, benchmark: Float64Array): void {
    for (const name of panel.names) {
      const returns = panel.column(name);
      const isShared = (value: number, period: number): boolean => !Number.isNaN(value + benchmark[period]);
      const end = returns.findLastIndex(isShared);
      let period = returns.findIndex(isShared);
      while (period < end && Number.isNaN(returns[period]) === Number.isNaN(benchmark[period])) period++;
      if (period < end)
        add(
          this.#about,
          "prices on other dates than the benchmark's, so some returns are set against a different span of days. --resample lines them up.",
          name,
        );
    }
  }

  /** For an asset without a result. */
  checkEmpty(panel: Panel, asset: number): void {
    if (toTable(panel).find(asset, Number.isFinite) < 0)
      add(this.#about, "no returns, and so no result.", panel.names[asset]);
  }

  /** Gaps matter where they cost an asset half of the windows that its observations would fill. */
  checkWindows(panel: Panel, result: Panel, least: number): void {
    const { observations } = downsideSummary(panel);
    for (const [asset, count] of observations.entries()) {
      const values = result.column(asset);
      let wanted = (count - least + 1) / 2;
      for (let period = values.length - 1; period >= 0 && wanted > 0; period--)
        wanted -= +!Number.isNaN(values[period]);
      if (count === 0) this.checkEmpty(panel, asset);
      else if (wanted > 0)
        add(
          this.#about,
          "gaps that keep most windows empty. Use --skip-missing, or a smaller --min-periods.",
          panel.names[asset],
        );
    }
  }

  #areIntraday(): boolean {
    const times = this.#times ?? new Float64Array(0);
    return times.length > 2 && 2 * times.filter((time, i) => time - times[i - 1] < DAY / 2).length > times.length;
  }

  report(): void {
    const given = this.#flags.periodsPerYear;
    for (const [perYear, names] of this.#inferred) {
      note(
        `note: The dates${this.#inferred.size > 1 ? ` of ${someNames(names)}` : ""} are ${FREQUENCY_NAMES[perYear]}: ${perYear} periods per year.`,
      );
    }
    for (const [perYear, names] of this.#contradicted) {
      warn(
        `--periods-per-year is ${given}, but the dates of ${someNames(names)} are ${FREQUENCY_NAMES[perYear]}, which is ${perYear}. --annualize follows the dates, and --resample changes them.`,
      );
    }
    if (given && given <= 366 && this.#contradicted.size === 0 && this.#areIntraday()) {
      warn(
        `--periods-per-year is ${given}, but most dates lie less than a day apart. --resample day makes the returns daily.`,
      );
    }
    if (this.#target) warn(this.#target);
    for (const [text, names] of this.#about) warn(`${someNames(names)} ${names.length > 1 ? "have" : "has"} ${text}`);
  }
}
