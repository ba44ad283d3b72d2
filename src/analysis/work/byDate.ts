/** Results with a value for each asset and date. An asset holds only its own stretch of the dates. */
import { countBefore, countUpTo } from "../../data/dates.js";
import type { Panel } from "../../data/panel.js";
import type { Cohort } from "../input/cohort.js";
import { columnsOn } from "../samples/columns.js";
import type { Part } from "./assetWork.js";

/** `arrays` has each asset's values, in the order of `names`. */
export interface DatedPart extends Part {
  names: string[];
  /** The row at which each asset's values start. */
  starts: number[];
}

/** The part of `times` from the first of `own` to the last, and `more` beyond. */
export function stretchOf(times: Float64Array, own: Float64Array, more = 0): Float64Array {
  if (own.length === 0) return own;
  return times.subarray(countBefore(times, own[0]), countUpTo(times, own[own.length - 1]) + more);
}

/** Places each cohort's results among the rows, whose dates are `times`. */
export function datedPart(
  cohorts: Cohort[],
  times: Float64Array,
  compute: (cohort: Cohort) => { result: Panel; times: Float64Array },
): DatedPart {
  const part: DatedPart = { names: [], starts: [], arrays: [] };
  for (const cohort of cohorts) {
    const { result, times: own } = compute(cohort);
    const stretch = stretchOf(times, own);
    const columns = cohort.names.map((_, asset) => result.column(asset));
    part.names.push(...cohort.names);
    part.starts.push(...columns.map(() => countBefore(times, stretch[0])));
    part.arrays.push(...columnsOn({ times: own, columns }, stretch));
  }
  return part;
}
