import { type CalendarUnit, calendarOf } from "../series/calendar.js";
import { evaluateResample } from "../series/resample.js";
import { type Cohort, newColumns, tableOf } from "./input/cohort.js";

/** A cohort's returns, compounded within each calendar period in which it has any. */
export function resampled(cohort: Cohort, unit: CalendarUnit | undefined, log = false): Cohort {
  if (!unit) return cohort;
  const calendar = calendarOf(cohort.times, unit);
  const { data, columns } = newColumns(cohort.names.length, calendar.ends.length);
  evaluateResample(tableOf(cohort, true), { calendar, log }, [data]);
  return {
    ...cohort,
    times: calendar.times,
    columns,
    lastDates: calendar.times.map((_, i) => cohort.times[calendar.ends[i] - 1]),
  };
}
