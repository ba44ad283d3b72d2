/** The work of the command `drawdowns`. */

import { DAY } from "../../data/dates.js";
import type { Panel } from "../../data/panel.js";
import { periodStart } from "../../series/calendar.js";
import { type Drawdown, drawdowns, worstDrawdowns } from "../../series/drawdowns.js";
import { momentOf } from "../commands/timeFields.js";
import { tableOfColumns } from "../samples/columns.js";
import { spanOf } from "../schedule/coverage.js";
import type { Periods } from "../schedule/periods.js";
import type { Study } from "../study.js";
import type { AssetWork, Part } from "./assetWork.js";
import { type DatedPart, datedPart } from "./byDate.js";

export const DRAWDOWNS: AssetWork<undefined, DatedPart> = {
  name: "drawdowns",
  open: (study) => (cohorts) =>
    datedPart(cohorts, study.timeline, (cohort) => {
      const { returns } = study.sampleOf(cohort, []);
      const table = tableOfColumns(returns, study.isDated);
      return { result: drawdowns(table as never, { log: study.settings.log }) as Panel, times: returns.times };
    }),
};

/** One fall of an asset. Its moments are as a result holds them. */
export interface FallRow
  extends Record<"depth" | "start" | "trough" | "recovery" | "peak" | "length" | "days", number> {
  asset: string;
}

function rowOf(study: Study, asset: string, periods: Periods, fall: Drawdown): FallRow {
  const { dates, ends, basis, starts } = periods;
  const at = (period: number | null | undefined): number => dates[period ?? -1] ?? Number.NaN;
  // A fall from the starting value has its peak where the first period starts.
  const opening = (): number => (study.isDated || basis === "values" ? spanOf(periods).start : starts[0] - 1);
  const peak = fall.peak === null ? opening() : at(fall.peak);
  const end = Math.min(dates[fall.recovery ?? -1] ?? Infinity, ends[ends.length - 1]);
  return {
    asset,
    depth: fall.depth,
    start: momentOf(study, at(fall.start)),
    trough: momentOf(study, at(fall.trough)),
    recovery: momentOf(study, at(fall.recovery)),
    peak: momentOf(study, peak),
    length: fall.length as number,
    days: study.isDated ? Math.max(periodStart("day", end) - periodStart("day", peak), 0) / DAY : Number.NaN,
  };
}

export const DEEPEST_FALLS: AssetWork<undefined, Part & { rows: FallRow[] }> = {
  name: "deepest falls",
  open: (study) => (cohorts) => {
    const { top, log } = study.settings;
    const rows: FallRow[][] = [];
    for (const cohort of cohorts) {
      const { returns, schedule } = study.sampleOf(cohort, []);
      const table = tableOfColumns(returns, study.isDated);
      const lists = worstDrawdowns(table as never, { top, log, durations: true }) as Drawdown[][];
      for (const [i, asset] of cohort.names.entries())
        rows[cohort.places[i]] = lists[i].map((fall) => rowOf(study, asset, schedule.periods, fall));
    }
    return { arrays: [], rows: rows.flat() };
  },
};
