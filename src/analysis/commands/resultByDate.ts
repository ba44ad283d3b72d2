import { formatClock } from "../../data/dates.js";
import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import type { Study } from "../study.js";
import type { DatedPart } from "../work/byDate.js";

/** A result with a column for each asset, and a row for each of `times`. */
export function resultByDate(study: Study, times: Float64Array, parts: DatedPart[], isRate: boolean): ResultTable {
  const columns = new Map<string, ResultColumn>();
  for (const { names, starts, arrays } of parts)
    for (const [i, name] of names.entries())
      columns.set(name, { path: [name], heading: [name], values: arrays[i], start: starts[i], isRate });
  return {
    key: study.isDated ? "date" : "period",
    labels: Array.from(times, (time, period) => (study.isDated ? formatClock(time, study.isWallClock) : period + 1)),
    times: study.isDated ? times : undefined,
    columns: study.assets.map((name) => columns.get(name) as ResultColumn),
    isWallClock: study.isWallClock,
    group: "values",
  };
}
