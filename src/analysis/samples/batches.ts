import { columnTable } from "../../data/shapes.js";
import type { Table } from "../../data/table.js";
import { tableOfColumns } from "./columns.js";
import type { Sample } from "./sample.js";

/** The assets of one call, and a sample that has their options. */
export interface SampleBatch {
  table: Table;
  sample: Sample;
}

function tableOfSamples(samples: Sample[], isDated: boolean): Table {
  if (samples.length === 1) return tableOfColumns(samples[0].returns, isDated);
  const names: string[] = [];
  const columns: Float64Array[] = [];
  for (const { returns } of samples) {
    names.push(...returns.names);
    columns.push(...returns.columns);
  }
  return columnTable("panel", columns, names);
}

/**
 * Gathers samples into calls, for work that needs no dates. Those without a series beside them share a call where their
 * options are the same, as columns of different lengths, because a call costs more than summing a short history does.
 * `yearsOf` gives the years of a sample where they are not its count over the periods per year, and else NaN.
 */
export function batchesOf(samples: Sample[], isDated: boolean, yearsOf?: (sample: Sample) => number): SampleBatch[] {
  const groups: Sample[][] = [];
  const byYear = new Map<number | undefined, Sample[]>();
  for (const sample of samples) {
    const hasSeries = typeof sample.mar === "object" || sample.benchmark || sample.styleIndex;
    const key = sample.schedule.year?.periods;
    const alike = byYear.get(key);
    if (alike && !hasSeries && alike[0].mar === sample.mar) alike.push(sample);
    else groups.push([sample]);
    if (!alike && !hasSeries) byYear.set(key, groups[groups.length - 1]);
  }
  return groups.map((group) => {
    const table = tableOfSamples(group, isDated);
    if (yearsOf) {
      const years = group.flatMap((sample) => Array<number>(sample.returns.names.length).fill(yearsOf(sample)));
      table.frame.years = Float64Array.from(years);
    }
    return { table, sample: group[0] };
  });
}
