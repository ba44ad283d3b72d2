/** The work of the commands `rolling` and `periodic`. */

import { toTable } from "../../data/input.js";
import type { Panel } from "../../data/panel.js";
import { type MeasureName, measureNamed } from "../../measures/catalog.js";
import { takes } from "../../measures/compatibility.js";
import type { Measure } from "../../measures/measure.js";
import { periodic } from "../../windows/periodic.js";
import { rolling } from "../../windows/rolling.js";
import { breaksExpansion, isModified, SHAPE_FIELDS } from "../messages/cornishFisher.js";
import { rolesFor } from "../options/fields.js";
import { columnsOn, tableOfColumns } from "../samples/columns.js";
import type { Sample } from "../samples/sample.js";
import { asViewOf } from "../schedule/dates.js";
import type { AssetWork } from "./assetWork.js";
import { type DatedPart, datedPart, stretchOf } from "./byDate.js";

export interface ThroughTime {
  measure: MeasureName;
  /** The options of the call that all assets share. */
  options: object;
  /** The date of each row. */
  times: Float64Array;
}

/** What a sample adds to the measure's options. `place` puts a series on the dates of the call. */
function optionsFrom(sample: Sample, measure: Measure, place = (series: Float64Array): Float64Array => series): object {
  const { mar, benchmark, periodsPerYear } = sample;
  return {
    mar: mar instanceof Float64Array ? place(mar) : mar,
    benchmark: benchmark && place(benchmark),
    periodsPerYear: takes(measure, "periodsPerYear") ? periodsPerYear : undefined,
  };
}

/** `overhang` is how many periods after an asset's last return a window may still hold enough returns. */
export const ROLLING: AssetWork<ThroughTime & { overhang: number }, DatedPart> = {
  name: "rolling",
  open(study, { options, overhang, ...plan }) {
    const measure = measureNamed(plan.measure);
    const timeline = asViewOf(study.timeline, plan.times);
    return (cohorts) =>
      datedPart(cohorts, timeline, (cohort) => {
        const sample = study.sampleOf(cohort, rolesFor(measure, study.settings));
        const { returns } = sample;
        // A window counts the table's periods, and not the asset's own.
        const times = study.settings.skipMissing ? returns.times : stretchOf(timeline, returns.times, overhang);
        const table = tableOfColumns({ ...returns, times, columns: columnsOn(returns, times) }, study.isDated);
        const place = (series: Float64Array): Float64Array => columnsOn({ ...returns, columns: [series] }, times)[0];
        const own = { ...options, ...optionsFrom(sample, measure, place) };
        return { result: rolling(table as never, own as never) as Panel, times };
      });
  },
};

/** `doubtful` are the assets whose shape, in some period, does not suit the model "modified". */
export const PERIODIC: AssetWork<ThroughTime, DatedPart & { doubtful: string[] }> = {
  name: "periodic",
  open(study, { options, times, ...plan }) {
    const { settings } = study;
    const { by, minPeriods } = settings;
    const measure = measureNamed(plan.measure);
    return (cohorts) => {
      const doubtful: string[] = [];
      const part = datedPart(cohorts, times, (cohort) => {
        const sample = study.sampleOf(cohort, rolesFor(measure, settings));
        const table = tableOfColumns(sample.returns, true);
        const inPeriods = (own: object): Panel => periodic(table as never, { ...own, by } as never);
        const result = inPeriods({ ...options, ...optionsFrom(sample, measure) });
        if (isModified([measure], settings)) {
          const [skewness, kurtosis] = SHAPE_FIELDS.map((field) => inPeriods({ measure: field, minPeriods }));
          const breaks = (asset: number): boolean =>
            skewness.column(asset).some((value, i) => breaksExpansion(value, kurtosis.column(asset)[i]));
          doubtful.push(...cohort.names.filter((_, asset) => breaks(asset)));
        }
        return { result, times: toTable(result).frame.times as Float64Array };
      });
      return { ...part, doubtful };
    };
  },
};
