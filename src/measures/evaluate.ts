/** Computes any number of measures for a table, sharing the passes over its data. */

import type { Table } from "../data/table.js";
import { fixedTargets, missingValue } from "../data/target.js";
import type { Bank } from "../kernel/workspace.js";
import { arraysPerAsset } from "../operation.js";
import { PLAIN } from "./arithmetic.js";
import { annualise } from "./job.js";
import type { Field, MeasureJob, Source } from "./measure.js";
import { type Pass, scan } from "./scan.js";
import type { Statistics } from "./statistics.js";

export interface PassPlan {
  passes: Pass[];
  /** The bank of each field. */
  banks: number[];
  /** Completes the statistics of a batch. */
  finish(banks: readonly Bank[], count: number): void;
}

/** Fields with one source and one bank share their passes, and no pass runs twice. */
export function passPlanOf(job: MeasureJob): PassPlan {
  const banks = job.fields.map((field) => field.source.bankOf(field, job));
  const groups: { source: Source; bank: number; fields: Field[] }[] = [];
  job.fields.forEach((field, i) => {
    const group = groups.find(({ source, bank }) => source === field.source && bank === banks[i]);
    if (group) group.fields.push(field);
    else groups.push({ source: field.source, bank: banks[i], fields: [field] });
  });
  const passes: Pass[] = [];
  for (const { source, bank, fields } of groups) {
    for (const pass of source.passes(fields, job, bank))
      if (!passes.some(({ name, bank }) => name === pass.name && bank === pass.bank)) passes.push(pass);
  }
  // A sample may lie in scratch memory, which the next bank's sample takes over.
  if (passes.length > 1) passes.sort((a, b) => a.bank - b.bank);
  const finish: PassPlan["finish"] = (all, count) => {
    for (const { source, bank, fields } of groups) source.finish?.(fields, job, all, bank, count);
  };
  return { passes, banks, finish };
}

/** The plain count of observations, with or without weights. */
export const countsOf = ({ weighted }: Field, { count, observations }: Statistics): Float64Array =>
  weighted ? count : observations;

/** Fills `out` with a field's values: NaN where there are fewer than `least` observations, or none has a weight. */
export function computeField(
  field: Field,
  statistics: Statistics,
  least: number,
  out: Float64Array,
  count: number,
): void {
  const { measure, scale } = field;
  measure.formula(statistics, out, count, field, PLAIN);
  if (measure.isAlwaysDefined) return;
  const { observations } = statistics;
  const counts = countsOf(field, statistics);
  for (let i = 0; i < count; i++) out[i] = counts[i] >= least && observations[i] > 0 ? out[i] * scale : Number.NaN;
}

/** Fills one array for each field, with one value per asset. */
export function evaluate(
  table: Table,
  job: MeasureJob,
  results = arraysPerAsset(table, job.fields.length),
  minPeriods = 1,
): Float64Array[] {
  const { fields, target, benchmark, missing } = job;
  const plan = passPlanOf(job);
  scan(table, plan.passes, fixedTargets(target), (banks, first, assets) => {
    plan.finish(banks, assets);
    for (let i = 0; i < fields.length; i++) {
      const bank = banks[plan.banks[i]];
      const counts = countsOf(fields[i], bank);
      const out = first === 0 ? results[i] : results[i].subarray(first);
      fields[i].supply?.(job, fields[i], bank, assets, (row) => first + row);
      computeField(fields[i], bank, minPeriods, out, assets);
      for (let row = 0; missing !== "omit" && row < assets; row++) {
        if (counts[row] >= table.lengthOf(first + row)) continue;
        if (missing === "error") throw missingValue(table, first + row, benchmark?.hasGaps ? benchmark : target);
        if (!fields[i].measure.isAlwaysDefined) out[row] = Number.NaN;
      }
    }
  });
  for (let i = 0; i < fields.length; i++) annualise(job, fields[i], results[i]);
  return results;
}
