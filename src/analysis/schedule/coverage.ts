/** How much time some periods cover: their span, the share of a part period, and the years. */
import { countBefore, DAY, weekdayOf } from "../../data/dates.js";
import { type CalendarUnit, periodStart } from "../../series/calendar.js";
import { YEAR } from "../../series/frequency.js";
import { longUnitOf } from "./frequency.js";
import type { Periods } from "./periods.js";

/** From the close of `start` to the close of `end`. So January runs from 31 December to 31 January. */
export interface Span {
  start: number;
  end: number;
}

/** The dates overrule a count of periods only if they differ from it by more than both of these. */
const CONTRADICTION = { share: 0.01, years: (5 * DAY) / YEAR };

/** A holiday closes one weekday. Any more than that are a real gap. */
export const HOLIDAYS = 1;

/** How much shorter than a calendar month the time from one mid-month date to the next can be. */
const UNEVEN_MONTHS = 3 * DAY;

/** The spacings, in days, of returns that each cover a calendar period. */
const SPACINGS: [unit: CalendarUnit, least: number, most: number][] = [
  ["day", 0.9, 4.1],
  ["week", 5, 9],
  ["month", 25, 35],
  ["quarter", 85, 97],
  ["year", 355, 375],
];

/** The length of a return is judged from this many dates on each side of it. */
const NEIGHBOURS = 8;

/** The median time between the dates around this one. */
function usualSpacing(date: number, dates: Float64Array): number {
  const row = countBefore(dates, date);
  if (dates[row + 1] - date === DAY || date - dates[row - 1] === DAY) return DAY;
  const spacings: number[] = [];
  for (let i = Math.max(row - NEIGHBOURS, 1); i < Math.min(row + NEIGHBOURS, dates.length); i++)
    spacings.push(dates[i] - dates[i - 1]);
  return spacings.sort((a, b) => a - b)[(spacings.length - 1) >> 1] ?? DAY;
}

/** The time that the return of one date covers: its own day, week or month, or else the usual time between two dates. */
function spanOfReturn(date: number, dates: Float64Array): Span {
  const usual = usualSpacing(date, dates);
  const [unit] = SPACINGS.find(([, least, most]) => usual >= least * DAY && usual <= most * DAY) ?? [];
  if (!unit) return { start: date - usual, end: date };
  return { start: periodStart(unit, date) - DAY, end: periodStart(unit, date, 1) - DAY };
}

/** The time that the periods from `first` to `last` cover. */
export function spanOf({ starts, ends, basis, spacing }: Periods, first = 0, last = ends.length - 1): Span {
  const start = starts[first];
  const end = ends[last];
  // A log starts with its first trade, unless each row sums up a week or a month.
  if (basis === "values" || (basis === "trades" && !longUnitOf(spacing))) return { start, end };
  return { start: spanOfReturn(start, spacing).start, end: spanOfReturn(end, spacing).end };
}

export const lengthOf = ({ start, end }: Span): number => end - start;

/** The weekdays after one day and up to another. It stops counting once they are more than a holiday. */
export function weekdaysBetween(after: number, upTo: number): number {
  let weekdays = 0;
  for (let day = after + DAY; day <= upTo && weekdays <= HOLIDAYS; day += DAY) weekdays += +(weekdayOf(day) % 6 !== 0);
  return weekdays;
}

/** The day of `time`, or `edge` if only a weekend or a holiday lies between the two. */
function snappedTo(edge: number, time: number): number {
  const day = periodStart("day", time);
  return weekdaysBetween(Math.min(day, edge), Math.max(day, edge)) <= HOLIDAYS ? edge : day;
}

/** The share of its calendar period's days that a resampled period covers. */
function shareOf(periods: Periods, period: number, unit: CalendarUnit): number {
  const whole = { start: periodStart(unit, periods.dates[period]) - DAY, end: periods.dates[period] };
  const real = spanOf(periods, period, period);
  const covered = { start: snappedTo(whole.start, real.start), end: snappedTo(whole.end, real.end) };
  const lacking = lengthOf(whole) - Math.max(lengthOf(covered), DAY);
  // Mid-month prices give whole months, even though those do not match the calendar's.
  const isShifted = covered.start < whole.start && lacking <= UNEVEN_MONTHS;
  return lacking <= 0 || isShifted ? 1 : 1 - lacking / lengthOf(whole);
}

export interface PartPeriod {
  period: number;
  /** Above 0 and below 1. */
  share: number;
}

/** Of the first and the last of some resampled periods, those that are not whole. */
export function partPeriodsOf(periods: Periods, unit: CalendarUnit | undefined): PartPeriod[] {
  const count = periods.dates.length;
  if (!unit || count === 0) return [];
  return (count === 1 ? [0] : [0, count - 1])
    .map((period) => ({ period, share: shareOf(periods, period, unit) }))
    .filter(({ share }) => share < 1);
}

/**
 * The years over which returns have grown: their count over the periods per year, unless the dates contradict that. For
 * a file of returns, only part periods can contradict it, since a missing period is unknown.
 */
export function yearsOf(periods: Periods, periodsPerYear: number, resample: CalendarUnit | undefined): number {
  const count = periods.dates.length;
  const byCount = count / periodsPerYear;
  const byDates =
    periods.basis === "returns"
      ? partPeriodsOf(periods, resample).reduce((sum, { share }) => sum - (1 - share), count) / periodsPerYear
      : lengthOf(spanOf(periods)) / YEAR;
  const agree = Math.abs(byDates - byCount) <= Math.max(CONTRADICTION.share * byCount, CONTRADICTION.years);
  return byDates > 0 && !agree ? byDates : byCount;
}

export const isUnderAYear = (years: number): boolean => years < 1 - CONTRADICTION.years;
