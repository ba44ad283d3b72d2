import { allocateValues } from "../allocate.js";
import { type Input, toTable } from "../data/panel.js";
import { type TimeSeries, timeSeries } from "../data/results.js";
import type { Table } from "../data/table.js";
import { DownsideRiskError } from "../errors.js";
import { isRecord } from "../guards.js";
import { MEASURE_NAMES, MEASURES, type MeasureName, readField } from "../measures/catalog.js";
import { evaluate, readJob } from "../measures/evaluate.js";
import type { MeasureOptions } from "../measures/options.js";
import { choice, numberIn, readOptions, wholeNumber } from "../options.js";
import { type RollingJob, rollAgainstTarget, rollAroundMean } from "./windows.js";

interface Window {
  /** Periods per window, or `Infinity` to expand from the start. */
  window: number;
  /** A window with fewer observations gives NaN. The default is `window`, or 1 for an expanding one. */
  minPeriods?: number;
}

type Unfitted<Name extends MeasureName> = Omit<MeasureOptions[Name], "fit" | "styleIndex">;

export type RollingOptions = Window &
  (
    | ({ measure?: undefined } & Unfitted<"downsideDeviation">)
    | { [Name in MeasureName]: { measure: Name } & Unfitted<Name> }[MeasureName]
  );

export function readRollingJob(table: Table, given: unknown): RollingJob {
  const chosen = isRecord(given) ? given : {};
  const measure = choice("measure", chosen.measure, MEASURE_NAMES) ?? "downsideDeviation";
  const unsupported = ["fit", "styleIndex"].find((name) => chosen[name] !== undefined);
  if (unsupported) {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `rolling does not support \`${unsupported}\`. Call ${measure} on each window to fit it.`,
    );
  }
  const taken = MEASURES[measure].options.filter((name) => name !== "fit" && name !== "styleIndex");
  const options = readOptions(given, ["window", "measure", "minPeriods", ...taken], `rolling ${measure}`);
  const { expected, holds } = wholeNumber(1);
  const window = numberIn("window", options.window, {
    expected: `${expected}, or Infinity`,
    holds: (x) => holds(x) || x === Infinity,
  });
  const finite = window < Infinity ? window : undefined;
  const minPeriods = numberIn("minPeriods", options.minPeriods, wholeNumber(1, finite), finite ?? 1);
  table.requireAligned("rolling windows");
  table.requireAscending("rolling windows");
  return { ...readJob(table, [readField(measure, options)], options), window, minPeriods };
}

export function allocateRolling({ frame }: Table): Float64Array {
  return allocateValues(frame.assets * frame.periods, "The rolling result");
}

/** The result, asset-major. */
export function evaluateRolling(table: Table, job: RollingJob): Float64Array {
  const result = allocateRolling(table);
  // A whole-history pass throws for the first missing value.
  if (job.missing === "error") evaluate(table, job);
  (job.target.kind === "mean" ? rollAroundMean : rollAgainstTarget)(table, job, result);
  return result;
}

/**
 * A measure through time: at each period, its value over the window that ends there.
 *
 * @example
 * rolling([-0.02, 0, 0.01], { window: 2, measure: "downsidePotential" }); // Float64Array [NaN, 0.01, 0]
 */
export function rolling<T>(returns: Input<T>, options: RollingOptions): TimeSeries<T> {
  const table = toTable(returns);
  return timeSeries(table, evaluateRolling(table, readRollingJob(table, options))) as TimeSeries<T>;
}
