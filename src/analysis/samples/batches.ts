import { columnTable } from "../../data/shapes.js";
import type { Table } from "../../data/table.js";
import { tableOf } from "../input/cohort.js";
import type { Sample } from "../study.js";

/** The assets of one call, and a sample that has their options. */
export interface Batch {
  table: Table;
  sample: Sample;
}

/**
 * For work that needs no dates. Samples without a series beside them share a call where their options are the same, as
 * columns of different lengths. A call for each would cost more than summing a short history does.
 */
export function batchesOf(samples: Sample[], isDated: boolean): Batch[] {
  const groups = new Map<unknown, Sample[]>();
  for (const sample of samples) {
    const hasSeries = typeof sample.mar === "object" || sample.benchmark || sample.styleIndex;
    // The year settles the target too.
    const key = hasSeries ? sample : sample.year?.periods;
    if (!groups.get(key)?.push(sample)) groups.set(key, [sample]);
  }
  return Array.from(groups.values(), (group) => {
    const [sample] = group;
    if (group.length === 1) return { sample, table: tableOf(sample.returns, isDated) };
    const [names, columns]: [string[], Float64Array[]] = [[], []];
    for (const { returns } of group) {
      names.push(...returns.names);
      columns.push(...returns.columns);
    }
    return { sample, table: columnTable("panel", columns, names) };
  });
}
