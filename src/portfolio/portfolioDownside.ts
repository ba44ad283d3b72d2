import { readAssetValues } from "../data/assetValues.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import type { Table } from "../data/table.js";
import { type Mar, readTarget, type Target } from "../data/target.js";
import type { AssetValues } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import { readPeriodsPerYear } from "../measures/job.js";
import { whole } from "../operation.js";
import { readOptions } from "../options.js";
import { commonFrequency, type PeriodsPerYear } from "../series/frequency.js";
import { findCentres, fixedCentres } from "./centres.js";
import { type Exposure, exposureOf, sumShortfalls } from "./exposure.js";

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

function readPortfolioJob(table: Table, given: unknown, givenWeights: unknown): PortfolioJob {
  const options = readOptions(given, ["mar", "periodsPerYear"], "portfolioDownside");
  table.requireAligned("portfolioDownside");
  const weights = readAssetValues(givenWeights, table, "`weights`").slice();
  const missing = weights.findIndex(Number.isNaN);
  if (missing >= 0) {
    throw new DownsideRiskError(
      "INVALID_VALUE",
      `The weight of ${table.describeAsset(missing)} is missing. Use 0 for an asset that is not held.`,
    );
  }
  const target = readTarget(options.mar, table);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!isScaleFree(target) && Math.abs(total - 1) > 1e-9) {
    throw new DownsideRiskError(
      "INVALID_VALUE",
      `The weights add up to ${total}, which would scale the target. Make them add up to 1, or use a \`mar\` of 0 or "mean".`,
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
  return downsideOf(table, exposureOf(table, centres, weights), weights, periodsPerYear);
}

export function downsideOf(
  table: Table,
  { excess, products }: Exposure,
  weights: Float64Array,
  periodsPerYear: PeriodsPerYear,
): PortfolioDownside<Float64Array> {
  const { observations, squares } = sumShortfalls(excess);
  const scale = Math.sqrt(periodsPerYear === "auto" ? commonFrequency(table, excess) : periodsPerYear);
  const deviation = Math.sqrt(squares / observations);
  if (observations > 0 && !Number.isFinite(deviation)) throw table.notFinite(0, 0);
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
 *
 * @example
 * portfolioDownside({ a: [-0.1, 0.1], b: [0.02, 0] }, { a: 0.5, b: 0.5 }).downsideDeviation; // 0.0283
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
