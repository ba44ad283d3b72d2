/** The fields of a summary that say which time each row covers. */
import type { ResultColumn } from "../../io/write/resultTable.js";
import type { TimeFieldName } from "../options/summaryFields.js";
import type { Calendar } from "../schedule/periods.js";
import type { Study } from "../study.js";

/** A point in time as a result holds it: a date, or without dates, a period counted from 1. */
export function momentOf({ isDated, timeline }: Study, time: number | undefined): number {
  return (time ?? Number.NaN) - (isDated ? 0 : timeline[0] - 1);
}

export function momentColumn({ isDated }: Study, name: string, values: Float64Array): ResultColumn {
  return { path: [name], heading: [name], values, moments: isDated ? "dates" : "periods", whole: true };
}

/** The start, end and years of an asset's own periods. The years are costly, and are NaN unless wanted. */
export function timeFieldsOf(study: Study, calendar: Calendar, wantsYears: boolean): Record<TimeFieldName, number> {
  const { timeframe, scheduler } = study;
  const finest = timeframe.finestPeriods(calendar);
  return {
    start: momentOf(study, finest.starts[0]),
    end: momentOf(study, finest.ends[finest.ends.length - 1]),
    years: wantsYears ? scheduler.yearsOf(timeframe.resampled(finest)) : Number.NaN,
  };
}

/** Whether a column's values differ between its rows, ignoring NaN. */
export function differs({ values }: ResultColumn): boolean {
  const first = values.find((value) => !Number.isNaN(value));
  return values.some((value) => value !== first && !Number.isNaN(value));
}
