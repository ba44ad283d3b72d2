/** The inputs and outputs of a schedule: the dates of a history, and the periods that its returns cover. */
import { countBefore, countUpTo } from "../../data/dates.js";
import type { CalendarPeriods } from "../../series/calendar.js";
import { exactRows } from "./dates.js";

/** The dates of some assets. A schedule is made from these alone, and never sees a value. */
export interface Calendar {
  names: string[];
  /** The dates on which they have a value, oldest first. */
  times: Float64Array;
  /** Whether the values are prices. Otherwise they are returns. */
  isPriced: boolean;
  /** For the returns of an account or a portfolio: the date of the value that the first one starts from. */
  opening?: number;
  /** Whether the returns come from a log of trades, in which a day without a row had no profit. */
  isTradeLog?: boolean;
  /** Whether the last value is a total loss. Such a price never goes stale. */
  isWipedOut?: boolean;
}

/** Periods with a start and an end, oldest first. */
export interface Periods {
  /** The date under which each is shown: its end, or after resampling, the last day of its calendar period. */
  dates: Float64Array;
  /** The date of the value that each starts from, or where the `basis` has no values, of its first return. */
  starts: Float64Array;
  /** The last real date of each. */
  ends: Float64Array;
  /**
   * With "values", a period runs from one valuation to another. With "returns" and "trades", each return covers its own
   * day, week or month. Only among "returns" is the time between them unknown.
   */
  basis: "values" | "returns" | "trades";
  /** The dates whose spacing says how much time one return covers. */
  spacing: Float64Array;
  /** After resampling: the running count of the original periods, up to the end of each. */
  joined?: number[];
  /** Where some moves of a price are left out: the periods that are kept, before any resampling. */
  kept?: Periods;
}

/** The periods from each of these valuation dates to the next. */
export function periodsBetween(valuations: Float64Array): Periods {
  const ends = valuations.subarray(1);
  return { dates: ends, starts: valuations.subarray(0, ends.length), ends, basis: "values", spacing: valuations };
}

/** The dates on which the value of the assets is known. Undefined for plain returns. */
export function valuationDates({ times, isPriced, opening }: Calendar): Float64Array | undefined {
  if (isPriced) return times;
  if (opening === undefined) return undefined;
  const dates = new Float64Array(times.length + 1);
  dates[0] = opening;
  dates.set(times, 1);
  return dates;
}

/** The periods that end from `from` to `to`, inclusive. They must not be resampled yet. */
export function cutPeriods(periods: Periods, from: number, to = Infinity): Periods {
  const first = countBefore(periods.ends, from);
  const end = Math.max(countUpTo(periods.ends, to), first);
  if (first === 0 && end === periods.ends.length) return periods;
  const ends = periods.ends.subarray(first, end);
  return { ...periods, dates: ends, starts: periods.starts.subarray(first, end), ends };
}

/** Joins the periods that end within each calendar period. */
export function joinPeriods(periods: Periods, calendar: CalendarPeriods): Periods {
  const count = calendar.ends.length;
  const both = new Float64Array(2 * count);
  const starts = both.subarray(0, count);
  const ends = both.subarray(count);
  for (let i = 0; i < count; i++) {
    starts[i] = periods.starts[i === 0 ? 0 : calendar.ends[i - 1]];
    ends[i] = periods.ends[calendar.ends[i] - 1];
  }
  return { ...periods, dates: calendar.times, starts, ends, joined: calendar.ends };
}

/** The periods of several series together, on these dates: each from the earliest start to the latest end. */
export function jointPeriods(all: Periods[], dates: Float64Array): Periods {
  const starts = new Float64Array(dates.length).fill(Infinity);
  const ends = new Float64Array(dates.length).fill(-Infinity);
  for (const periods of new Set(all)) {
    const rows = exactRows(periods.dates, dates);
    for (let i = 0; i < rows.length; i++) {
      if (rows[i] < 0) continue;
      starts[i] = Math.min(starts[i], periods.starts[rows[i]]);
      ends[i] = Math.max(ends[i], periods.ends[rows[i]]);
    }
  }
  const [{ basis, spacing }] = all;
  return { dates, starts, ends, spacing, basis: all.every((each) => each.basis === basis) ? basis : "returns" };
}
