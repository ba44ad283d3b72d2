import { byColumns } from "../data/byColumns.js";
import { toTable } from "../data/input.js";
import { readOut } from "../data/out.js";
import { type Input, Panel } from "../data/panel.js";
import { type TimeSeries, timeSeries } from "../data/results.js";
import type { Table } from "../data/table.js";
import { DownsideRiskError } from "../errors.js";
import { evaluate } from "../measures/evaluate.js";
import { annualise, readJob } from "../measures/job.js";
import { unmirrored } from "../measures/mirror.js";
import { flag, numberIn, type Options, wholeNumber } from "../options.js";
import { rollAgainstTarget } from "./againstTarget.js";
import { rollAroundMean } from "./aroundMean.js";
import { rollOverObservations } from "./skipMissing.js";
import { type RollingJob, readWindowMeasure, type WindowMeasure } from "./windowJob.js";

interface Window {
  /** Periods per window, or `Infinity` to expand from the start. */
  window: number;
  /** A window with fewer observations gives NaN. The default is `window`, or 1 for an expanding one. */
  minPeriods?: number;
  /** The window counts each asset's own observations, and a period without one gives NaN. */
  skipMissing?: boolean;
  /** The array for the result. It must not overlap the input. */
  out?: Float64Array;
}

export type RollingOptions = Window & WindowMeasure;

export function readRollingJob(table: Table, given: unknown): RollingJob {
  const { field, options } = readWindowMeasure(given, ["window", "skipMissing", "out"], "rolling");
  const { expected, holds } = wholeNumber(1);
  const window = numberIn("window", options.window, {
    expected: `${expected}, or Infinity`,
    holds: (x) => holds(x) || x === Infinity,
  });
  const finite = window < Infinity ? window : undefined;
  const minPeriods = numberIn("minPeriods", options.minPeriods, wholeNumber(1, finite), finite ?? 1);
  const skipMissing = flag("skipMissing", options.skipMissing);
  if (skipMissing && options.missing === "propagate") {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      '`skipMissing` leaves no gap in a window for missing: "propagate" to act on. Remove one of them.',
    );
  }
  table.requireAligned("rolling windows");
  table.requireAscending("rolling windows");
  return { ...readJob(table, [field], options), window, minPeriods, skipMissing };
}

export function rollingArray(table: Table, options?: unknown): Float64Array {
  const { out, mar } = (options ?? {}) as Options;
  const inputs = [...table.arrays(), mar instanceof Panel ? mar.data : (Object(mar).perAsset ?? mar)];
  return readOut(out, table.frame.assets * table.frame.periods, inputs, "The rolling result");
}

/** The result, asset-major. */
export function evaluateRolling(
  givenTable: Table,
  givenJob: RollingJob,
  result = rollingArray(givenTable),
): Float64Array {
  const [table, job] = unmirrored(givenTable, givenJob);
  // A whole-history pass throws for the first missing value.
  if (job.missing === "error") evaluate(table, job);
  const roll = job.target.kind === "mean" ? rollAroundMean : rollAgainstTarget;
  if (job.skipMissing) rollOverObservations(byColumns(table), job, result, roll);
  else roll(byColumns(table), job, result);
  return annualise(job, job.fields[0], result, table.frame.periods);
}

/**
 * A measure through time: at each period, its value over the window that ends there.
 *
 * @example
 * rolling([-0.02, 0, 0.01], { window: 2, measure: "downsidePotential" }); // Float64Array [NaN, 0.01, 0]
 */
export function rolling<T>(returns: Input<T>, options: RollingOptions): TimeSeries<T> {
  const table = toTable(returns);
  const job = readRollingJob(table, options);
  return timeSeries(table, evaluateRolling(table, job, rollingArray(table, options))) as TimeSeries<T>;
}
