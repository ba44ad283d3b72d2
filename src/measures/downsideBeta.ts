import { byColumns } from "../data/byColumns.js";
import { isPanel, toTable } from "../data/input.js";
import type { Input, Panel } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import { asDoubles, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { alignSeries, exceeds, missingValue, type Target } from "../data/target.js";
import type { Missing } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import { isSeries, type Series } from "../guards.js";
import { openBeta } from "../kernel/beta.js";
import { choice, numberIn, readOptions } from "../options.js";
import { describe } from "../text.js";
import { readMissing } from "./catalog.js";

const DEFINITIONS = ["conditional", "hogan-warren", "estrada"] as const;

export interface BetaOptions {
  /** The default is "conditional": the slope of a regression over the periods in which the benchmark falls short. */
  definition?: (typeof DEFINITIONS)[number];
  /** The default is 0. With "mean", each side has its own, over the periods that both have. */
  mar?: number | "mean";
  missing?: Missing;
}

export interface BetaJob extends Required<BetaOptions> {
  /** The benchmark, lined up as a target per period is. */
  target: Extract<Target, { kind: "perPeriod" }>;
}

export function readBetaJob(table: Table, benchmark: unknown, given: unknown): BetaJob {
  const options = readOptions(given, ["definition", "mar", "missing"], "downsideBeta");
  if (!isSeries(benchmark) && !isPanel(benchmark)) {
    throw new DownsideRiskError(
      "INVALID_INPUT",
      `The benchmark is ${describe(benchmark)}. Pass a series or a one-asset Panel.`,
    );
  }
  const range = { expected: 'a finite number or "mean"', holds: (x: number) => Math.abs(x) <= LARGEST_RETURN };
  return {
    definition: choice("definition", options.definition, DEFINITIONS) ?? "conditional",
    mar: options.mar === "mean" ? "mean" : numberIn("mar", options.mar, range, 0),
    missing: readMissing(options),
    target: alignSeries(benchmark, table, "benchmark"),
  };
}

export function evaluateBeta(given: Table, { definition, mar, missing, target }: BetaJob): Float64Array {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  if (exceeds(target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const { kernel, arrays } = openBeta({ returns: periods, benchmark: periods, sums: 5 });
  const { returns, benchmark, sums } = arrays;
  benchmark.set(asDoubles(target.values));
  const largest = benchmark.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const sum = (cut: number, shiftX: number, shiftY: number, cap = Infinity): number =>
    kernel.crossSums(returns.byteOffset, benchmark.byteOffset, periods, cut, shiftX, shiftY, cap, sums.byteOffset);

  /** The slope with an intercept. Where its sums cancel, they are made again about their own means. */
  function slope(cut: number, shiftX: number, shiftY: number, isFirst: boolean): number {
    const [n, x, y, squares, products] = sums;
    const spread = squares - (x / n) * x;
    if (!isFirst || spread > 1e-2 * squares) return spread > 0 ? (products - (x / n) * y) / spread : Number.NaN;
    sum(cut, shiftX + x / n, shiftY + y / n);
    return slope(cut, 0, 0, false);
  }

  return new Float64Array(assets).map((_, asset) => {
    table.readColumn(asset, 0, periods, returns, 0);
    let [centreX, centreY, tolerance] = [Number(mar), Number(mar), 0];
    if (mar === "mean" || missing !== "omit") {
      // Differences from a shared period keep the mean of a constant exact.
      const first = returns.findIndex((value, period) => !Number.isNaN(value + benchmark[period]));
      const [originX, originY] = [benchmark[first] ?? 0, returns[first] ?? 0];
      if (sum(Infinity, originX, originY) > LARGEST_RETURN) throw table.notFinite(asset, 1);
      if (sums[0] < periods && missing === "error") throw missingValue(table, asset, target);
      if (sums[0] < periods && missing === "propagate") return Number.NaN;
      if (mar === "mean")
        [centreX, centreY, tolerance] = [
          originX + sums[1] / sums[0],
          originY + sums[2] / sums[0],
          4 * Number.EPSILON * largest,
        ];
    }
    const cut = centreX - tolerance;
    if (sum(cut, centreX, centreY, definition === "estrada" ? 0 : Infinity) > LARGEST_RETURN)
      throw table.notFinite(asset, 1);
    return definition === "conditional" ? slope(cut, centreX, centreY, true) : sums[4] / sums[3];
  });
}

/**
 * How each asset moves with a benchmark when that falls short, over the periods that both have.
 *
 * @example
 * downsideBeta([-0.02, -0.06, 0.01], [-0.01, -0.03, 0.02]); // 2
 */
export function downsideBeta<T>(returns: Input<T>, benchmark: Series | Panel, options?: BetaOptions): PerAsset<T> {
  const table = toTable(returns);
  return perAsset(table, evaluateBeta(table, readBetaJob(table, benchmark, options))) as PerAsset<T>;
}
