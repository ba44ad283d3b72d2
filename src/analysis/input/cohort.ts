/** A cohort is some assets that have values on exactly the same dates. Every step of an analysis takes and gives cohorts. */
import { allocateValues } from "../../allocate.js";
import { ColumnTable } from "../../data/columnTable.js";
import { countBefore, countUpTo } from "../../data/dates.js";
import type { Table } from "../../data/table.js";

import type { Room } from "./scratchMemory.js";

export interface Cohort {
  names: string[];
  /** Oldest first. */
  times: Float64Array;
  /** One for each asset, without gaps. */
  columns: Float64Array[];
  /** Whether the values are prices. */
  isPriced: boolean;
  /** After resampling: the last real date of each period. */
  lastDates?: Float64Array;
  /** Where a step may put columns that need to last only as long as the cohort's piece. */
  room?: Room;
}

/** Cohorts are formed a piece at a time. A piece has about this many values, so that it stays in the cache. */
export const PIECE_VALUES = 2 ** 18;

/** The ascending times from `from` to `to`, inclusive. */
export function timesBetween(times: Float64Array, from: number, to: number): Float64Array {
  return times.subarray(countBefore(times, from), countUpTo(times, to));
}

export function cut(cohort: Cohort, from = -Infinity, to = Infinity): Cohort {
  const { times, columns } = cohort;
  const [start, end] = [countBefore(times, from), countUpTo(times, to)];
  if (start === 0 && end === times.length) return cohort;
  return {
    ...cohort,
    times: times.subarray(start, end),
    columns: columns.map((column) => column.subarray(start, end)),
  };
}

/** For each of `wanted`, the row of the latest of `times` at or before it, or −1. */
export function latestRows(times: Float64Array, wanted: Float64Array): Float64Array {
  const rows = new Float64Array(wanted.length);
  for (let i = 0, next = countBefore(times, wanted[0]); i < wanted.length; i++) {
    while (next < times.length && times[next] <= wanted[i]) next++;
    rows[i] = next - 1;
  }
  return rows;
}

/** Whether `times` are all of `table` from some row on. */
export function isRunOf(table: Float64Array, times: Float64Array): boolean {
  const first = countBefore(table, times[0]);
  const isView = times.buffer === table.buffer && times.byteOffset === table.byteOffset + 8 * first;
  if (isView) return first + times.length <= table.length;
  for (let i = 0; i < times.length; i++) if (table[first + i] !== times[i]) return false;
  return true;
}

/** `count` columns in one array. */
export function newColumns(
  count: number,
  length: number,
  room?: Room,
): { data: Float64Array; columns: Float64Array[] } {
  const data = room?.take(count * length) ?? allocateValues(count * length, "The table");
  return { data, columns: Array.from({ length: count }, (_, i) => data.subarray(i * length, (i + 1) * length)) };
}

/** The columns on other dates, with NaN where the cohort has none. */
export function columnsOn({ times, columns }: Pick<Cohort, "times" | "columns">, wanted: Float64Array): Float64Array[] {
  if (isRunOf(times, wanted)) {
    const first = countBefore(times, wanted[0]);
    return columns.map((column) => column.subarray(first, first + wanted.length));
  }
  const rows = latestRows(times, wanted);
  const moved = newColumns(columns.length, wanted.length).columns;
  for (const [asset, into] of moved.entries()) {
    const column = columns[asset];
    for (let i = 0; i < wanted.length; i++) into[i] = times[rows[i]] === wanted[i] ? column[rows[i]] : Number.NaN;
  }
  return moved;
}

/** The dates that all of the calendars have. */
export function commonTimes(calendars: Float64Array[]): Float64Array {
  return [...new Set(calendars)].reduce((common, times) => {
    if (isRunOf(times, common)) return common;
    const rows = latestRows(times, common);
    return common.filter((time, i) => times[rows[i]] === time);
  });
}

/** The dates that any of them has. */
export function allTimes(calendars: Float64Array[], table: Float64Array): Float64Array {
  const isHeld = new Uint8Array(table.length);
  for (const times of new Set(calendars)) for (const row of latestRows(table, times)) isHeld[row] = 1;
  return table.filter((_, row) => isHeld[row]);
}

/** For the functions of the main entry. */
export function tableOf(
  { names, times, columns }: Pick<Cohort, "names" | "times" | "columns">,
  isDated: boolean,
): Table {
  const size = { assets: names.length, periods: times.length };
  return new ColumnTable(
    { shape: "panel", layout: "asset-major", ...size, names, times: isDated ? times : undefined },
    columns,
  );
}
