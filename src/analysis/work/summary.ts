/** The work of the command `summary`. */

import { type FieldName, measureNamed } from "../../measures/catalog.js";
import { downsideSummary } from "../../measures/downsideSummary.js";
import { momentOf } from "../commands/timeFields.js";
import { errorCalls } from "../commands/uncertainty.js";
import { compoundsPerYear, rolesFor } from "../options/fields.js";
import { pick } from "../options/settings.js";
import { isTimeField, type SummaryName } from "../options/summaryFields.js";
import { OF_MEASURES } from "../options/table.js";
import { isAnnualised } from "../output/caption.js";
import { batchesOf, type PlacedSample, type SampleBatch } from "../samples/batches.js";
import { SpanSamples } from "../samples/spanSamples.js";
import type { Role } from "../schedule/scheduler.js";
import type { Study } from "../study.js";
import type { AssetWork, Part } from "./assetWork.js";
import { PieceRows } from "./pieceRows.js";

export interface SummaryPlan {
  shown: readonly SummaryName[];
  /** Those, and the fields that sorting, the warnings and the terminal need. */
  needed: SummaryName[];
}

/** The names of a part's arrays, each of which has a value for every row. `place` is that of the row's span. */
export function keysOf(study: Study, { shown, needed }: SummaryPlan): string[] {
  return ["place", ...needed, ...errorCalls(study, shown).flatMap(({ parts }) => parts.map(({ key }) => key))];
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

export interface SummaryPart extends Part {
  /** How many rows each asset has. */
  counts: number[];
}

export const SUMMARY: AssetWork<SummaryPlan, SummaryPart> = {
  name: "summary",
  open(study, plan) {
    const { settings, isDated, rowSpans } = study;
    const { halfLife, resample } = settings;
    const keys = keysOf(study, plan);
    const families = familiesOf(study, plan.needed);
    const errors = errorCalls(study, plan.shown);
    const common = { ...pick(settings, [...OF_MEASURES, "fit", "log"]), periodWeights: halfLife && { halfLife } };

    function measure({ fields }: Family, { table, sample, rows }: SampleBatch, piece: PieceRows): void {
      const { mar, benchmark, styleIndex, periodsPerYear } = sample;
      const options = { mar, benchmark, styleIndex, periodsPerYear, measures: fields, ...common };
      const found = downsideSummary(table as never, options as never) as Record<string, Float64Array>;
      for (const field of fields) piece.keep(field, rows, found[field]);
      for (const { field, compute, parts } of errors) {
        if (!fields.includes(field)) continue;
        const result = compute(table, sample);
        for (const { key, name } of parts) piece.keep(key, rows, result[name]);
      }
    }

    function measureFamily(family: Family, all: SpanSamples[], piece: PieceRows): void {
      const hasGrowth = isAnnualised(study) && family.fields.map(measureNamed).some(compoundsPerYear);
      // Samples go by span, since the kernel takes those of the same length together.
      const bySpan: PlacedSample[][] = rowSpans.map(() => []);
      const uncovered: number[][] = [];
      for (const [cohort, samples] of all.entries()) {
        const placed = samples.withPartners(family.roles);
        for (let i = 0; i < placed.length; i++) {
          const { span, place } = samples.spans[i];
          const { sample, isCovered } = placed[i];
          const rows = piece.rowsOf(cohort, i);
          const years = hasGrowth ? samples.yearsOf(sample.schedule.periods, span, sample.schedule.year) : Number.NaN;
          const byCount = sample.returns.times.length / (sample.periodsPerYear ?? 1);
          bySpan[place].push({ sample, rows, years: years === byCount ? Number.NaN : years });
          if (!isCovered) uncovered.push(rows);
        }
      }
      for (const batch of batchesOf(bySpan.flat(), isDated, !resample, errors.length === 0))
        measure(family, batch, piece);
      const ofErrors = errors.flatMap(({ field, parts }) =>
        family.fields.includes(field) ? parts.map(({ key }) => key) : [],
      );
      const blanked = [...family.fields, ...ofErrors].filter((key) => key !== "observations");
      for (const rows of uncovered) for (const key of blanked) piece.set(key, rows, Number.NaN);
    }

    function keepTimeFields(samples: SpanSamples, cohort: number, piece: PieceRows): void {
      for (let i = 0; i < samples.spans.length; i++) {
        const { place, isCovered, start, end } = samples.spans[i];
        const rows = piece.rowsOf(cohort, i);
        piece.set("place", rows, place);
        piece.set("start", rows, momentOf(study, start));
        piece.set("end", rows, momentOf(study, end));
        if (piece.values.years && isCovered) piece.set("years", rows, samples.ownYears(samples.spans[i]));
      }
    }

    return (cohorts) => {
      const all = cohorts.map((cohort) => new SpanSamples(study, cohort));
      const piece = new PieceRows(keys, cohorts, all);
      for (const [cohort, samples] of all.entries()) keepTimeFields(samples, cohort, piece);
      for (const family of families) measureFamily(family, all, piece);
      return { arrays: piece.arrays, counts: piece.counts };
    };
  },
};
