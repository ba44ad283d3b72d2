/** How often a calendar has a date. */
import type { CalendarUnit } from "../../series/calendar.js";
import { frequencyOf, unevenFrequency } from "../../series/frequency.js";
import type { Study, Year } from "../study.js";

const PER_YEAR: Record<CalendarUnit, number> = { day: 252, week: 52, month: 12, quarter: 4, year: 1 };

const WORDS: Record<number, string | undefined> = {
  365: "daily, weekends too",
  313: "daily, six days a week",
  252: "daily",
  52: "weekly",
  12: "monthly",
  4: "quarterly",
  1: "yearly",
};

export const describeFrequency = (perYear: number): string => WORDS[perYear] ?? "less than a day apart";

/** A partner meets many cohorts, and is looked at once. */
const RULES = new WeakMap<Float64Array, number>();

/** The periods per year where the dates follow a rule, and else NaN. */
export function ruleOf(times: Float64Array): number {
  if (!RULES.has(times)) RULES.set(times, frequencyOf(times));
  return RULES.get(times) as number;
}

/** The calendar period that one return covers, where the dates tell. */
export function unitOf(times: Float64Array): CalendarUnit | "intraday" | undefined {
  const rule = ruleOf(times);
  if (rule >= PER_YEAR.day) return rule in WORDS ? "day" : "intraday";
  return (Object.keys(PER_YEAR) as CalendarUnit[]).find((unit) => PER_YEAR[unit] === rule);
}

/** The year of some returns, where the settings need one. */
export function yearOf({ settings, timeline, infersYear }: Study, times: Float64Array): Year | undefined {
  const { periodsPerYear, resample } = settings;
  if (!infersYear) return periodsPerYear === undefined ? undefined : { periods: periodsPerYear, isUneven: false };
  // An asset without returns has no result to scale, and must not cause a refusal.
  const rule = times.length === 0 ? 1 : ruleOf(times);
  if (rule) return { periods: rule, isUneven: false };
  const ofTable = ruleOf(timeline) || (resample ? PER_YEAR[resample] : Number.NaN);
  const periods = unevenFrequency(times, timeline, ofTable);
  return { periods, isUneven: periods !== ofTable };
}
