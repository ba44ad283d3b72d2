import { readAssetValues } from "../data/assetValues.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import type { Table } from "../data/table.js";
import { type Mar, readTarget, type Target } from "../data/target.js";
import type { AssetValues } from "../data/types.js";
import { invalidValue } from "../errors.js";
import { sumOf } from "../lists.js";
import { readPeriodsPerYear } from "../measures/job.js";
import { asOption, msg } from "../message.js";
import { whole } from "../operation.js";
import { readOptions } from "../options.js";
import { commonFrequency, type PeriodsPerYear } from "../series/frequency.js";
import { findCentres, fixedCentres } from "./centres.js";
import { type Centres, exposureOf, sumShortfalls } from "./exposure.js";

export interface PortfolioOptions {
  /** The default is 0. */
  mar?: Mar;
  periodsPerYear?: PeriodsPerYear;
}

export interface PortfolioDownside<Value> {
  downsideDeviation: number;
  /** The periods that every asset with a weight has. */
  observations: number;
  /** They add up to `downsideDeviation`. */
  contributions: Value;
}

interface PortfolioJob {
  weights: Float64Array;
  target: Target;
  periodsPerYear: PeriodsPerYear;
}

/** Whether the target means the same for weights of any sum. */
export function isScaleFree(target: Target): boolean {
  return target.kind === "mean" || (target.kind === "fixed" && target.value === 0);
}

export function readWeights(table: Table, given: unknown, caller: string): Float64Array {
  table.requireAligned(caller);
  const weights = readAssetValues(given, table, asOption("weights")).slice();
  const missing = weights.findIndex(Number.isNaN);
  if (missing >= 0) {
    throw invalidValue(
      `The weight of ${table.describeAsset(missing)} is missing. Use 0 for an asset that is not held.`,
    );
  }
  return weights;
}

function readPortfolioJob(table: Table, given: unknown, givenWeights: unknown): PortfolioJob {
  const options = readOptions(given, ["mar", "periodsPerYear"], "portfolioDownside");
  const weights = readWeights(table, givenWeights, "portfolioDownside");
  const target = readTarget(options.mar, table);
  const total = sumOf(weights);
  if (!isScaleFree(target) && Math.abs(total - 1) > 1e-9) {
    throw invalidValue(
      msg`The weights add up to ${total}, which would scale the target. Make them add up to 1, or use a ${asOption("mar")} of 0 or "mean".`,
    );
  }
  return { weights, target, periodsPerYear: options.periodsPerYear === "auto" ? "auto" : readPeriodsPerYear(options) };
}

function evaluatePortfolio(
  table: Table,
  { weights, target, periodsPerYear }: PortfolioJob,
): PortfolioDownside<Float64Array> {
  // Only a mean depends on which periods are dropped. Otherwise they drop out of the sum by themselves.
  const centres = target.kind === "mean" ? findCentres(table, target, weights) : fixedCentres(table, target);
  return downsideOf(table, centres, weights, periodsPerYear);
}

/** Whether each shortfall is within the rounding of its own period's sum, as where two assets hedge each other exactly. */
function isOnlyRounding(
  table: Table,
  { targets, series }: Centres,
  weights: Float64Array,
  excess: Float64Array,
): boolean {
  const sizes = excess.map(() => 0);
  const column = excess.map(() => 0);
  let held = 0;
  for (const [asset, weight] of weights.entries()) {
    if (weight === 0) continue;
    held++;
    table.readColumn(asset, 0, column.length, column, 0);
    for (let t = 0; t < column.length; t++) sizes[t] += Math.abs(weight * (column[t] - series[t] - targets[asset]));
  }
  return excess.every((value, t) => !(value < -4 * Math.sqrt(held) * Number.EPSILON * sizes[t]));
}

/** The downside of some weights. The optimiser passes `isChecked`, and whether the weights are riskless. */
export function downsideOf(
  table: Table,
  centres: Centres,
  weights: Float64Array,
  periodsPerYear: PeriodsPerYear,
  { isChecked = false, isRiskless = false } = {},
): PortfolioDownside<Float64Array> {
  const { excess, products } = exposureOf(table, centres, weights, isChecked);
  const { observations, squares } = sumShortfalls(excess);
  const scale = Math.sqrt(periodsPerYear === "auto" ? commonFrequency(table, excess) : periodsPerYear);
  const found = Math.sqrt(squares / observations);
  if (observations > 0 && !Number.isFinite(found)) throw table.notFinite(0, 0);
  const isTiny = found > 0 && found < 1e-12 * sumOf(weights, (weight) => Math.abs(weight));
  const deviation = isRiskless || (isTiny && isOnlyRounding(table, centres, weights, excess)) ? 0 : found;
  const contributions = products().map((product, asset) => {
    if (observations === 0) return Number.NaN;
    return weights[asset] === 0 || deviation === 0
      ? 0
      : (scale * weights[asset] * (product / observations)) / deviation;
  });
  return { downsideDeviation: scale * deviation, observations, contributions };
}

/**
 * The exact downside deviation of a portfolio that is rebalanced to `weights` each period, and each asset's part in it.
 * It is `√(Σ max(mar − w·r, 0)² / n)`, over the periods that all held assets have.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example portfolioDownside({ a: [-0.1, 0.1], b: [0.02, 0] }, { a: 0.5, b: 0.5 }).downsideDeviation; // 0.0283
 */
export const portfolioDownside: <T>(
  returns: Input<T>,
  weights: AssetValues,
  options?: PortfolioOptions,
) => PortfolioDownside<PerAsset<T>> = /* @__PURE__ */ whole<PortfolioJob, PortfolioDownside<Float64Array>>({
  name: "portfolioDownside",
  takesSecond: true,
  read: readPortfolioJob,
  compute: evaluatePortfolio,
  shape: (table, _job, found) => ({ ...found, contributions: perAsset(table, found.contributions) }),
});
