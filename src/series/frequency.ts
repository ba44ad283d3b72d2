/** The periods per year, from the dates on which there are returns. */
import { byColumns } from "../data/byColumns.js";
import { DAY, firstOutOfOrder, weekdayOf } from "../data/dates.js";
import type { Table } from "../data/table.js";
import { DownsideRiskError } from "../errors.js";
import { openColumns } from "../kernel/columns.js";

/** A number, or "auto" to take it from the dates. */
export type PeriodsPerYear = number | "auto";

/** The edges, in days, by which the times between neighbouring dates are counted. A millisecond less opens a range. */
const EDGES = [0.9 - 1e-8, 1.5, 4.1, 5 - 1e-8, 9, 25 - 1e-8, 35, 85 - 1e-8, 97, 355 - 1e-8, 375, Infinity];
/** The periods per year, where 70% of the spacings lie above one edge and up to another. */
const RANGES = [
  [252, 0, 2],
  [52, 3, 4],
  [12, 5, 6],
  [4, 7, 8],
  [1, 9, 10],
];

/** Returns what gives the periods per year of one series over these dates, or NaN. It reads them from `values`. */
function openTally(times: Float64Array): { values: Float64Array; frequency(): number } {
  const { length } = times;
  const lengths = { values: length, sorted: length, weekdays: length, edges: EDGES.length, tally: 7 + EDGES.length };
  const { kernel, arrays } = openColumns(lengths);
  const { values, sorted, weekdays, edges, tally } = arrays;
  const order = firstOutOfOrder(times) < 0 ? undefined : times.map((_, i) => i).sort((a, b) => times[a] - times[b]);
  sorted.set(order?.map((period) => times[period]) ?? times);
  weekdays.set(sorted.map(weekdayOf));
  edges.set(EDGES.map((days) => days * DAY));

  function frequency(): number {
    if (order) values.set(order.map((period) => values[period]));
    tally.fill(0);
    kernel.tallySpacing(
      values.byteOffset,
      sorted.byteOffset,
      weekdays.byteOffset,
      length,
      edges.byteOffset,
      tally.byteOffset,
    );
    let spacings = 0;
    const upTo = EDGES.map((_, edge) => {
      spacings += tally[7 + edge];
      return spacings;
    });
    const [found] = RANGES.find(([, low, high]) => upTo[high] - upTo[low] >= Math.max(0.7 * spacings, 1)) ?? [
      Number.NaN,
    ];
    if (found !== 252) return found;
    // Every second or third day would fit the daily range too.
    if (2 * upTo[1] < spacings && spacings > 2) return Number.NaN;
    // Markets that close on other days, and time zones, put one weekend day into a five-day week, but not both.
    return Math.min(tally[0], tally[6]) > 0.07 * (spacings + 1) ? 365 : 252;
  }
  return { values, frequency };
}

/** NaN where the dates are too few or too uneven. With `used`, only those count where it is not NaN. */
export function frequencyOf(times: Float64Array, used = times): number {
  const { values, frequency } = openTally(times);
  values.set(used);
  return frequency();
}

/** Each asset's own, or NaN. */
export function ownFrequencies(given: Table, times: Float64Array): Float64Array {
  const table = byColumns(given);
  const { values, frequency } = openTally(times);
  return new Float64Array(table.frame.assets).map((_, asset) => {
    table.readColumn(asset, 0, times.length, values, 0);
    return frequency();
  });
}

const PURPOSE = 'periodsPerYear: "auto" (--annualize)';

function unsteady(times: Float64Array): DownsideRiskError {
  const sorted = times.slice().sort();
  const spacings = sorted.subarray(1).map((time, i) => (time - sorted[i]) / DAY);
  const median = Number(spacings.sort()[(spacings.length - 1) >> 1]?.toPrecision(2));
  const problem =
    times.length < 2
      ? "The periods per year come from the dates, but there are fewer than two."
      : `The dates lie about ${median} days apart, which is not steadily daily, weekly, monthly, quarterly or yearly. Resample the returns (--resample ${median < 1 ? "day" : median < 7 ? "week" : median < 31 ? "month" : "year"}).`;
  return new DownsideRiskError("INVALID_DATES", `${problem} Or give periodsPerYear (--periods-per-year) as a number.`);
}

/** One number for a matrix or a portfolio, from the periods where `used` is not NaN, or failing that, from all. */
export function commonFrequency(table: Table, used?: Float64Array): number {
  const times = table.requireDates(PURPOSE);
  const found = frequencyOf(times, used) || frequencyOf(times);
  if (!found) throw unsteady(times.filter((_, period) => !Number.isNaN(used?.[period])));
  return found;
}

/** Each asset's own, or where its dates are too few or too uneven, the table's. */
export function assetFrequencies(table: Table, own = ownFrequencies(table, table.requireDates(PURPOSE))): Float64Array {
  let common = 0;
  return own.map((found, asset) => {
    if (found) return found;
    // An asset without returns has no result to scale, and must not cause a refusal.
    if (table.find(asset, Number.isFinite) < 0) return 1;
    common ||= commonFrequency(table);
    return common;
  });
}
