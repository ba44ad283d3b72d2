import { type DownsideRiskError, invalidValue } from "../errors.js";
import type { Series } from "../guards.js";
import { msg, type Wording } from "../message.js";
import { describe } from "../text.js";
import { duckDbHint, looksLikeTime } from "./dates.js";

/** Beyond this, sums of squares could overflow. */
export const LARGEST_RETURN = 1e140;

/** NaN for the spellings of a missing value, and undefined for what is no number at all. */
export function missingOrNothing(value: unknown): number | undefined {
  return value === null || value === undefined ? Number.NaN : undefined;
}

/**
 * Copies `count` values from index `from`. Returns the index of the first that is not a number, or −1.
 * Plain arrays cannot use `set`, which would turn `null` into 0 and `"1"` into 1.
 */
export function copySeries(series: Series, from: number, count: number, into: Float64Array, at: number): number {
  if (ArrayBuffer.isView(series)) {
    into.set(count === series.length ? series : series.subarray(from, from + count), at);
    return -1;
  }
  // Uses `slice` and `set`, whose fast paths are twice as quick as the loop below.
  const piece = count === series.length ? series : series.slice(from, from + count);
  if (piece.findIndex((value) => typeof value !== "number") < 0) {
    into.set(piece as number[], at);
    return -1;
  }
  for (let i = 0; i < count; i++) {
    const value = series[from + i];
    if (typeof value === "number") into[at + i] = value;
    else if (missingOrNothing(value) === undefined) return from + i;
    else into[at + i] = Number.NaN;
  }
  return -1;
}

function hintFor(value: unknown): string {
  if (looksLikeTime(value)) return " For dates, name the key `date`, or use Panel.from(returns, { dates }).";
  const isName = typeof value === "string" && Number.isNaN(Number(value));
  return isName ? " If it names its row's asset, use Panel.fromLong." : duckDbHint(value);
}

export function notANumber(value: unknown, place: Wording): DownsideRiskError {
  return invalidValue(
    msg`Found ${describe(value)} where a number belongs: ${place}. Convert it to a number, or use null or NaN if it is missing.${hintFor(value)}`,
  );
}

export function infinite(value: number, place: Wording): DownsideRiskError {
  return invalidValue(msg`Found an infinite value (${value}): ${place}. Correct it, or use NaN if it is missing.`);
}

/** Refuses text and infinities in a series of targets or weights. Returns the index of the first missing value, or −1. */
export function checkSeries(series: Series, placeOf: (index: number) => Wording): number {
  let firstMissing = -1;
  for (let i = 0; i < series.length; i++) {
    const value = series[i];
    if (Number.isFinite(value)) continue;
    if (typeof value !== "number" && missingOrNothing(value) === undefined) throw notANumber(value, placeOf(i));
    if (value) throw infinite(value, placeOf(i));
    if (firstMissing < 0) firstMissing = i;
  }
  return firstMissing;
}

/** A checked series as doubles. A Float64Array comes back as it is. */
export function asDoubles(series: Series): Float64Array {
  if (series instanceof Float64Array) return series;
  const values = new Float64Array(series.length);
  copySeries(series, 0, series.length, values, 0);
  return values;
}

/** The mean of the values that are not NaN. It is taken around the first, so a constant series gives exactly its value. */
export function meanOfPresent(series: Float64Array): number {
  const first = series.find((value) => !Number.isNaN(value)) ?? Number.NaN;
  let sum = 0;
  let count = 0;
  for (let i = 0; i < series.length; i++) {
    if (Number.isNaN(series[i])) continue;
    sum += series[i] - first;
    count++;
  }
  return first + sum / count;
}
