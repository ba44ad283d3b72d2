import { DownsideRiskError, mismatch } from "../errors.js";
import { isRecord, isSeries, type Series } from "../guards.js";
import { asOption, msg } from "../message.js";
import { badOption } from "../options.js";
import { readAssetValues } from "./assetValues.js";
import { formatTime } from "./dates.js";
import { isPanel, type PanelLike, tableOf } from "./input.js";
import type { Panel } from "./panel.js";
import { checkSeries } from "./series.js";
import type { Table } from "./table.js";
import type { AssetValues } from "./types.js";

/** The minimum acceptable return per period: fixed, each asset's mean, one per period, or one per asset. */
export type Mar = number | "mean" | Series | Panel | { readonly perAsset: AssetValues };

/** A checked `mar`, lined up with a table. */
export type Target =
  | { kind: "fixed"; value: number }
  | { kind: "mean" }
  | { kind: "perAsset"; values: Float64Array }
  | { kind: "perPeriod"; values: Series; hasGaps: boolean };

export const MEAN_TARGET: Target = { kind: "mean" };
export const ZERO_TARGET: Target = { kind: "fixed", value: 0 };

/** The part of an asset's target that is the same in every period: 0 for the mean and for a series. */
export function fixedTarget(target: Target, asset: number): number {
  if (target.kind === "fixed") return target.value;
  return target.kind === "perAsset" ? target.values[asset] : 0;
}

/** The same for all assets: one number, or one each. */
export function fixedTargets(target: Target): number | Float64Array {
  return target.kind === "perAsset" ? target.values : fixedTarget(target, 0);
}

/** Whether any value of the target is larger in size than `limit`. */
export function exceeds(target: Target, limit: number): boolean {
  const values: Series = "values" in target ? target.values : [fixedTarget(target, 0)];
  return values.some((value) => Math.abs(value ?? 0) > limit);
}

/** A benchmark series as the caller gave it, and its value in each period of the returns. */
export interface Benchmark {
  whole: Series;
  aligned: Series;
  /** The periods of the returns whose date the benchmark has no row for. */
  unmatched: number[];
  hasGaps: boolean;
}

/** Lines up a series or a one-asset Panel with the returns: by date if it has dates, by position if not. */
export function readBenchmark(input: Series | PanelLike, table: Table, name: string): Benchmark {
  const { periods, times } = table.frame;
  const own = isPanel(input) ? tableOf(input) : undefined;
  if (own && own.frame.assets !== 1) {
    throw mismatch(
      msg`${asOption(name)} is a Panel of ${own.frame.assets} assets. Pick one with panel.select([name]).`,
    );
  }
  const whole = own ? own.data : (input as Series);
  const hasGaps =
    checkSeries(whole, (period) => msg`${asOption(name)}, ${own?.describePeriod(period) ?? `period ${period}`}`) >= 0;
  table.requireAligned(msg`a ${asOption(name)} with one value per period`);

  if (!own?.frame.times) {
    if (whole.length === periods) return { whole, aligned: whole, unmatched: [], hasGaps };
    const hint =
      name === "mar" && whole.length === table.frame.assets ? " For one per asset, write { perAsset: … }." : "";
    throw mismatch(
      msg`${asOption(name)} has ${whole.length} values for ${periods} periods. Give one per period.${hint}`,
    );
  }
  if (!times) {
    throw mismatch(
      msg`${asOption(name)} has dates and the returns have none. Give the returns dates, or pass panel.column(0) to match by position.`,
    );
  }
  const rows = new Map(Array.from(own.frame.times, (time, row) => [time, row]));
  const unmatched: number[] = [];
  const aligned = times.map((time, period) => {
    const row = rows.get(time);
    if (row === undefined) unmatched.push(period);
    return row === undefined ? Number.NaN : own.data[row];
  });
  return { whole, aligned, unmatched, hasGaps: hasGaps || unmatched.length > 0 };
}

/** The same, but it refuses a date that has a return and no row in the series. */
export function alignSeries(
  input: Series | PanelLike,
  table: Table,
  name: string,
): Extract<Target, { kind: "perPeriod" }> {
  // The analysis has lined up such a series itself, and has found all of its values finite.
  if (table.frame.seriesStarts) return { kind: "perPeriod", values: input as Series, hasGaps: false };
  const { aligned, unmatched, hasGaps } = readBenchmark(input, table, name);
  const { assets, times } = table.frame;
  const one = new Float64Array(1);
  for (const period of unmatched) {
    for (let asset = 0; times && asset < assets; asset++) {
      table.readColumn(asset, period, 1, one, 0);
      if (Number.isNaN(one[0])) continue;
      throw mismatch(
        msg`${asOption(name)} has no row for ${formatTime(times[period])}, where ${table.describeAsset(asset)} has a return. Add that date, with NaN to drop the period.`,
      );
    }
  }
  return { kind: "perPeriod", values: aligned, hasGaps };
}

export function readTarget(mar: unknown, table: Table, fallback: 0 | "mean" = 0): Target {
  const value = mar === undefined ? fallback : mar;
  if (typeof value === "number" && Number.isFinite(value)) return { kind: "fixed", value };
  if (value === "mean") return MEAN_TARGET;
  if (isSeries(value) || isPanel(value)) return alignSeries(value, table, "mar");
  if (isRecord(value) && Object.keys(value).join() === "perAsset") {
    return { kind: "perAsset", values: readAssetValues(value.perAsset, table, "`mar.perAsset`") };
  }
  throw badOption("mar", value, 'a finite number, "mean", a series, a one-asset Panel or { perAsset }');
}

/** The error of `missing: "error"`, for an asset that is known to lack a return or a target. */
export function missingValue(table: Table, asset: number, target: Target): DownsideRiskError {
  const period = table.find(asset, Number.isNaN);
  let what = `A return is missing: ${table.place(asset, Math.max(period, 0))}`;
  if (period < 0) {
    const gap = target.kind === "perPeriod" ? checkSeries(target.values, String) : -1;
    what = `The target is missing: ${gap < 0 ? table.describeAsset(asset) : table.describePeriod(gap)}`;
    if (gap < 0 && !Number.isNaN(fixedTarget(target, asset))) what = "A period has no weight";
  }
  return new DownsideRiskError("MISSING_VALUE", `${what}. Fill it in, or use missing: "omit" to drop it.`);
}
