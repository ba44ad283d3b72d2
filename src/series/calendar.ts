/** Calendar periods: days, weeks from Monday to Sunday, months, quarters and years. */
import { DAY, utcDay, weekdayOf } from "../data/dates.js";
import type { Table } from "../data/table.js";
import { checkChoice } from "../options.js";

function afterMonths(months: number): (time: number) => number {
  return (time) => {
    const date = new Date(time);
    const next = months * (Math.floor(date.getUTCMonth() / months) + 1);
    return utcDay(date.getUTCFullYear() + Math.floor(next / 12), (next % 12) + 1, 1);
  };
}

const afterDay = (time: number): number => DAY * (Math.floor(time / DAY) + 1);

/** When the period after the one that holds a time starts. */
export const NEXT_START = {
  day: afterDay,
  week: (time: number): number => afterDay(time) + DAY * ((7 - weekdayOf(time)) % 7),
  month: /* @__PURE__ */ afterMonths(1),
  quarter: /* @__PURE__ */ afterMonths(3),
  year: /* @__PURE__ */ afterMonths(12),
};

export type CalendarUnit = keyof typeof NEXT_START;

export const CALENDAR_UNITS = /* @__PURE__ */ Object.keys(NEXT_START) as CalendarUnit[];

/** The calendar periods that a table has a date in. It is plain data, so it can be sent to a worker. */
export interface Calendar {
  /** For each, the first row after it. */
  ends: number[];
  /** The last day of each. */
  times: Float64Array;
}

export function readCalendar(table: Table, option: string, given: unknown, purpose: string): Calendar {
  const nextStart = NEXT_START[checkChoice(option, given, CALENDAR_UNITS)];
  table.requireAligned(purpose);
  const times = table.requireDates(purpose);
  table.requireAscending(purpose);
  const [ends, lastDays]: number[][] = [[], []];
  for (let row = 0; row < times.length; ends.push(row)) {
    const next = nextStart(times[row]);
    lastDays.push(next - DAY);
    while (times[row] < next) row++;
  }
  return { ends, times: Float64Array.from(lastDays) };
}
