/** The work of the command `summary`. */

import { type FieldName, measureNamed } from "../../measures/catalog.js";
import { downsideSummary } from "../../measures/downsideSummary.js";
import { timeFieldsOf } from "../commands/timeFields.js";
import { errorCalls } from "../commands/uncertainty.js";
import { type Cohort, newColumns } from "../input/cohort.js";
import { compoundsPerYear, rolesFor } from "../options/fields.js";
import { pick } from "../options/settings.js";
import { isTimeField, type SummaryName } from "../options/summaryFields.js";
import { OF_MEASURES } from "../options/table.js";
import { batchesOf, type SampleBatch } from "../samples/batches.js";
import type { Sample } from "../samples/sample.js";
import type { Role } from "../schedule/scheduler.js";
import type { Study } from "../study.js";
import type { AssetWork } from "./assetWork.js";

export interface SummaryPlan {
  shown: readonly SummaryName[];
  /** Those, and the fields that sorting, the warnings and the terminal need. */
  needed: SummaryName[];
}

/** The names of a part's arrays, each of which has a value for every row. */
export function keysOf(study: Study, { shown, needed }: SummaryPlan): string[] {
  return [...needed, ...errorCalls(study, shown).flatMap(({ parts }) => parts.map(({ key }) => key))];
}

/** Fields that have the same partners come from one sample, and share their passes over it. */
interface Family {
  roles: Role[];
  fields: FieldName[];
}

export function familiesOf(study: Study, names: readonly SummaryName[]): Family[] {
  const { partners } = study.scheduler;
  const families = new Map<string, Family>();
  for (const field of names) {
    if (isTimeField(field)) continue;
    const roles = new Set(rolesFor(measureNamed(field), study.settings).filter((role) => partners[role]));
    // Only a target in a column has a calendar of its own. Any other can go with every field.
    if (!partners.target) roles.add("target");
    const sorted = [...roles].sort();
    const family = families.get(sorted.join()) ?? { roles: sorted, fields: [] };
    family.fields.push(field);
    families.set(sorted.join(), family);
  }
  return [...families.values()];
}

/** A sample's years where its dates overrule its count of periods, and else NaN. */
function yearsByDates({ scheduler }: Study, { schedule, periodsPerYear = 1 }: Sample): number {
  const years = scheduler.yearsOf(schedule.periods);
  return years === schedule.periods.dates.length / periodsPerYear ? Number.NaN : years;
}

export const SUMMARY: AssetWork<SummaryPlan> = {
  name: "summary",
  open(study, plan) {
    const { settings, isDated } = study;
    const { halfLife } = settings;
    const keys = keysOf(study, plan);
    const families = familiesOf(study, plan.needed);
    const errors = errorCalls(study, plan.shown);
    const common = { ...pick(settings, [...OF_MEASURES, "fit", "log"]), periodWeights: halfLife && { halfLife } };

    return (cohorts, assets) => {
      const rowOf = new Map(assets.map((name, row) => [name, row]));
      const arrays = newColumns(keys.length, assets.length).columns;
      const values = Object.fromEntries(keys.map((key, i) => [key, arrays[i]]));

      function keepTimeFields(cohort: Cohort): void {
        const { start, end, years } = timeFieldsOf(study, cohort, "years" in values);
        for (const name of cohort.names) {
          const row = rowOf.get(name) as number;
          values.start[row] = start;
          values.end[row] = end;
          if (values.years) values.years[row] = years;
        }
      }

      function measure({ fields }: Family, { table, sample }: SampleBatch): void {
        const rows = table.allNames().map((name) => rowOf.get(name) as number);
        const keep = (key: string, found: Float64Array): void => {
          const column = values[key];
          for (let i = 0; i < rows.length; i++) column[rows[i]] = found[i];
        };
        const { mar, benchmark, styleIndex, periodsPerYear } = sample;
        const options = { mar, benchmark, styleIndex, periodsPerYear, measures: fields, ...common };
        const found = downsideSummary(table as never, options as never) as Record<string, Float64Array>;
        for (const field of fields) keep(field, found[field]);
        for (const { field, compute, parts } of errors) {
          if (!fields.includes(field)) continue;
          const result = compute(table, sample);
          for (const { key, name } of parts) keep(key, result[name]);
        }
      }

      cohorts.forEach(keepTimeFields);
      for (const family of families) {
        const samples = cohorts.map((cohort) => study.sampleOf(cohort, family.roles));
        const hasGrowth = settings.annualize && family.fields.map(measureNamed).some(compoundsPerYear);
        const yearsOf = hasGrowth ? (sample: Sample): number => yearsByDates(study, sample) : undefined;
        for (const batch of batchesOf(samples, isDated, yearsOf)) measure(family, batch);
      }
      return { arrays };
    };
  },
};
