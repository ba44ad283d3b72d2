import { toTable } from "../data/input.js";
import type { Input, Panel } from "../data/panel.js";
import { PeriodSlice } from "../data/periodSlice.js";
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget } from "../data/target.js";
import { BATCH } from "../kernel/constants.js";
import { COLUMN_TILE, tiledWorkspace } from "../kernel/workspace.js";
import { computeField, needOf } from "../measures/catalog.js";
import { evaluate } from "../measures/evaluate.js";
import { annualise, type MeasureJob, readJob } from "../measures/job.js";
import { unmirrored } from "../measures/mirror.js";
import { MEAN_BANK, passesAgainst, passesAroundMean, TARGET_BANK } from "../measures/passes.js";
import { numberIn, wholeNumber } from "../options.js";
import { type Calendar, type CalendarUnit, readCalendar } from "../series/calendar.js";
import { allocateByCalendar, panelByCalendar } from "../series/resample.js";
import { readWindowMeasure, type WindowMeasure } from "./windowJob.js";

export type PeriodicOptions = WindowMeasure & {
  /** A week runs from Monday to Sunday. */
  by: CalendarUnit;
  /** A calendar period with fewer observations gives NaN. The default is 1. */
  minPeriods?: number;
};

export interface PeriodicJob extends MeasureJob {
  calendar: Calendar;
  minPeriods: number;
}

export function readPeriodicJob(table: Table, given: unknown): PeriodicJob {
  const { field, options } = readWindowMeasure(given, ["by"], "periodic");
  const minPeriods = numberIn("minPeriods", options.minPeriods, wholeNumber(1), 1);
  const calendar = readCalendar(table, "by", options.by, "calendar periods");
  return { ...readJob(table, [field], options), calendar, minPeriods };
}

/** Each calendar period as a table of its own. That suits rows, and columns too long for a tile. */
function measureSlices(table: Table, job: PeriodicJob, result: Float64Array): void {
  const { target, calendar, minPeriods } = job;
  const { ends } = calendar;
  for (const [span, end] of ends.entries()) {
    const from = ends[span - 1] ?? 0;
    const own = target.kind === "perPeriod" ? { ...target, values: target.values.slice(from, end) } : target;
    const [values] = evaluate(new PeriodSlice(table, from, end), { ...job, target: own }, minPeriods);
    for (let asset = 0; asset < values.length; asset++) result[asset * ends.length + span] = values[asset];
  }
}

/** Copies whole columns into the tile once, and runs the passes over each calendar period of them there. */
function measureInTiles(table: Table, job: PeriodicJob, result: Float64Array): void {
  const { target, calendar, minPeriods, missing } = job;
  const [{ ends }, [field], { periods }] = [calendar, job.fields, table.frame];
  const { tile, workspace } = tiledWorkspace();
  const { kernel, banks, series } = workspace;
  const passes = target.kind === "mean" ? passesAroundMean(needOf(field)) : passesAgainst(target, needOf(field));
  const bank = banks[target.kind === "mean" ? MEAN_BANK : TARGET_BANK];
  const perTile = Math.min(Math.floor(tile.length / periods), BATCH);
  const values = new Float64Array(BATCH);
  kernel.setOrder(field.order);

  /** Sums one calendar period of the tile's assets, into the banks from `row` on. */
  function sumSpan(first: number, assets: number, span: number, row: number): void {
    const from = span === 0 ? 0 : ends[span - 1];
    const count = ends[span] - from;
    if (target.kind === "perPeriod") {
      copySeries(target.values, from, count, series, 0);
      series.fill(0, count, count + 8);
    }
    for (const pass of passes) {
      kernel.setTile(
        0,
        banks[pass.bank].address + row * 8,
        tile.byteOffset + from * 8,
        periods * 8,
        assets,
        count,
        0,
        count,
      );
      if (!kernel[pass.loop](+pass.withSeries, +pass.ties)) throw table.notFinite(first, assets);
    }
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
      computeField(field, bank, minPeriods, values, 0, spans * assets);
      for (let asset = 0; asset < assets; asset++) {
        for (let i = 0, at = (first + asset) * ends.length + start; i < spans; i++)
          result[at + i] = values[i * assets + asset];
      }
    }
  }
  annualise(job, field, result, ends.length);
}

/** The result, asset-major. */
export function evaluatePeriodic(givenTable: Table, givenJob: PeriodicJob): Float64Array {
  const [table, job] = unmirrored(givenTable, givenJob);
  const { layout, periods } = table.frame;
  const result = allocateByCalendar(table, job.calendar);
  // A whole-history pass throws for the first missing value.
  if (job.missing === "error") evaluate(table, job);
  (layout === "asset-major" && periods <= COLUMN_TILE ? measureInTiles : measureSlices)(table, job, result);
  return result;
}

/**
 * A measure within each calendar period, dated at that period's last day.
 *
 * @example
 * periodic({ date: ["2024-12-31", "2025-01-31"], a: [-0.1, 0.2] }, { by: "year" }).data; // Float64Array [0.1, 0]
 */
export function periodic<T>(returns: Input<T>, options: PeriodicOptions): Panel {
  const table = toTable(returns);
  const job = readPeriodicJob(table, options);
  return panelByCalendar(table, job.calendar, evaluatePeriodic(table, job));
}
