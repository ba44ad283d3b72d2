/** A portfolio of given weights, as one more asset. */
import { countBefore, describeTime } from "../../data/dates.js";
import { toTable } from "../../data/input.js";
import { invalidValue } from "../../errors.js";
import { evaluateHolding } from "../../portfolio/portfolioReturns.js";
import type { Cohort } from "../input/cohort.js";
import type { HoldingSchedule } from "../schedule/holdings.js";
import type { Timeframe } from "../schedule/timeframe.js";
import { converted, panelOf } from "./columns.js";
import { returnsOver } from "./periodReturns.js";

export const PORTFOLIO = "Portfolio";

function asLogarithmic(returns: Float64Array, ends: Float64Array, { settings, table }: Timeframe): Float64Array {
  const logarithms = converted(returns, "toLogarithmic");
  const bought = countBefore(ends, settings.from ?? -Infinity);
  const loss = logarithms.indexOf(-Infinity, bought);
  if (loss < 0) return logarithms;
  throw invalidValue(
    `The portfolio loses everything at ${describeTime(ends[loss], table.isDated)}, which has no logarithmic return. Hold less, or use simple returns.`,
  );
}

/** The portfolio's returns on its finest dates. A holding without a return counts 0. `holdings` are in the schedule's order. */
export function heldPortfolio(
  timeframe: Timeframe,
  schedule: HoldingSchedule,
  holdings: Cohort[],
  weights: Map<string, number>,
): Cohort {
  const { log = false } = timeframe.settings;
  const { dates, starts, ends, basis } = schedule.portfolio;
  const simpleReturns = holdings.map((holding, i) => {
    const areLogarithms = log && !holding.isPriced;
    const own = returnsOver(holding, schedule.holdings[i], areLogarithms);
    return areLogarithms ? { ...own, columns: own.columns.map((column) => converted(column, "toSimple")) } : own;
  });
  const panel = panelOf(simpleReturns, [...weights.keys()], dates, timeframe.table.isDated, 0);
  const job = { weights: Float64Array.from(weights.values()), ends: schedule.rebalancings };
  const returns = evaluateHolding(toTable(panel), job);
  return {
    names: [PORTFOLIO],
    places: [0],
    times: ends,
    columns: [log ? asLogarithmic(returns, ends, timeframe) : returns],
    isPriced: false,
    opening: basis === "values" ? (starts[0] ?? Infinity) : undefined,
    isTradeLog: basis === "trades",
    isWipedOut: holdings.every(({ isWipedOut }) => isWipedOut),
  };
}
