/** The dates on which assets have values, and where those of several assets meet. */
import { countUpTo } from "../data/dates.js";
import { openSeries } from "../kernel/series.js";

/** One asset's own values, without gaps and oldest first. */
export interface History {
  times: Float64Array;
  values: Float64Array;
}

/** Gives assets that have the same rows of a table the same array of its dates. */
export class Calendars {
  readonly #all: Float64Array;
  readonly #runs = new Map<number, Float64Array>();
  readonly #byHash = new Map<number, Float64Array[]>();

  constructor(all: Float64Array) {
    this.#all = all;
  }

  /** Consecutive rows, which take no memory of their own. */
  run(first: number, count: number): Float64Array {
    const key = count === 0 ? 0 : first * (this.#all.length + 1) + count;
    if (!this.#runs.has(key)) this.#runs.set(key, this.#all.subarray(first, first + count));
    return this.#runs.get(key) as Float64Array;
  }

  /** Any ascending rows. */
  of(rows: Int32Array): Float64Array {
    const all = this.#all;
    const count = rows.length;
    if (count === 0 || rows[count - 1] - rows[0] === count - 1) return this.run(rows[0] ?? 0, count);
    let hash = count;
    // A date that one lacks shifts all the later ones, so a few of them tell most calendars apart.
    for (let i = count - 1; i >= 0; i -= 1 + (count >> 6)) hash = Math.imul(hash ^ rows[i], 16777619);
    const alike = this.#byHash.get(hash) ?? [];
    const isSame = (times: Float64Array): boolean => {
      for (let i = 0; i < count; i++) if (times[i] !== all[rows[i]]) return false;
      return times.length === count;
    };
    const known = alike.find(isSame);
    if (known) return known;
    const times = new Float64Array(count);
    for (let i = 0; i < count; i++) times[i] = all[rows[i]];
    this.#byHash.set(hash, [...alike, times]);
    return times;
  }
}

/** Up to so many values, the runtime's own search is quicker than a trip to the kernel. */
const FEW_VALUES = 512;

export function hasMissing(values: Float64Array): boolean {
  if (values.length <= FEW_VALUES) return values.includes(Number.NaN);
  const { kernel, arrays } = openSeries({ values: values.length });
  arrays.values.set(values);
  return Boolean(kernel.hasMissing(arrays.values.byteOffset, values.length));
}

/** Moves the values that are not NaN to the front, and writes their rows. Returns their count. */
export function closeGaps(values: Float64Array, rows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    values[count] = values[row];
    rows[count] = row;
    count += +!Number.isNaN(values[row]);
  }
  return count;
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
  let time = calendars.reduce((latest, times) => Math.max(latest, times[0]), -Infinity);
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
  const rows = new Int32Array(periods);
  const calendars = new Calendars(column.map((_, row) => row));
  const distinct = new Set<Float64Array>();
  for (let asset = 0; asset < assets; asset++) {
    read(asset, column);
    const count = closeGaps(column, rows);
    if (count > 0) distinct.add(calendars.of(rows.subarray(0, count)));
  }
  return refreshTimes([...distinct]).slice();
}
