/** The stretches of time for which a summary has rows, under `last` and `every`. They follow from the table's dates alone. */

import { countBefore, countUpTo, DAY, weekdayOf } from "../../data/dates.js";
import { type CalendarUnit, calendarOf, periodStart } from "../../series/calendar.js";
import { monthsOf, type SpanName, TO_DATE } from "../options/spans.js";
import type { Window } from "./commonTime.js";
import { HOLIDAYS, type Span, spanOf, weekdaysBetween } from "./coverage.js";
import { datesBetween } from "./dates.js";
import { longUnitOf } from "./frequency.js";
import { FRESH_FOR } from "./freshDates.js";
import type { Periods } from "./periods.js";
import type { Timeframe } from "./timeframe.js";

/** It holds the returns that end within its window. */
export interface RowSpan extends Window {
  /** Its place among the spans of `last`, or NaN. */
  span: number;
  /** Under `every`: the last day of its calendar period. Otherwise NaN. */
  date: number;
  /** Under `every`: the start of that period. An asset without a return from then on has no row. */
  periodStart?: number;
  /** Whether an asset must cover all of it to have figures. */
  isExact: boolean;
  /** For a count of months or years. */
  years?: number;
}

/** The one span of a summary without those options. */
export const WHOLE: RowSpan = { from: -Infinity, to: Infinity, span: Number.NaN, date: Number.NaN, isExact: false };

const lastDayOf = (unit: CalendarUnit, time: number): number => periodStart(unit, time, 1) - DAY;

/** The day on which the table ends. It moves to the end of its `unit` where no return of that can still come. */
function endOfTable(dates: Float64Array, to: number | undefined, unit: "week" | "month"): number {
  const last = periodStart("day", dates[dates.length - 1]);
  const end = lastDayOf(unit, last);
  const spacing = longUnitOf(dates);
  const isAsSlow = spacing !== undefined && (spacing !== "week" || unit === "week");
  const isAskedFor = to !== undefined && periodStart("day", to) === end;
  return isAsSlow || isAskedFor || weekdaysBetween(last, end) === 0 ? end : last;
}

/** The same day so many months earlier. From a month's end it goes to a month's end. */
function monthsBefore(day: number, months: number): number {
  const first = periodStart("month", day, -months);
  const lastDay = lastDayOf("month", first);
  return day === lastDayOf("month", day) ? lastDay : Math.min(first + day - periodStart("month", day), lastDay);
}

function trailingSpans(spans: readonly SpanName[], end: number): RowSpan[] {
  return spans.map((name, span) => {
    const months = monthsOf(name);
    const unit = TO_DATE[name];
    const ofWord = unit ? periodStart(unit, end) : -Infinity;
    const from = months ? monthsBefore(end, months) + DAY : ofWord;
    return { from, to: end + DAY - 1, span, date: Number.NaN, isExact: name !== "all", years: months && months / 12 };
  });
}

/** In the order of an asset's rows: by date, and then by span. */
export function rowSpansOf({ settings: { last, every, from = -Infinity, to }, table }: Timeframe): RowSpan[] {
  if (!last && !every) return [WHOLE];
  const dates = datesBetween(table.times, -Infinity, to ?? Infinity);
  const end = endOfTable(dates, to, every === "week" ? "week" : "month");
  if (!every) return trailingSpans(last as SpanName[], end);
  return [...calendarOf(datesBetween(dates, from, Infinity), every).times].flatMap((date) => {
    const period = { date, periodStart: periodStart(every, date) };
    if (!last) return { ...WHOLE, ...period, from: period.periodStart, to: date + DAY - 1 };
    // No asset covers a span that ends after the table does.
    return date > end ? [] : trailingSpans(last, date).map((span) => ({ ...span, ...period }));
  });
}

/** What some periods reach, from the first to the last. */
export interface Reach extends Span {
  basis: Periods["basis"];
  /** The calendar period for which their last value stands, if it is longer than a day. */
  unit: CalendarUnit | undefined;
}

function reachesBack({ start, basis }: Reach, from: number, table: Float64Array): boolean {
  if (start < from) return true;
  if (basis === "values") return false;
  // The first return may come after a weekend and a holiday, on which nothing in the table has one.
  const skipped = datesBetween(table, from, start);
  return weekdaysBetween(from - DAY, start) <= HOLIDAYS && skipped.every((date) => weekdayOf(date) % 6 === 0);
}

function reachesOn({ end, unit }: Reach, to: number, table: Float64Array): boolean {
  const lastOfTable = table[countUpTo(table, to) - 1];
  if (lastOfTable - end <= FRESH_FOR) return true;
  // Monthly prices are dated on any day of their month.
  return unit !== undefined && lastDayOf(unit, end) >= periodStart("day", to);
}

/** Whether a history covers a span from its start to its end. After a total loss, it need not go on. */
export function covers(reach: Reach | undefined, span: RowSpan, table: Float64Array, isWipedOut = false): boolean {
  if (!span.isExact) return true;
  return (
    reach !== undefined && reachesBack(reach, span.from, table) && (isWipedOut || reachesOn(reach, span.to, table))
  );
}

/** That of the periods from the first of some of their dates to the last. Undefined without dates. */
export function reachOf(periods: Periods, dates = periods.dates): Reach | undefined {
  if (dates.length === 0) return undefined;
  const first = countBefore(periods.dates, dates[0]);
  const last = countBefore(periods.dates, dates[dates.length - 1]);
  return { ...spanOf(periods, first, last), basis: periods.basis, unit: longUnitOf(periods.spacing) };
}
