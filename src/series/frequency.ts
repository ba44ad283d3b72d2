/** The periods per year, from the dates on which there are returns. docs/prices.md states the rules. */
import { byColumns } from "../data/byColumns.js";
import { DAY, firstOutOfOrder, weekdayOf } from "../data/dates.js";
import type { Table } from "../data/table.js";
import { invalidDates } from "../errors.js";
import { tiledWorkspace } from "../kernel/workspace.js";
import { asOption, msg } from "../message.js";

/** A number, or "auto" to take it from the dates. */
export type PeriodsPerYear = number | "auto";

export const YEAR = 365.25 * DAY;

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
/** An asset with fewer uneven dates than this takes the frequency of its table. */
const FEW_DATES = 12;

/** The trading days of a year, from the counts of some dates by their day of the week. */
function daysPerYear(byWeekday: ArrayLike<number>, total: number): number {
  let open = 0;
  for (let day = 0; day < 7; day++) open += +(byWeekday[day] > 0.07 * total);
  if (open === 7) return 365;
  return open === 6 ? 313 : 252;
}

/** For sorted times, of which a usual day has several. NaN for any others. */
function intradayFrequency(times: Float64Array): number {
  const byWeekday: number[] = [0, 0, 0, 0, 0, 0, 0];
  const perDay: number[] = [];
  let today = Number.NaN;
  let daily = 0;
  for (const time of times) {
    const day = Math.floor(time / DAY);
    if (day !== today) perDay.push(0);
    daily += +(day !== today && day - today <= 4);
    today = day;
    perDay[perDay.length - 1]++;
    byWeekday[weekdayOf(time)]++;
  }
  const days = perDay.length;
  const sorted = perDay.sort((a, b) => a - b);
  const median = (sorted[(days - 1) >> 1] + sorted[days >> 1]) / 2;
  return median >= 2 && daily >= 0.7 * (days - 1) ? median * daysPerYear(byWeekday, times.length) : Number.NaN;
}

interface Tally {
  /** Takes a series over the dates. It and the results last until the sums kernel is used again. */
  values: Float64Array;
  /** The periods per year where its dates follow a rule, and else NaN. */
  frequency(): number;
  /** Its dates, oldest first. */
  dates(): Float64Array;
}

function openTally(times: Float64Array, isSorted = firstOutOfOrder(times) < 0): Tally {
  const { length } = times;
  const { kernel, series: values, beside: sorted, spare: edges, spareBeside: tally } = tiledWorkspace(length).workspace;
  const order = isSorted ? undefined : times.map((_, i) => i).sort((a, b) => times[a] - times[b]);
  sorted.set(order?.map((period) => times[period]) ?? times);
  for (let edge = 0; edge < EDGES.length; edge++) edges[edge] = EDGES[edge] * DAY;
  const dates = (): Float64Array => sorted.subarray(0, length).filter((_, period) => !Number.isNaN(values[period]));

  function frequency(): number {
    if (order) values.set(order.map((period) => values[period]));
    tally.fill(0, 0, 7 + EDGES.length);
    kernel.tallySpacing(values.byteOffset, sorted.byteOffset, length, edges.byteOffset, tally.byteOffset);
    let spacings = 0;
    const upTo = EDGES.map((_, edge) => {
      spacings += tally[7 + edge];
      return spacings;
    });
    const found = RANGES.find(([, low, high]) => upTo[high] - upTo[low] >= Math.max(0.7 * spacings, 1))?.[0];
    if (found !== 252) return found ?? (upTo[0] > 0 ? intradayFrequency(dates()) : Number.NaN);
    // Every second or third day would fit the daily range too.
    if (2 * upTo[1] < spacings && spacings > 2) return Number.NaN;
    // Less than a week cannot show every weekday, but a run through a whole weekend shows that none is closed.
    const runsThroughWeekend = spacings < 6 && upTo[1] === spacings && tally[0] * tally[6] > 0;
    return runsThroughWeekend ? 365 : daysPerYear(tally, spacings + 1);
  }
  return { values, frequency, dates };
}

/** NaN where the dates are too few or too uneven for a rule. */
export function frequencyOf(times: Float64Array, isSorted?: true): number {
  const { values, frequency } = openTally(times, isSorted);
  values.set(times);
  return frequency();
}

const meanFrequency = (sorted: Float64Array): number =>
  ((sorted.length - 1) * YEAR) / (sorted[sorted.length - 1] - sorted[0]);

/** For dates that follow no rule. `ofTable` gives the rule's number for all the dates of their table. */
export function unevenFrequency(own: Float64Array, all: Float64Array, ofTable: number): number {
  const borrowed = own.length < FEW_DATES && ofTable;
  const found = borrowed || meanFrequency(own) || meanFrequency(all.slice().sort());
  if (found) return found;
  throw invalidDates(
    msg`The periods per year come from the dates, but there are fewer than two. Give ${asOption("periodsPerYear")} as a number.`,
  );
}

const PURPOSE = 'periodsPerYear: "auto"';

/** One number for a matrix or a portfolio, from the periods where `used` is not NaN. */
export function commonFrequency(table: Table, used?: Float64Array): number {
  const all = table.requireDates(PURPOSE);
  const own = all.filter((_, period) => !Number.isNaN(used?.[period])).sort();
  return frequencyOf(own) || unevenFrequency(own, all, frequencyOf(all));
}

/** Each asset's own. */
export function assetFrequencies(given: Table): Float64Array {
  const table = byColumns(given);
  const all = given.requireDates(PURPOSE);
  const ofTable = frequencyOf(all);
  const { values, frequency, dates } = openTally(all);
  return new Float64Array(table.frame.assets).map((_, asset) => {
    table.readColumn(asset, 0, all.length, values, 0);
    const found = frequency();
    if (found) return found;
    const own = dates();
    // An asset without returns has no result to scale, and must not cause a refusal.
    return own.length > 0 ? unevenFrequency(own, all, ofTable) : 1;
  });
}
