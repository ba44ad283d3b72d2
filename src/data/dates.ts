import { invalidDates, mismatch } from "../errors.js";
import { describe, typeTag } from "../text.js";

export const DAY = 86_400_000;

const ISO =
  /^(\d{4})-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:Z|([+-])(\d\d)(?::?([0-5]\d))?)?)?)?$/;

/** Midnight of a calendar day, or NaN if there is no such day. `Date.parse` would roll 30 February over into March. */
export function utcDay(year: number, month: number, day: number): number {
  // Date.UTC is several times as quick, but takes the years up to 99 for 1900 and later.
  const isMonth = Number.isInteger(month) && month >= 1 && month <= 12;
  const isInEveryMonth = Number.isInteger(day) && day >= 1 && day <= 28;
  if (year >= 100 && isMonth && isInEveryMonth) return Date.UTC(year, month - 1, day);
  const date = new Date(0);
  const time = date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? time : Number.NaN;
}

/** NaN unless the text is an ISO date. `Date.parse` would read a time without a zone as local. */
export function parseIso(text: string): number {
  const match = ISO.exec(text);
  if (!match) return Number.NaN;
  const [, year, month, day = 1, hour = 0, minute = 0, second = 0, fraction = "0", sign, zoneHour = 0, zoneMinute = 0] =
    match;
  if (Math.max(+hour, +zoneHour) > 23 || Math.max(+minute, +second) > 59) return Number.NaN;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  const seconds = (+hour * 60 + +minute - zone) * 60 + +second;
  return utcDay(+year, +month, +day) + seconds * 1000 + +fraction.padEnd(3, "0").slice(0, 3);
}

/** The date alone at midnight, and the full instant otherwise. */
export function formatTime(time: number): string {
  return new Date(time).toISOString().replace("T00:00:00.000Z", "");
}

/** The same, but without the Z if it is the time of a wall clock. */
export function formatClock(time: number, isWallClock: boolean | undefined): string {
  return isWallClock ? formatTime(time).replace("Z", "") : formatTime(time);
}

/** From 0 for Sunday to 6 for Saturday. */
export function weekdayOf(time: number): number {
  return (((Math.floor(time / DAY) + 4) % 7) + 7) % 7;
}

/** The first period that is not later than the one before it, or −1. */
export function firstOutOfOrder(times: Float64Array): number {
  for (let period = 1; period < times.length; period++) if (times[period] <= times[period - 1]) return period;
  return -1;
}

/** How many of some ascending times lie before `time`. */
export function countBefore(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many lie at or before it. */
export function countUpTo(times: Float64Array, time: number): number {
  const before = countBefore(times, time);
  return before + +(times[before] === time);
}

/** Whether an ISO string names an instant, and not a date or a wall-clock time. */
const HAS_ZONE = /:\d\d(?:[.,]\d+)?(?:Z|[+-][\d:]+)$/;

/** The time of an ISO string or a Date. `local` turns an instant into the wall-clock time that is wanted. */
export function readTime(date: unknown, place: string, local?: (time: number) => number): number {
  const isText = typeof date === "string";
  const instant = typeTag(date) === "Date" ? Number(date) : Number.NaN;
  const time = isText ? parseIso(date) : instant;
  if (Number.isNaN(time)) {
    throw invalidDates(
      `The date of ${place} is ${describe(date)}. Use a valid Date or an ISO string such as "2025-01-31".${duckDbHint(date)}`,
    );
  }
  return local && (!isText || HAS_ZONE.test(date)) ? local(time) : time;
}

/** Whether a key may hold the dates, where none is called `date`. */
export const isTimeKey = (key: string): boolean => /^(time|timestamp|datetime)$/i.test(key);

/** A Date for a count of seconds, or of thousandths, millionths or billionths, from 1973 to 2128. Anything else stays. */
export function fromEpoch(value: unknown): unknown {
  const count = typeof value === "number" || typeof value === "bigint" ? Number(value) : 0;
  const perSecond = [1, 1e3, 1e6, 1e9].find((each) => count >= 1e8 * each && count <= 5e9 * each);
  return perSecond ? new Date(Math.round((count / perSecond) * 1e3)) : value;
}

export function looksLikeTime(value: unknown): boolean {
  return typeof value === "string" ? !Number.isNaN(parseIso(value)) : typeTag(fromEpoch(value)) === "Date";
}

/** Advice on converting a value of DuckDB's own types, or "". */
export function duckDbHint(value: unknown): string {
  return /^_?DuckDB/.test(Object(value).constructor?.name) ? " From DuckDB, use getRowObjectsJS()." : "";
}

/** Reads one date per period, and refuses duplicates. */
export function readTimes(
  periods: number,
  dateAt: (period: number) => unknown,
  local?: (time: number) => number,
): Float64Array {
  const times = new Float64Array(periods).map((_, period) => readTime(dateAt(period), `period ${period}`, local));
  if (firstOutOfOrder(times) >= 0) {
    const sorted = times.slice().sort();
    const twice = sorted[firstOutOfOrder(sorted)];
    if (twice !== undefined) {
      throw invalidDates(
        `The date ${formatTime(twice)} appears twice, in periods ${times.indexOf(twice)} and ${times.lastIndexOf(twice)}. Keep one period per date. For a table with one value per row, use Panel.fromLong, or give analyze an assetColumn.`,
      );
    }
  }
  return times;
}

export function readDateList(dates: unknown, periods: number, local?: (time: number) => number): Float64Array {
  if (!Array.isArray(dates)) {
    throw invalidDates(`Dates must be an array of ISO strings or Dates, not ${describe(dates)}.`);
  }
  if (dates.length !== periods) {
    throw mismatch(`There are ${dates.length} dates for ${periods} periods. Give one date per period.`);
  }
  return readTimes(periods, (period) => dates[period], local);
}

/** The distinct times in ascending order, and the place of each given time among them. */
export function ranked(given: number[]): { times: Float64Array; ranks: Int32Array } {
  const times = Float64Array.from(new Set(given)).sort();
  const places = new Map<number, number>();
  for (let place = 0; place < times.length; place++) places.set(times[place], place);
  return { times, ranks: Int32Array.from(given, (time) => places.get(time) as number) };
}

/** A date, or in a table without dates, the period that the time stands for. */
export const describeTime = (time: number, isDated: boolean): string => (isDated ? formatTime(time) : `period ${time}`);
