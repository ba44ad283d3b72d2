/** A result with a column for each asset and a row for each date. A column holds only its asset's own stretch. */
import { countBefore, countUpTo, formatTime } from "../../data/dates.js";
import type { Panel } from "../../data/panel.js";
import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import type { Cohort } from "../input/cohort.js";
import { columnsOn } from "../samples/columns.js";
import type { Study } from "../study.js";
import { type Engine, withEngine } from "./engine.js";

/** The part of `times` from the first of `own` to the last, and `more` beyond. */
export function stretchOf(times: Float64Array, own: Float64Array, more = 0): Float64Array {
  return own.length === 0
    ? own
    : times.subarray(countBefore(times, own[0]), countUpTo(times, own[own.length - 1]) + more);
}

export interface ByDate {
  /** The date of each row. */
  times: Float64Array;
  isRate: boolean;
  /** The size of the work, as `withEngine` takes it. */
  cost: number;
  calls?: number;
  /** A cohort's results, and their dates. */
  compute(cohort: Cohort, engine: Engine): Promise<{ result: Panel; times: Float64Array }>;
}

export async function resultByDate(study: Study, { times, isRate, compute, ...load }: ByDate): Promise<ResultTable> {
  study.requireOrder();
  const columns = new Map<string, ResultColumn>();
  await withEngine(study, load, (engine) =>
    engine.eachCohort(async (cohort) => {
      const { names } = cohort;
      const { result, times: own } = await compute(cohort, engine);
      const span = stretchOf(times, own);
      const start = countBefore(times, span[0]);
      for (const [i, values] of columnsOn(
        { times: own, columns: names.map((_, asset) => result.column(asset)) },
        span,
      ).entries())
        columns.set(names[i], { path: [names[i]], heading: [names[i]], values, start, isRate });
    }),
  );
  return {
    key: study.isDated ? "date" : "period",
    labels: Array.from(times, (time, period) => (study.isDated ? formatTime(time) : period + 1)),
    times: study.isDated ? times : undefined,
    columns: study.assets.map((name) => columns.get(name) as ResultColumn),
    group: "values",
  };
}
