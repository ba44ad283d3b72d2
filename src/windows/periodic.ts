import type { Input, Panel } from "../data/panel.js";
import { PeriodSlice } from "../data/periodSlice.js";
import type { Table } from "../data/table.js";
import { fixedTarget, type Target } from "../data/target.js";
import { BATCH, COLUMN_TILE } from "../kernel/bank.js";
import { tiledWorkspace } from "../kernel/workspace.js";
import { readJobOfAny } from "../measures/benchmark.js";
import { MEASURE_NAMES } from "../measures/catalog.js";
import { computeField, evaluate, passPlanOf } from "../measures/evaluate.js";
import { annualise } from "../measures/job.js";
import type { MeasureJob } from "../measures/measure.js";
import { passRunner, TARGET_BANK } from "../measures/scan.js";
import { byAsset } from "../operation.js";
import { numberIn, wholeNumber } from "../options.js";
import { type CalendarPeriods, type CalendarUnit, readCalendar } from "../series/calendar.js";
import { allocateByCalendar, panelByCalendar } from "../series/resample.js";
import { readWindowMeasure, type WindowMeasure } from "./windowJob.js";

export type PeriodicOptions = WindowMeasure & {
  /** A week runs from Monday to Sunday. */
  by: CalendarUnit;
  /** A calendar period with fewer observations gives NaN. The default is 1. */
  minPeriods?: number;
};

interface PeriodicJob extends MeasureJob {
  calendar: CalendarPeriods;
  minPeriods: number;
}

export function readPeriodicJob(table: Table, given: unknown): PeriodicJob {
  const { field, options } = readWindowMeasure(given, ["by"], "periodic", MEASURE_NAMES);
  const minPeriods = numberIn("minPeriods", options.minPeriods, wholeNumber(1), 1);
  const calendar = readCalendar(table, "by", options.by, "calendar periods");
  return { ...readJobOfAny(table, [field], options), calendar, minPeriods };
}

/** Each calendar period as a table of its own. That suits rows, and columns too long for a tile. */
function measureSlices(table: Table, job: PeriodicJob, result: Float64Array): void {
  const { target, benchmark, calendar, minPeriods } = job;
  const { ends } = calendar;
  for (const [span, end] of ends.entries()) {
    const from = ends[span - 1] ?? 0;
    const sliced = <Series extends Target>(series: Series): Series =>
      series.kind === "perPeriod" ? { ...series, values: series.values.slice(from, end) } : series;
    const own = { ...job, target: sliced(target), benchmark: benchmark && sliced(benchmark) };
    const [values] = evaluate(new PeriodSlice(table, from, end), own, undefined, minPeriods);
    for (let asset = 0; asset < values.length; asset++) result[asset * ends.length + span] = values[asset];
  }
}

/** Copies whole columns into the tile once, and runs the passes over each calendar period of them there. */
function measureInTiles(table: Table, job: PeriodicJob, result: Float64Array): void {
  const { target, calendar, minPeriods, missing } = job;
  const { ends } = calendar;
  const [field] = job.fields;
  const { periods } = table.frame;
  const { tile, workspace } = tiledWorkspace();
  const { banks } = workspace;
  const plan = passPlanOf(job);
  const run = passRunner(workspace);
  const bank = banks[plan.banks[0]];
  const passes = plan.passes.flatMap((pass) => pass.fallback ?? pass);
  const perTile = Math.min(Math.floor(tile.length / periods), BATCH);
  const values = new Float64Array(BATCH);

  /** Sums one calendar period of the tile's assets, into the banks from `row` on. */
  function sumSpan(first: number, assets: number, span: number, row: number): void {
    const from = span === 0 ? 0 : ends[span - 1];
    const count = ends[span] - from;
    const address = tile.byteOffset + from * 8;
    const part = { address, isRows: false, stride: periods, assets, from, count, done: 0, total: count, row };
    for (const pass of passes) if (!run(pass, part)) throw table.notFinite(first, assets);
    const { observations } = bank;
    for (let i = row; missing === "propagate" && i < row + assets; i++)
      if (observations[i] < count) observations[i] = 0;
  }

  for (let first = 0; first < table.frame.assets; first += perTile) {
    const assets = Math.min(perTile, table.frame.assets - first);
    const perBatch = Math.min(Math.floor(BATCH / assets), ends.length);
    table.readTile(first, assets, 0, periods, tile, periods);
    for (let row = 0; row < perBatch * assets; row++)
      banks[TARGET_BANK].target[row] = fixedTarget(target, first + (row % assets));
    for (let start = 0; start < ends.length; start += perBatch) {
      const spans = Math.min(perBatch, ends.length - start);
      for (let i = 0; i < spans; i++) sumSpan(first, assets, start + i, i * assets);
      plan.finish(banks, spans * assets);
      field.supply?.(job, field, bank, spans * assets, (row) => first + (row % assets));
      computeField(field, bank, minPeriods, values, spans * assets);
      for (let asset = 0; asset < assets; asset++) {
        for (let i = 0, at = (first + asset) * ends.length + start; i < spans; i++)
          result[at + i] = values[i * assets + asset];
      }
    }
  }
  annualise(job, field, result, ends.length);
}

function evaluatePeriodic(table: Table, job: PeriodicJob, [result]: Float64Array[]): void {
  const { layout, periods } = table.frame;
  // A whole-history pass throws for the first missing value.
  if (job.missing === "error") evaluate(table, job);
  (layout === "asset-major" && periods <= COLUMN_TILE ? measureInTiles : measureSlices)(table, job, result);
}

/**
 * A measure within each calendar period, dated at that period's last day. A period without observations gives NaN.
 * @throws {DownsideRiskError} INVALID_DATES without ascending dates, or INVALID_VALUE or INVALID_OPTION.
 * @example
 * periodic({ date: ["2024-12-31", "2025-01-31"], a: [-0.1, 0.2] }, { by: "year" }).data; // Float64Array [0.1, 0]
 */
export const periodic: <T>(returns: Input<T>, options: PeriodicOptions) => Panel = /* @__PURE__ */ byAsset<PeriodicJob>(
  {
    name: "periodic",
    read: readPeriodicJob,
    allocate: allocateByCalendar,
    fill: evaluatePeriodic,
    cost: () => 3,
    shape: panelByCalendar,
  },
);
