import { byColumns } from "../data/byColumns.js";
import { formatTime } from "../data/dates.js";
import type { Input } from "../data/panel.js";
import type { Table } from "../data/table.js";
import type { AssetValues } from "../data/types.js";
import { type DownsideRiskError, invalidValue } from "../errors.js";
import { openPortfolio } from "../kernel/portfolio.js";
import { whole } from "../operation.js";
import { choice, readOptions } from "../options.js";
import { readCalendar } from "../series/calendar.js";
import { fixedCentres } from "./centres.js";
import { exposureOf } from "./exposure.js";
import { readWeights } from "./portfolioDownside.js";

export const REBALANCINGS = ["period", "month", "quarter", "year", "never"] as const;

export type Rebalance = (typeof REBALANCINGS)[number];

export interface PortfolioReturnsOptions {
  /** How often the holdings go back to the weights. The default is "period". */
  rebalance?: Rebalance;
}

export interface HoldingJob {
  weights: Float64Array;
  /** For each span between two rebalancings, the first period after it. Undefined where each period is one. */
  ends: number[] | undefined;
}

function readHoldingJob(table: Table, given: unknown, weights: unknown): HoldingJob {
  const rebalance = choice("rebalance", readOptions(given, ["rebalance"], "portfolioReturns").rebalance, REBALANCINGS);
  const job = { weights: readWeights(table, weights, "portfolioReturns"), ends: undefined };
  if (rebalance === undefined || rebalance === "period") return job;
  if (rebalance !== "never") return { ...job, ends: readCalendar(table, "rebalance", rebalance, "rebalancing").ends };
  table.requireAscending("buying and holding");
  return { ...job, ends: [table.frame.periods] };
}

function noValue({ frame: { times } }: Table, period: number, value: number): DownsideRiskError {
  return invalidValue(
    `Before ${times ? formatTime(times[period]) : `period ${period}`}, the portfolio's value ${value <= 0 ? "has fallen to 0 or less" : "has grown past any number"}, so it has no return. Rebalance more often, or hold less.`,
  );
}

export function evaluateHolding(given: Table, { weights, ends }: HoldingJob): Float64Array {
  // This also refuses infinite returns, and is NaN in the periods that do not count.
  const { excess: returns } = exposureOf(given, fixedCentres(given, { kind: "fixed", value: 0 }), weights);
  if (!ends) return returns;

  const table = byColumns(given);
  const periods = returns.length;
  const { kernel, arrays } = openPortfolio({ column: periods, kept: periods, profits: periods });
  const { column, kept, profits } = arrays;
  for (let t = 0, span = 0, latest = -1; t < periods; t++) {
    while (t >= ends[span]) span++;
    kept[t] = Number.isNaN(returns[t]) ? Number.NaN : +(span === latest);
    if (!Number.isNaN(returns[t])) latest = span;
  }
  profits.fill(0);
  for (const [asset, weight] of weights.entries()) {
    if (weight === 0) continue;
    table.readColumn(asset, 0, periods, column, 0);
    kernel.addDrifting(column.byteOffset, kept.byteOffset, periods, weight, profits.byteOffset);
  }

  let value = 1;
  return returns.map((_, t) => {
    if (Number.isNaN(kept[t])) return Number.NaN;
    const before = kept[t] === 0 ? 1 : value;
    if (!(before > 0 && before < Infinity)) throw noValue(table, t, before);
    value = before + profits[t];
    return profits[t] / before;
  });
}

/**
 * A portfolio's return in each period, and NaN where an asset with a weight has none. The weights drift with the
 * returns between rebalancings. What they leave of 1 is cash at 0%.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example
 * portfolioReturns({ a: [1, 0.5], b: [0, 0] }, { a: 0.5, b: 0.5 }, { rebalance: "never" }); // Float64Array [0.5, 0.3333]
 */
export const portfolioReturns: <T>(
  returns: Input<T>,
  weights: AssetValues,
  options?: PortfolioReturnsOptions,
) => Float64Array = /* @__PURE__ */ whole<HoldingJob, Float64Array>({
  name: "portfolioReturns",
  takesSecond: true,
  read: readHoldingJob,
  compute: evaluateHolding,
  shape: (_table, _job, returns) => returns,
});
