/** The rows of a summary that `minPeriods`, `sort` and `top` leave, in their order. */

import { grouped } from "../../text.js";
import { WHOLE } from "../schedule/rowSpans.js";
import type { Study } from "../study.js";

/**
 * Assets are ranked within each span, whose place `values.place` gives. Sorted rows then run by span and rank, and
 * others stay by asset. NaN comes last either way, and ties keep their order. Undefined if all rows stay as they are.
 */
export function rankedRows(
  { settings, messages, rowSpans }: Study,
  values: Record<string, Float64Array>,
): number[] | undefined {
  const { minPeriods = 0, sort, descending, top = Infinity } = settings;
  const { observations, place } = values;
  if (minPeriods === 0 && sort === undefined && top === Infinity) return undefined;
  const rows = [...observations.keys()].filter((row) => observations[row] >= minPeriods);
  if (minPeriods > 0) {
    const what = rowSpans[0] === WHOLE ? "assets" : "rows";
    messages.notes.push(
      `Left out ${grouped(observations.length - rows.length)} of ${grouped(observations.length)} ${what} for having fewer than ${grouped(minPeriods)} observations.`,
    );
  }
  if (sort !== undefined) {
    const keys = values[sort];
    const direction = descending ? -1 : 1;
    const byKey = (a: number, b: number): number =>
      +Number.isNaN(keys[a]) - +Number.isNaN(keys[b]) || direction * (keys[a] - keys[b]) || 0;
    rows.sort((a, b) => place[a] - place[b] || byKey(a, b));
  }
  const taken = new Float64Array(rowSpans.length);
  return rows.filter((row) => taken[place[row]]++ < top);
}
