import { columnTable } from "../../data/shapes.js";
import type { Table } from "../../data/table.js";
import { areFinite } from "../../series/ownDates.js";
import { endToEnd, tableOfColumns } from "./columns.js";
import type { Sample } from "./sample.js";

/** A sample, and where its results go. */
export interface PlacedSample {
  sample: Sample;
  /** The row of the result for each of its assets. */
  rows: number[];
  /** Its years where they are not its count over the periods per year, and else NaN. */
  years: number;
}

/** The assets of one call, their rows, and a sample that has their options. */
export interface SampleBatch {
  table: Table;
  rows: number[];
  sample: Sample;
}

function batchOf(group: PlacedSample[], isDated: boolean): SampleBatch {
  const names: string[] = [];
  const columns: Float64Array[] = [];
  const rows: number[] = [];
  const years: number[] = [];
  for (const placed of group) {
    const { returns } = placed.sample;
    for (let asset = 0; asset < returns.names.length; asset++) {
      names.push(returns.names[asset]);
      columns.push(returns.columns[asset]);
      rows.push(placed.rows[asset]);
      years.push(placed.years);
    }
  }
  const [{ sample }] = group;
  const table = group.length === 1 ? tableOfColumns(sample.returns, isDated) : columnTable("panel", columns, names);
  table.frame.years = new Float64Array(years);
  return { table, rows, sample };
}

/** One batch for groups that differ only in their series, which it lays end to end. */
function joinedBatch(groups: PlacedSample[][], isDated: boolean): SampleBatch {
  const batch = batchOf(groups.flat(), isDated);
  if (groups.length === 1) return batch;
  const samples = groups.map(([{ sample }]) => sample);
  const starts: number[] = [];
  let start = 0;
  for (const [i, group] of groups.entries()) {
    for (const { rows } of group) for (const _ of rows) starts.push(start);
    start += samples[i].returns.times.length;
  }
  batch.table.frame.seriesStarts = starts;
  const joined = (role: "mar" | "benchmark"): Float64Array =>
    endToEnd(samples.map((each) => each[role] as Float64Array));
  const { mar, benchmark } = batch.sample;
  const series = { mar: typeof mar === "object" ? joined("mar") : mar, benchmark: benchmark && joined("benchmark") };
  return { ...batch, sample: { ...batch.sample, ...series } };
}

/** The options of a sample apart from its series. Undefined unless it has series that can be joined with others. */
function likenessOf({ mar, benchmark, styleIndex, schedule }: Sample): string | undefined {
  const series = [mar, benchmark].filter((each) => typeof each === "object");
  if (styleIndex || series.length === 0 || !series.every(areFinite)) return undefined;
  return `${typeof mar === "object" ? "series" : mar} ${schedule.year?.periods}`;
}

/**
 * Gathers samples into few calls, because a call costs more than summing a short history does. With `datesFixSeries`,
 * samples on the same dates have the same series. With `joinsSeries`, a call may have several.
 */
export function batchesOf(
  all: PlacedSample[],
  isDated: boolean,
  datesFixSeries: boolean,
  joinsSeries: boolean,
): SampleBatch[] {
  const alike = new Map<unknown, PlacedSample[][]>();
  for (const group of groupsOf(all, datesFixSeries)) {
    const key = (joinsSeries && likenessOf(group[0].sample)) || group;
    const groups = alike.get(key) ?? [];
    groups.push(group);
    alike.set(key, groups);
  }
  return Array.from(alike.values(), (groups) => joinedBatch(groups, isDated));
}

/** The samples that have the same options and series. Those without a series may differ in length. */
function groupsOf(all: PlacedSample[], datesFixSeries: boolean): PlacedSample[][] {
  const groups: PlacedSample[][] = [];
  const known = new Map<unknown, Map<unknown, PlacedSample[]>>();
  for (const placed of all) {
    const { mar, benchmark, styleIndex, schedule, returns } = placed.sample;
    const { buffer, byteOffset, length } = returns.times;
    const hasSeries = typeof mar === "object" || benchmark !== undefined;
    if (styleIndex || (hasSeries && !datesFixSeries)) {
      groups.push([placed]);
      continue;
    }
    const outerKey = hasSeries ? buffer : mar;
    const key = hasSeries ? `${byteOffset} ${length} ${schedule.year?.periods}` : schedule.year?.periods;
    const alike = known.get(outerKey) ?? new Map<unknown, PlacedSample[]>();
    known.set(outerKey, alike);
    const group = alike.get(key) ?? [];
    if (group.length === 0) groups.push(group);
    group.push(placed);
    alike.set(key, group);
  }
  return groups;
}
