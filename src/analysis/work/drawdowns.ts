/** The work of the command `drawdowns`. */

import type { Panel } from "../../data/panel.js";
import { type Drawdown, drawdowns, worstDrawdowns } from "../../series/drawdowns.js";
import { momentOf } from "../commands/timeFields.js";
import { tableOfColumns } from "../samples/columns.js";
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

export const FALL_MOMENTS = ["start", "trough", "recovery"] as const;

/** One fall of an asset. Its moments are as a result holds them. */
export type FallRow = { asset: string; depth: number } & Record<(typeof FALL_MOMENTS)[number], number>;

export const DEEPEST_FALLS: AssetWork<undefined, Part & { rows: FallRow[] }> = {
  name: "deepest falls",
  open: (study) => (cohorts, assets) => {
    const { top, log } = study.settings;
    const rows = new Map<string, FallRow[]>();
    for (const cohort of cohorts) {
      const { returns } = study.sampleOf(cohort, []);
      const lists = worstDrawdowns(tableOfColumns(returns, study.isDated) as never, { top, log }) as Drawdown[][];
      const at = (period: number | null | undefined): number => momentOf(study, returns.times[period ?? -1]);
      for (const [i, asset] of cohort.names.entries()) {
        const rowOf = ({ depth, start, trough, recovery }: Drawdown): FallRow => ({
          asset,
          depth,
          start: at(start),
          trough: at(trough),
          recovery: at(recovery),
        });
        rows.set(asset, lists[i].map(rowOf));
      }
    }
    return { arrays: [], rows: assets.flatMap((asset) => rows.get(asset) ?? []) };
  },
};
