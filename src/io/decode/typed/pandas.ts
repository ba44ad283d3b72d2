/** pandas stores periods and time spans as plain integers, and says what they are only in its metadata. */
import { DAY } from "../../../data/dates.js";
import { instants, OPAQUE, type ValueType } from "./valueTypes.js";

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const WEEKDAYS = "THU FRI SAT SUN MON TUE WED".split(" ");

/** Months from the calendar year's start back to that of a fiscal year that ends with the month `anchor`. */
const fiscalLead = (anchor = "DEC"): number => 11 - MONTHS.indexOf(anchor);

const every =
  (milliseconds: number) =>
  (ordinal: number): number =>
    Math.floor(ordinal * milliseconds);

/** When period number `ordinal` starts, by the frequency's old and new letters. */
const STARTS: [frequency: RegExp, start: (ordinal: number, anchor?: string) => number][] = [
  [/^[AY]$/, (ordinal, anchor) => Date.UTC(1970, 12 * ordinal - fiscalLead(anchor))],
  [/^Q$/, (ordinal, anchor) => Date.UTC(1970, 3 * ordinal - fiscalLead(anchor))],
  [/^M$/, (ordinal) => Date.UTC(1970, ordinal)],
  // Week 1 ends on the first such weekday from Sunday, 4 January 1970, on.
  [/^W$/, (ordinal, anchor = "SUN") => (7 * ordinal - 10 + ((WEEKDAYS.indexOf(anchor) + 4) % 7)) * DAY],
  [/^B$/, (ordinal) => (ordinal + 2 * Math.floor((ordinal + 3) / 5)) * DAY],
  [/^D$/, every(DAY)],
  [/^[Hh]$/, every(3_600_000)],
  [/^(T|min)$/, every(60_000)],
  [/^[Ss]$/, every(1000)],
  [/^(L|ms)$/, every(1)],
  [/^(U|us)$/, every(1e-3)],
  [/^(N|ns)$/, every(1e-6)],
];

/** A period counts as its start, as a month or a quarter does in text. */
export function periodType(frequency: string): ValueType {
  const [, letters = "", anchor] = /^\d*([A-Za-z]+)(?:-([A-Z]{3}))?$/.exec(frequency) ?? [];
  const start = STARTS.find(([pattern]) => pattern.test(letters))?.[1];
  return start ? instants(`period ${frequency}`, 8, (ordinal) => start(Number(ordinal), anchor)) : OPAQUE;
}

/** The types that the file's own schema does not show, by the name of their column. */
export function pandasTypes(metadata: string | undefined): Map<string, ValueType> {
  const types = new Map<string, ValueType>();
  if (!metadata || !/"(period|timedelta64)\[/.test(metadata)) return types;
  for (const { name, field_name: field = name, numpy_type: type } of JSON.parse(metadata).columns) {
    const frequency = /^period\[(.*)\]$/.exec(type)?.[1];
    if (frequency) types.set(field, periodType(frequency));
    else if (/^timedelta64/.test(type)) types.set(field, OPAQUE);
  }
  return types;
}
