/** Dates as people spell them. What a spelling leaves open is settled over the whole column, in ../fill/dateOrder.ts. */
import { DAY, parseIso, utcDay } from "../../data/dates.js";
import type { DateOrder } from "../options.js";

export interface Stamp {
  /** The instant under each order of day, month and year that the spelling allows. */
  times: Partial<Record<DateOrder, number>>;
  /** Whether the century had to be supplied. */
  shortYear: boolean;
}

/** How each month's name begins in English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  /^(jan(uary?|v(ier)?|uari|eiro|ner)?|ene(ro)?|gen(naio)?)$/,
  /^(feb(r|ruary?|ruari|rero|braio)?|fev(r(ier)?|ereiro)?)$/,
  /^(mar(ch|z|s|zo|co)?|mrz|mrt|maart)$/,
  /^(apr(il|ile)?|avr(il)?|abr(il)?)$/,
  /^(mayo?|maio?|mag(gio)?|mei)$/,
  /^(jun(e|i|io|ho)?|juin|giu(gno)?)$/,
  /^(jul(y|i|io|ho)?|juil(let)?|lug(lio)?)$/,
  /^(aug(ust(us)?)?|aout|ago(sto)?)$/,
  /^(sep(t(ember|embre|iembre)?)?|set(tembre|embro)?)$/,
  /^(o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?)$/,
  /^nov(ember|embre|iembre|embro)?$/,
  /^(de[cz](ember|embre|embro)?|dic(iembre|embre)?)$/,
];

const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+tag|mittwoch)\.?,? /;
const CLOCK =
  /(?:t| +|, *|[:-])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d):?(\d\d)?)?$/;

/** 1969 to 2068, as POSIX has it. */
function fullYear(digits: string): number {
  return digits.length === 4 ? +digits : +digits + (+digits < 69 ? 2000 : 1900);
}

function withoutAccents(text: string): string {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFKC");
}

/** 1 to 12, or 0 for a word that is no month. */
export function monthOf(word: string): number {
  return MONTHS.findIndex((pattern) => pattern.test(withoutAccents(word))) + 1;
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
    (d, month, year) => day(year, monthOf(month), d),
  ],
  [
    /^([a-z]+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d\d|\d{4})$/,
    (month, d, year) => day(year, monthOf(month), d),
  ],
  [/^(\d{4})[-/ ]?([a-z]{3,})\.?(?:[-/ ](\d\d?))?$/, (year, month, d) => day(year, monthOf(month), d)],
  [/^([a-z]{3,})\.?,?[-/ ]?'?(\d\d|\d{4})$/, (month, year) => day(year, monthOf(month))],
  [/^(\d{4})[-/: ]?q([1-4])$/, (year, quarter) => day(year, 3 * +quarter - 2)],
  [/^(?:q([1-4])[-/ ]?|([1-4])q[-/ ]?)'?(\d\d|\d{4})$/, (a, b, year) => day(year, 3 * +(a ?? b) - 2)],
  [/^(\d{4})-?w(\d\d)$/, isoWeek],
];

function clockTime([
  ,
  hour,
  minute,
  second = "0",
  half,
  sign,
  zoneHour = "0",
  zoneMinute = "0",
]: RegExpExecArray): number {
  if (+hour > (half ? 12 : 23) || +minute > 59) return Number.NaN;
  const hours = half ? (+hour % 12) + (half === "pm" ? 12 : 0) : +hour;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  return (hours * 60 + +minute - zone) * 60_000 + Math.floor(1000 * +second.replace(",", "."));
}

/** Nearly all names: they have no digit, or start with too few letters for a month. It spares trying each spelling. */
const NO_DATE = /^(\P{N}*$|(?!q)[a-z]{1,2}\d)/iu;

/** Undefined unless the text is a date under some order. Of bare numbers, only yyyymmdd counts here. */
export function stampOf(text: string): Stamp | undefined {
  if (text.length > 60 || NO_DATE.test(text)) return undefined;
  const iso = parseIso(text);
  if (!Number.isNaN(iso)) return fixed(iso);
  const plain = withoutAccents(text).replace(/\s+/g, " ").replace(WEEKDAY, "");
  const clock = CLOCK.exec(plain);
  const date = clock ? plain.slice(0, clock.index) : plain;
  for (const [pattern, read] of SPELLINGS) {
    const match = pattern.exec(date);
    if (!match) continue;
    const { times, shortYear } = read(...match.slice(1));
    const valid = Object.entries(times)
      .map(([order, time]) => [order, time + (clock ? clockTime(clock) : 0)] as const)
      .filter(([, time]) => !Number.isNaN(time));
    if (valid.length > 0) return { times: Object.fromEntries(valid), shortYear };
  }
  return undefined;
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
};

/** Whole numbers that order the periods of a long table and are no dates. */
export const PERIOD_NUMBERS = "period numbers";

/** `shift` is added to the time. */
export function numericStamp(text: string, kind: string, shift = 0): Stamp | undefined {
  if (kind === PERIOD_NUMBERS) return /^\d+$/.test(text) ? fixed(Number(text)) : undefined;
  const time = /^\d+([.,]\d+)?$/.test(text) ? NUMERIC_DATES[kind](Number(text.replace(",", "."))) : Number.NaN;
  return Number.isNaN(time) ? undefined : fixed(time + shift);
}
