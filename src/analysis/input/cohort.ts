/** A cohort is some assets that have values on exactly the same dates, and so share a schedule. */
import { allocateValues } from "../../allocate.js";
import { countBefore, countUpTo } from "../../data/dates.js";
import type { Calendar } from "../schedule/periods.js";
import type { ScratchMemory } from "./scratchMemory.js";

/** Some assets' values on the same dates. */
export interface Columns {
  names: string[];
  /** Oldest first. */
  times: Float64Array;
  /** One for each asset. */
  columns: Float64Array[];
}

/** Assets with the same dates. Their columns have no gaps. */
export interface Cohort extends Calendar, Columns {
  /** The place of each among the assets of their piece. */
  places: number[];
  /** Where it is known: for each column, a bound on the magnitudes of its values. */
  largest?: (number | undefined)[];
  /** Memory for intermediate columns, which is reused for the next piece. */
  scratch?: ScratchMemory;
}

/** Cohorts are formed a piece at a time. A piece has about this many values, so that it stays in the cache. */
export const PIECE_VALUES = 2 ** 18;

/** The values from `from` to `to`, inclusive. */
export function cut(cohort: Cohort, from = -Infinity, to = Infinity): Cohort {
  const { times, columns, isWipedOut } = cohort;
  const start = countBefore(times, from);
  const end = countUpTo(times, to);
  if (start === 0 && end === times.length) return cohort;
  return {
    ...cohort,
    times: times.subarray(start, end),
    columns: columns.map((column) => column.subarray(start, end)),
    isWipedOut: isWipedOut && end === times.length,
  };
}

/** `count` columns in one array. */
export function newColumns(
  count: number,
  length: number,
  scratch?: ScratchMemory,
): { data: Float64Array; columns: Float64Array[] } {
  const data = scratch?.take(count * length) ?? allocateValues(count * length, "The table");
  return { data, columns: Array.from({ length: count }, (_, i) => data.subarray(i * length, (i + 1) * length)) };
}
