/** The fields of a summary that say which time each row covers. */
import type { ResultColumn } from "../../io/write/resultTable.js";
import type { Study } from "../study.js";

/** A point in time as a result holds it: a date, or without dates, a period counted from 1. */
export function momentOf({ isDated, timeline }: Study, time: number | undefined): number {
  return (time ?? Number.NaN) - (isDated ? 0 : timeline[0] - 1);
}

export function momentColumn({ isDated, isWallClock }: Study, name: string, values: Float64Array): ResultColumn {
  return { path: [name], heading: [name], values, moments: isDated ? "dates" : "periods", isWallClock, whole: true };
}

/** Whether a column's values differ between its rows, ignoring NaN. */
export function differs({ values }: ResultColumn): boolean {
  const first = values.find((value) => !Number.isNaN(value));
  return values.some((value) => value !== first && !Number.isNaN(value));
}
