/** How often a calendar has a date. */
import type { CalendarUnit } from "../../series/calendar.js";
import { frequencyOf } from "../../series/frequency.js";

export const PER_YEAR: Record<CalendarUnit, number> = { day: 252, week: 52, month: 12, quarter: 4, year: 1 };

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

/** Caches the frequency of each calendar, by its place in its array, since many steps each make their own view of it. */
const FREQUENCIES = new WeakMap<ArrayBufferLike, Map<string, number>>();

/** The periods per year where the dates follow a rule, and else NaN. */
export function regularFrequency(dates: Float64Array): number {
  const known = FREQUENCIES.get(dates.buffer) ?? new Map<string, number>();
  const place = `${dates.byteOffset} ${dates.length}`;
  const frequency = known.get(place) ?? frequencyOf(dates, true);
  FREQUENCIES.set(dates.buffer, known.set(place, frequency));
  return frequency;
}

/** The calendar period that one return covers, where the dates tell. Periods without dates count as "intraday". */
export function unitOf(dates: Float64Array): CalendarUnit | "intraday" | undefined {
  const frequency = regularFrequency(dates);
  if (frequency >= PER_YEAR.day) return frequency in WORDS ? "day" : "intraday";
  return (Object.keys(PER_YEAR) as CalendarUnit[]).find((unit) => PER_YEAR[unit] === frequency);
}

/** That period, if it is longer than a day. */
export function longUnitOf(dates: Float64Array): CalendarUnit | undefined {
  const unit = unitOf(dates);
  return unit === "day" || unit === "intraday" ? undefined : unit;
}
