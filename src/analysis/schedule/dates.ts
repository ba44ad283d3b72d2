/** Searches and set operations on ascending dates. */

import { countBefore, countUpTo } from "../../data/dates.js";
import { openSeries } from "../../kernel/series.js";

/** The dates from `from` to `to`, inclusive, as a view. */
export function datesBetween(dates: Float64Array, from: number, to: number): Float64Array {
  return dates.subarray(countBefore(dates, from), countUpTo(dates, to));
}

/** The result lasts until the series kernel is opened again. */
function findRows(dates: Float64Array, wanted: Float64Array, isExact: boolean): Float64Array {
  // Only the dates from the one before the first that is wanted can be found.
  const first = Math.max(countBefore(dates, wanted[0]) - 1, 0);
  const near = dates.subarray(first, countUpTo(dates, wanted[wanted.length - 1]));
  const { kernel, arrays } = openSeries({ dates: near.length, rows: wanted.length });
  arrays.dates.set(near);
  arrays.rows.set(wanted);
  kernel.findRows(arrays.dates.byteOffset, near.length, first, arrays.rows.byteOffset, wanted.length, isExact);
  return arrays.rows;
}

/** For each of `wanted`, the row of the latest of `dates` at or before it, or −1. */
export const latestRows = (dates: Float64Array, wanted: Float64Array): Float64Array =>
  findRows(dates, wanted, false).slice();

/** For each of `wanted`, its row among `dates`, or −1. */
export const exactRows = (dates: Float64Array, wanted: Float64Array): Float64Array =>
  findRows(dates, wanted, true).slice();

/** The row of `whole` at which `part` starts if it is a view of that array, and else −1. It reads no date. */
export function rowOfView(whole: Float64Array, part: Float64Array): number {
  const row = (part.byteOffset - whole.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
  return part.buffer === whole.buffer && row >= 0 && row + part.length <= whole.length ? row : -1;
}

/** Whether `part` is some consecutive dates of `whole`. */
export function isRunOf(whole: Float64Array, part: Float64Array): boolean {
  if (rowOfView(whole, part) >= 0) return true;
  const first = countBefore(whole, part[0]);
  // Most dates that are no run have a gap, which shows at their end.
  if (part.length > 0 && whole[first + part.length - 1] !== part[part.length - 1]) return false;
  for (let i = 0; i < part.length; i++) if (whole[first + i] !== part[i]) return false;
  return true;
}

/** The same dates as a view of `whole`, where they are a run of it. Later comparisons with it then cost nothing. */
export function asViewOf(whole: Float64Array, part: Float64Array): Float64Array {
  const first = countBefore(whole, part[0]);
  return isRunOf(whole, part) ? whole.subarray(first, first + part.length) : part;
}

/** The dates that all of the calendars have. */
export function intersection(calendars: Float64Array[]): Float64Array {
  return [...new Set(calendars)].reduce((common, dates) => {
    if (isRunOf(dates, common)) return common;
    if (isRunOf(common, dates)) return dates;
    const rows = exactRows(dates, common);
    return rows.includes(-1) ? common.filter((_, i) => rows[i] >= 0) : common;
  });
}

/** The dates of `table` that any of the calendars has. */
export function union(calendars: Float64Array[], table: Float64Array): Float64Array {
  const isUsed = new Uint8Array(table.length);
  for (const dates of new Set(calendars)) for (const row of latestRows(table, dates)) isUsed[row] = 1;
  return table.filter((_, row) => isUsed[row]);
}
