/** The dates on which assets have values, and where those of several assets meet. */

import { countBefore, countUpTo } from "../data/dates.js";
import { openSeries } from "../kernel/series.js";
import { concatenated, greatestOf } from "../lists.js";

/** One asset's own values, without gaps and oldest first. */
export interface History {
  times: Float64Array;
  values: Float64Array;
  /** Where it is known: a bound on their magnitudes. */
  largest?: number;
}

/** Gives an array for a copy. */
export type Allocate = (count: number) => Float64Array;

/** Gives assets that have the same rows of a table the same array of its dates. */
export class Calendars {
  readonly #all: Float64Array;
  readonly #known = new Map<number | string, Float64Array>();

  constructor(all: Float64Array) {
    this.#all = all;
  }

  /** The rows of some ascending runs, each given by its first row and the row after it. One run takes no memory. */
  between(bounds: number[]): Float64Array {
    const [first = 0, end = 0] = bounds;
    const isOneRun = bounds.length <= 2;
    const runKey = first === end ? 0 : first * (this.#all.length + 1) + end;
    const key = isOneRun ? runKey : bounds.join();
    const times = this.#known.get(key) ?? (isOneRun ? this.#all.subarray(first, end) : this.#gather(bounds));
    this.#known.set(key, times);
    return times;
  }

  /** The array for a copy of some of the table's dates. */
  like(times: Float64Array): Float64Array {
    const bounds: number[] = [];
    let row = countBefore(this.#all, times[0]);
    for (const time of times) {
      while (this.#all[row] < time) row++;
      if (bounds[bounds.length - 1] === row) bounds[bounds.length - 1]++;
      else bounds.push(row, row + 1);
    }
    return this.between(bounds);
  }

  #gather(bounds: number[]): Float64Array {
    const runs: Float64Array[] = [];
    for (let i = 0; i < bounds.length; i += 2) runs.push(this.#all.subarray(bounds[i], bounds[i + 1]));
    return concatenated(runs, (count) => new Float64Array(count));
  }
}

/** A bound on the magnitudes of some values. It is NaN if one is missing or infinite. */
export function largestSize(values: Float64Array): number {
  const { kernel, arrays } = openSeries({ values: values.length });
  arrays.values.set(values);
  return kernel.largestSize(arrays.values.byteOffset, values.length);
}

export const areFinite = (values: Float64Array): boolean => !Number.isNaN(largestSize(values));

/**
 * Returns what gives the history of a column of up to so many periods. `allocate` is asked for an array only if the
 * column has gaps between its values.
 */
export function historyFinder(
  periods: number,
): (column: Float64Array, calendars: Calendars, allocate: Allocate) => History {
  const { kernel, arrays } = openSeries({ values: periods, bounds: periods + 1 });
  const address = arrays.values.byteOffset;
  return (column, calendars, allocate) => {
    const { length } = column;
    arrays.values.set(column);
    // Most columns have no gap, and most others have one at an end.
    const ofAll = !Number.isNaN(column[0] + column[length - 1]) && kernel.largestSize(address, length);
    if (ofAll) return { times: calendars.between([0, length]), values: column, largest: ofAll };
    const count = kernel.closeRuns(address, length, arrays.bounds.byteOffset);
    const bounds: number[] = [];
    for (let i = 0; i < count; i++) bounds.push(arrays.bounds[i]);
    const times = calendars.between(bounds);
    const [first = 0] = bounds;
    const end = first + times.length;
    const largest = kernel.largestSize(address + 8 * first, times.length);
    if (count <= 2) return { times, values: column.subarray(first, end), largest };
    const values = allocate(times.length);
    values.set(arrays.values.subarray(first, end));
    return { times, values, largest };
  };
}

/**
 * Refresh-time sampling. The first date is the one by which every calendar has begun, and each further one is the first
 * by which every calendar has had a new date. `isFresh` says whether a calendar's latest row may stand for a later time.
 * Where it may not, the date waits for that calendar's next.
 */
export function refreshTimes(
  calendars: readonly Float64Array[],
  isFresh?: (calendar: number, row: number, time: number) => boolean,
): Float64Array {
  if (calendars.length === 1) return calendars[0];
  const found: number[] = [];
  let time = greatestOf(calendars, (times) => times[0]);
  const next = calendars.map((times) => countUpTo(times, time));
  while (Number.isFinite(time)) {
    let allRenewed = time;
    let staleRenewed = time;
    for (let i = 0; i < calendars.length; i++) {
      const times = calendars[i];
      while (next[i] < times.length && times[next[i]] <= time) next[i]++;
      const renewed = next[i] < times.length ? times[next[i]] : Infinity;
      const isStale = isFresh !== undefined && times[next[i] - 1] < time && !isFresh(i, next[i] - 1, time);
      allRenewed = Math.max(allRenewed, renewed);
      if (isStale) staleRenewed = Math.max(staleRenewed, renewed);
    }
    if (staleRenewed === time) found.push(time);
    time = staleRenewed === time ? allRenewed : staleRenewed;
  }
  return new Float64Array(found);
}

/** The rows at which `gaps: "shared"` takes a table's prices. `read` copies one asset's. Empty assets are ignored. */
export function sharedRows(
  assets: number,
  periods: number,
  read: (asset: number, into: Float64Array) => void,
): Float64Array {
  const column = new Float64Array(periods);
  const historyOf = historyFinder(periods);

  const calendars = new Calendars(column.map((_, row) => row));
  const distinct = new Set<Float64Array>();
  for (let asset = 0; asset < assets; asset++) {
    read(asset, column);
    // Only the dates are wanted, so the values may overwrite the column.
    const { times } = historyOf(column, calendars, (count) => column.subarray(0, count));
    if (times.length > 0) distinct.add(times);
  }
  return refreshTimes([...distinct]).slice();
}
