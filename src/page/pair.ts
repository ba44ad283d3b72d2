/**
 * An asset and its benchmark in the periods that both have. The two make a small table of their own, so that every
 * command gives figures for the benchmark too, on the same dates as the asset's.
 */

import { dataInMemory } from "../analysis/input/data.js";
import type { Loaded } from "../analysis/input/load.js";
import { BENCHMARK_OPTIONS } from "../analysis/options/fields.js";
import { has, pick } from "../analysis/options/settings.js";
import type { OptionKey, Settings } from "../analysis/options/table.js";
import { panelOf } from "../analysis/samples/columns.js";
import { FRESH_FOR } from "../analysis/schedule/freshDates.js";
import { countBefore } from "../data/dates.js";
import type { Panel } from "../data/panel.js";
import { Subject, sampleNamed } from "./subject.js";

export interface Pair {
  asset: Subject;
  benchmark: Subject;
  /** Whether the benchmark lacks some of the asset's returns from one time to another, or else at any time. */
  lacks(from?: number, to?: number): boolean;
}

/** The settings that still apply to returns which are lined up already. */
const KEPT: OptionKey[] = ["annualize", "periodsPerYear", "method", "ddof", "riskFree", "level", "model", "log"];

export const benchmarkNameOf = ({ settings, benchmark }: Loaded): string =>
  settings.benchmarkColumn ?? benchmark?.data.names[0] ?? "";

/** Returns the test of whether the asset has a return that lies in none of some periods. */
function lackingIn({ study, sample: { schedule } }: Subject, starts: number[], ends: Float64Array): Pair["lacks"] {
  // A holiday of the one market is no gap.
  const slack = study.isDated ? FRESH_FOR : 0;
  const opens = schedule.periods.basis === "values" && !study.isDated ? 1 : 0;
  const lacking = schedule.periods.ends.filter((time) => {
    const next = countBefore(ends, time - slack);
    return !(starts[next] + opens <= time + slack);
  });
  return (from = -Infinity, to = Infinity) => lacking.some((time) => time >= from && time <= to);
}

/** Undefined without a benchmark, or without a period that both have. */
export function pairOf(subject: Subject): Pair | undefined {
  const { study, loaded, name } = subject;
  const { settings, isDated, timeline } = study;
  if (!has(settings, ...BENCHMARK_OPTIONS)) return undefined;
  const { returns, benchmark, mar, schedule } = sampleNamed(study, name, ["target", "benchmark"]);
  const { periods } = schedule;
  const series = { asset: returns.columns[0], benchmark, ...(typeof mar === "object" && { target: mar }) } as Record<
    string,
    Float64Array
  >;
  const rows = [...returns.times.keys()].filter((row) => !Number.isNaN(series.asset[row] + series.benchmark[row]));
  if (rows.length === 0) return undefined;

  const places = rows.map((row) => countBefore(periods.dates, returns.times[row]));
  const starts = places.map((place) => periods.starts[place]);
  const ends = Float64Array.from(places, (place) => periods.ends[place]);
  // The table keeps the input's dates, at the last of which trailing spans end.
  const times = Float64Array.from(new Set([...ends, ...(settings.resample ? [] : timeline)])).sort();
  const names = Object.keys(series);
  const columns = names.map((each) => Float64Array.from(rows, (row) => series[each][row]));
  const panel: Panel = panelOf([{ names, times: ends, columns }], names, times, isDated);
  const dates = { values: { opening: starts[0] }, trades: { isTradeLog: true }, returns: undefined }[periods.basis];
  const accounts = new Map(dates && isDated ? names.map((each) => [each, dates]) : []);
  const main = { ...loaded.main, input: panel, canReread: false, data: { ...dataInMemory(panel, {}), accounts } };
  const target: Settings = typeof mar === "object" ? { marColumn: "target" } : { mar };
  const own = { ...pick(settings, KEPT), ...target, to: settings.resample ? undefined : settings.to };
  const table = { platform: loaded.platform, settings: own, main, yields: undefined, benchmark: undefined };
  return {
    asset: new Subject(table, undefined, "asset"),
    benchmark: new Subject(table, undefined, "benchmark"),
    lacks: lackingIn(subject, starts, ends),
  };
}
