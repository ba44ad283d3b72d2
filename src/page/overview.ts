/** The figures of the table of all assets and of its scatter, with those of the benchmark. */

import type { Loaded } from "../analysis/input/load.js";
import { has } from "../analysis/options/settings.js";
import { fieldNamed, type SummaryName } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { type Outcome, run } from "../analysis/run.js";
import { datesBetween } from "../analysis/schedule/dates.js";
import { FRESH_FOR } from "../analysis/schedule/freshDates.js";
import type { Study } from "../analysis/study.js";
import { formatTime } from "../data/dates.js";
import type { ResultColumn } from "../io/write/resultTable.js";
import { greatestOf, leastOf } from "../lists.js";
import type { FieldName } from "../measures/catalog.js";
import { takes } from "../measures/compatibility.js";
import type { FootRow } from "./assetTable.js";
import { count } from "./dom.js";
import { labelOf, unitLabelOf, withUnit } from "./figures.js";
import { benchmarkNameOf, type Pair } from "./pair.js";
import type { Spot } from "./scatter.js";
import type { Subject } from "./subject.js";

export interface Overview extends Outcome {
  loaded: Loaded;
  /** The settings, with the period that one return covers if that is the same for all assets. */
  settings: Settings;

  spots: Spot[];
  axes: [risk: string, mean: string];
  /** For each row, the time that it covers, if that is not the table's. */
  spans: (string | undefined)[];
  /** All that were computed, and the one on the scatter's upright axis. */
  measures: SummaryName[];
  gain: FieldName;
  /** The assets that have returns. */
  present: string[];
}

/** An asset with fewer returns than this share of the table's dates in its life has longer periods than the table. */
const SAME_SPACING = 0.7;

const monthsOf = (start: number, end: number): string =>
  [start, end].map((time) => formatTime(time).slice(0, 7)).join(" to ");

/** The time that a row covers, if that is not the table's. */
function shorterSpan(study: Study, start: number, end: number, [first, last]: number[]): string | undefined {
  if (!study.isDated || !(start - first > FRESH_FOR || last - end > FRESH_FOR)) return undefined;
  return monthsOf(start, end);
}

/** Computes the table and the chart's points in one call, and drops the columns that only the chart needs. */
export async function overviewOf(loaded: Loaded, shown: SummaryName[], options: Settings): Promise<Overview> {
  const gain: FieldName = has(loaded.settings, "fit", "halfLife") ? "mean" : "compoundReturn";
  const measures = [...new Set<SummaryName>([...shown, "downsideDeviation", gain, "observations", "start", "end"])];
  const outcome = await run("summary", { ...options, measures }, loaded);
  const { study, result } = outcome;
  const names = result.labels.map(String);
  const [risks, means, counts, starts, ends] = ["downsideDeviation", gain, "observations", "start", "end"].map(
    (name) => (result.columns.find(({ path }) => path[0] === name) as ResultColumn).values,
  );
  const rows = [...names.keys()].filter((row) => counts[row] > 0);
  const isEven = rows.every(
    (row) => counts[row] >= SAME_SPACING * datesBetween(study.timeline, starts[row], ends[row]).length,
  );
  const settings = isEven ? withUnit(study, study.timeline) : study.settings;
  const whole = [leastOf(rows, (row) => starts[row]), greatestOf(rows, (row) => ends[row])];
  const spots: Spot[] = names.map((name, row) => ({ name, risk: risks[row], mean: means[row] }));

  const isShown = ({ path }: ResultColumn): boolean =>
    shown.some((name) => name === path[Math.min(path.length - 1, 1)]);
  const axisOf = (field: FieldName): string => `${labelOf(field)} ${unitLabelOf(field, settings)}`;
  return {
    ...outcome,
    result: { ...result, columns: result.columns.filter(isShown) },
    loaded,
    settings,
    spots,
    axes: [axisOf("downsideDeviation"), axisOf(gain)],
    spans: names.map((_, row) => shorterSpan(study, starts[row], ends[row], whole)),
    measures,
    gain,
    present: rows.map((row) => names[row]),
  };
}

/** The benchmark on the chosen asset's dates. Where it lacks some of them, the asset on the shared dates comes first. */
export async function rowsBeside(
  { measures, spans }: Overview,
  row: number,
  subject: Subject,
  pair: Pair | undefined,
): Promise<FootRow[]> {
  if (!pair) return [];
  const { times, study } = pair.asset;
  const shared = study.isDated ? monthsOf(times[0], times[times.length - 1]) : `${count(times.length)} returns`;
  const span = pair.lacks() ? shared : spans[row];
  const options = { measures: measures.filter((field) => !takes(fieldNamed(field), "benchmark")) };
  const rowOf = async (name: string, side: Subject): Promise<FootRow> => ({
    name,
    span,
    figures: (await side.rows("summary", options))[0],
  });
  const benchmark = await rowOf(`${benchmarkNameOf(subject.whole)} (benchmark)`, pair.benchmark);
  return pair.lacks() ? [await rowOf(subject.name, pair.asset), benchmark] : [benchmark];
}

export function spotsBeside({ gain }: Overview, rows: FootRow[]): Spot[] {
  return rows.map(({ name, span, figures }) => ({
    name: span ? `${name}, ${span}` : name,
    risk: figures.downsideDeviation ?? Number.NaN,
    mean: figures[gain] ?? Number.NaN,
    isBenchmark: true,
  }));
}
