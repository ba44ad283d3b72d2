/** Dates as people spell them. What a spelling leaves open is settled over the whole column, in ../fill/dateOrder.ts. */
import { DAY, parseIso, utcDay } from "../../data/dates.js";
import type { DateOrder } from "../options.js";
import { commonMonth, monthsOf, monthWords, withoutAccents } from "./months.js";

export interface Stamp {
  /** The instant under each order of day, month and year that the spelling allows. */
  times: Partial<Record<DateOrder, number>>;
  /** Whether the century had to be supplied. */
  shortYear: boolean;
  /** For an instant: how far its clock is ahead of UTC, in milliseconds. A date or a wall-clock time has none. */
  offset?: number;
  /** The month's name, without accents, if it has one. */
  month?: string;
}

const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+tag|mittwoch)\.?,? /;
const CLOCK =
  /(?:t| +|, *|[:-])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)? ?(?:[+-]\d\d:?(?:\d\d)?(?::\d\d)?)?$/;
const ZONE = /:\d\d(?:[.,]\d+)? ?(?:[ap]m)? ?(?:z|utc|gmt|(?:utc|gmt)? ?([+-])(\d\d):?(\d\d)?(?::(\d\d))?)$/i;
/** What several Slavic languages put after the year. */
const YEAR_MARK = /(?<=\d{4})(\.| ?[гр]\.?| ?r\.)$/;
const BARE_HOUR = / (\d\d?)[- ]?([ap]m)$/;
/** A whole date, and then 093000 for the time. */
const PACKED_CLOCK = /^(\d{8}|\d+[-/.]\d+[-/.]\d+)[- t](\d\d)(\d\d)(\d\d)$/;

/** The year of two digits, from 1969 to 2068 as in POSIX. */
function fullYear(digits: string): number {
  return digits.length === 4 ? +digits : +digits + (+digits < 69 ? 2000 : 1900);
}

/** A date whose spelling leaves no order open. */
export function fixed(time: number, year = "0000"): Stamp {
  return { times: { dmy: time, mdy: time, ymd: time }, shortYear: year.length === 2 };
}

function day(year: string, month: number | string, dayOfMonth: number | string = 1): Stamp {
  return fixed(utcDay(fullYear(year), +month, +dayOfMonth), year);
}

function isoWeek(year: string, week: string): Stamp {
  const fourth = utcDay(+year, 1, 4);
  const monday = fourth - ((new Date(fourth).getUTCDay() + 6) % 7) * DAY;
  return fixed(+week >= 1 && +week <= 53 ? monday + (+week - 1) * 7 * DAY : Number.NaN);
}

/** A month, a quarter or a week counts as its first day. */
const SPELLINGS: [RegExp, (...parts: string[]) => Stamp][] = [
  [/^(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[.日일]?$/, day],
  [/^(\d{4})(\d\d)(\d\d)$/, day],
  [/^(\d{4})(?:[-/:_年]|-?m| m)(\d\d?)月?$/, day],
  [/^(\d\d?)[-/](\d{4})$/, (month, year) => day(year, month)],
  [/^(0\d)\.((?:19|20)\d\d)$/, (month, year) => day(year, month)],
  [
    /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/,
    (a, _, b, year) => ({
      times: {
        dmy: utcDay(fullYear(year), +b, +a),
        mdy: utcDay(fullYear(year), +a, +b),
        ymd: year.length === 2 && a.length === 2 ? utcDay(fullYear(a), +b, +year) : Number.NaN,
      },
      shortYear: year.length === 2,
    }),
  ],
  [
    /^(\d\d?)(?:st|nd|rd|th|\.)?(?: de |[-/ ])?([a-z]+)\.?,?(?: de |[-/ ])?(\d\d|\d{4})$/,
    (d, month, year) => day(year, commonMonth(month), d),
  ],
  [
    /^([a-z]+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d\d|\d{4})$/,
    (month, d, year) => day(year, commonMonth(month), d),
  ],
  [/^(\d{4})[-/ ]?([a-z]{3,})\.?(?:[-/ ](\d\d?))?$/, (year, month, d) => day(year, commonMonth(month), d)],
  [/^([a-z]{3,})\.?,?[-/ ]?'?(\d\d|\d{4})$/, (month, year) => day(year, commonMonth(month))],
  [/^(\d{4})[-/: ]?[qkt]([1-4])$/, (year, quarter) => day(year, 3 * +quarter - 2)],
  [/^(?:q([1-4])[-/ ]?|([1-4])q[-/ ]?)'?(\d\d|\d{4})$/, (a, b, year) => day(year, 3 * +(a ?? b) - 2)],
  [/^(\d{4})-?w(\d\d)$/, isoWeek],
];

function clockTime([, hour, minute, second = "0", half]: RegExpExecArray): number {
  if (+hour > (half ? 12 : 23) || +minute > 59) return Number.NaN;
  const hours = half ? (+hour % 12) + (half === "pm" ? 12 : 0) : +hour;
  return (hours * 60 + +minute) * 60_000 + Math.floor(1000 * +second.replace(",", "."));
}

function offsetOf(text: string): number | undefined {
  const zone = text.length > 10 ? ZONE.exec(text) : null;
  if (!zone) return undefined;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = zone;
  return (sign === "-" ? -1000 : 1000) * ((+hours * 60 + +minutes) * 60 + +seconds);
}

/** The numbers beside a month's name: a day and a year in either order, or a year. */
const BESIDE_MONTH: [RegExp, (...parts: string[]) => [year: string, day?: string]][] = [
  [/^(\d\d?) (\d\d|(?:1[6-9]|2[01])\d\d)$/, (dayOfMonth, year) => [year, dayOfMonth]],
  [/^((?:1[6-9]|2[01])\d\d)(?: (\d\d?))?$/, (year, dayOfMonth) => [year, dayOfMonth]],
];

/** A date with a month's name in any language. `otherNames` are the names of months in the rest of its file. */
function namedMonth(date: string, otherNames?: Iterable<string>): Stamp[] {
  // "LIP24" and "Led 20" are more likely to be assets.
  if (/\p{L}\d|\d\p{L}{3}/u.test(date)) return [];
  const numbers =
    date
      .replace(/^(\p{L}+\.?)-(\d\d)$/u, "$1 1 $2")
      .match(/\d+/g)
      ?.join(" ") ?? "";
  const [pattern, read] = BESIDE_MONTH.find(([each]) => each.test(numbers)) ?? [];
  const word = monthWords(date);
  if (!pattern || !read || word.length < 2) return [];
  const [year, dayOfMonth] = read(...(pattern.exec(numbers) ?? []).slice(1));
  return monthsOf(word, otherNames).map((month) => day(year, month, dayOfMonth));
}

/** Matches text that cannot be a date, which spares trying each spelling on an asset's name. */
const NO_DATE = /^(\P{N}*$|(?!q)[a-z]{1,2}\d)/iu;

/** A quicker test for the commonest such text. It has no Unicode classes, which are slow to compile. */
const PLAINLY_NO_DATE = /^[ -/:-~]*$|[,;\t|]-?\d*\.\d+[,;\t|]/;

/** Each date that a text can mean: none, one, or several where languages differ on a month's name. */
export function stampsOf(text: string, otherNames?: Iterable<string>): Stamp[] {
  if (text.length > 60) return [];
  const iso = parseIso(text);
  const offset = offsetOf(text);
  if (!Number.isNaN(iso)) return [{ times: { dmy: iso, mdy: iso, ymd: iso }, shortYear: false, offset }];
  if (PLAINLY_NO_DATE.test(text) || NO_DATE.test(text)) return [];
  const plain = withoutAccents(text)
    .replace(/\s+/g, " ")
    .replace(WEEKDAY, "")
    .replace(PACKED_CLOCK, "$1 $2:$3:$4")
    .replace(BARE_HOUR, " $1:00 $2");
  const clock = CLOCK.exec(plain);
  const date = (clock ? plain.slice(0, clock.index) : plain).replace(YEAR_MARK, "");
  const valid = ({ times, shortYear }: Stamp): Stamp[] => {
    const entries = Object.entries(times)
      .map(([order, time]) => [order, time + (clock ? clockTime(clock) : 0) - (offset ?? 0)] as const)
      .filter(([, time]) => !Number.isNaN(time));
    return entries.length > 0
      ? [{ times: Object.fromEntries(entries), shortYear, offset, month: monthWords(date) || undefined }]
      : [];
  };
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(date);
    const found = match ? valid(read(...match.slice(1))) : [];
    if (found.length > 0) return found;
  }
  return namedMonth(date, otherNames).flatMap(valid);
}

/** Undefined unless the text is a date under some order. Of bare numbers, only yyyymmdd counts here. */
export function stampOf(text: string): Stamp | undefined {
  return stampsOf(text)[0];
}

const between = (value: number, least: number, most: number): boolean => value >= least && value <= most;
const yearOk = (year: number): boolean => between(year, 1600, 2200);
const monthStart = (year: number, month: number): number =>
  yearOk(year) && between(month, 1, 12) ? utcDay(year, month, 1) : Number.NaN;

export const SPREADSHEET_DAYS = "spreadsheet day numbers";

/** The ways to write a date as a bare number, tried in this order. Each gives NaN for a number that is not of its kind. */
export const NUMERIC_DATES: Record<string, (value: number) => number> = {
  yyyymmdd: (x) =>
    Number.isInteger(x) && yearOk(Math.floor(x / 1e4))
      ? utcDay(Math.floor(x / 1e4), Math.floor(x / 100) % 100, x % 100)
      : Number.NaN,
  yyyymm: (x) => (Number.isInteger(x) ? monthStart(Math.floor(x / 100), x % 100) : Number.NaN),
  years: (x) => (Number.isInteger(x) ? monthStart(x, 1) : Number.NaN),
  "yyyy.mm": (x) =>
    Math.abs(100 * x - Math.round(100 * x)) < 1e-6 ? monthStart(Math.floor(x), Math.round(100 * x) % 100) : Number.NaN,
  "decimal years": (x) => (yearOk(x) ? utcDay(Math.floor(x), 1, 1) + Math.round((x % 1) * 365.25) * DAY : Number.NaN),
  [SPREADSHEET_DAYS]: (x) => (between(x, 3000, 80_000) ? Math.round((x - 25_569) * 86_400) * 1000 : Number.NaN),
  "Unix seconds": (x) => (between(x, 1e8, 5e9) ? 1000 * x : Number.NaN),
  "Unix milliseconds": (x) => (between(x, 1e11, 5e12) ? x : Number.NaN),
  "Unix microseconds": (x) => (between(x, 1e14, 5e15) ? Math.floor(x / 1e3) : Number.NaN),
  // A double cannot hold all their digits, so a whole millisecond may come out a little short.
  "Unix nanoseconds": (x) => (between(x, 1e17, 5e18) ? Math.floor(Math.round(x / 1e3) / 1e3) : Number.NaN),
};

export const isUnixTime = (kind: string): boolean => kind.startsWith("Unix");

/** Whole numbers that order the periods of a long table and are no dates. */
export const PERIOD_NUMBERS = "period numbers";

/** `shift` is added to the time. */
export function numericStamp(text: string, kind: string, shift = 0): Stamp | undefined {
  if (kind === PERIOD_NUMBERS) return /^\d+$/.test(text) ? fixed(Number(text)) : undefined;
  const time = /^\d+([.,]\d+)?$/.test(text) ? NUMERIC_DATES[kind](Number(text.replace(",", "."))) : Number.NaN;
  return Number.isNaN(time) ? undefined : { ...fixed(time + shift), offset: isUnixTime(kind) ? 0 : undefined };
}
