import { columnTable } from "../../data/shapes.js";
import type { Table } from "../../data/table.js";
import { tableOfColumns } from "./columns.js";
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

/**
 * Gathers samples into calls, for work that needs no dates, because a call costs more than summing a short history does.
 * Those without a series beside them share a call where their options are the same, as columns of different lengths.
 * With `datesFixSeries`, so do those that have the same dates, as a view of the same array.
 */
export function batchesOf(all: PlacedSample[], isDated: boolean, datesFixSeries: boolean): SampleBatch[] {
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
  return groups.map((group) => batchOf(group, isDated));
}
