/** Calendar periods: days, weeks from Monday to Sunday, months, quarters and years. */
import { countBefore, DAY, weekdayOf } from "../data/dates.js";
import type { Table } from "../data/table.js";
import { checkChoice } from "../options.js";

/** From the shortest to the longest. */
export const CALENDAR_UNITS = ["day", "week", "month", "quarter", "year"] as const;

export type CalendarUnit = (typeof CALENDAR_UNITS)[number];

const MONTHS = { month: 1, quarter: 3, year: 12 };

/** When the calendar period that holds a time starts, or the one that lies `ahead` periods later. */
export function periodStart(unit: CalendarUnit, time: number, ahead = 0): number {
  const midnight = DAY * Math.floor(time / DAY);
  if (unit === "day") return midnight + DAY * ahead;
  if (unit === "week") return midnight + DAY * (7 * ahead - ((weekdayOf(time) + 6) % 7));
  const date = new Date(midnight);
  return date.setUTCMonth(MONTHS[unit] * (Math.floor(date.getUTCMonth() / MONTHS[unit]) + ahead), 1);
}

/** The calendar periods that some dates fall in. It is plain data, so it can be sent to a worker. */
export interface CalendarPeriods {
  /** For each, the first row after it. */
  ends: number[];
  /** The last day of each. */
  times: Float64Array;
}

export function calendarOf(times: Float64Array, unit: CalendarUnit): CalendarPeriods {
  const ends: number[] = [];
  const lastDays: number[] = [];
  for (let row = 0; row < times.length; ends.push(row)) {
    const next = periodStart(unit, times[row], 1);
    lastDays.push(next - DAY);
    row = countBefore(times, next);
  }
  return { ends, times: new Float64Array(lastDays) };
}

export function readCalendar(table: Table, option: string, given: unknown, purpose: string): CalendarPeriods {
  const unit = checkChoice(option, given, CALENDAR_UNITS);
  table.requireAligned(purpose);
  const times = table.requireDates(purpose);
  table.requireAscending(purpose);
  return calendarOf(times, unit);
}
