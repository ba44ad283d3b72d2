/** A portfolio of given weights, as one more asset. */
import { countBefore } from "../../data/dates.js";
import { tableOf } from "../../data/input.js";
import { DownsideRiskError } from "../../errors.js";
import { evaluateHolding } from "../../portfolio/portfolioReturns.js";
import { CALENDAR_UNITS, type CalendarUnit, calendarOf } from "../../series/calendar.js";
import { refreshTimes } from "../../series/ownDates.js";
import type { Cohort } from "../input/cohort.js";
import type { Opener } from "../input/files.js";
import { readWeights } from "../input/smallTable.js";
import type { Settings } from "../options/settings.js";
import { meet } from "../schedule/alignment.js";
import type { Study } from "../study.js";
import { lastDatesOf, panelOf } from "./sample.js";

export const PORTFOLIO = "Portfolio";

/** The weights that are not 0, by name. */
export async function readHeld(settings: Settings, opener: Opener): Promise<Map<string, number>> {
  const held = [...(await readWeights("weights", settings, opener))].filter(([, weight]) => weight !== 0);
  if (held.length === 0) throw new DownsideRiskError("INVALID_VALUE", "In `weights`, every weight is 0.");
  const sum = held.reduce((total, [, weight]) => total + weight, 0);
  if (Math.abs(sum - 1) > 1e-6)
    opener.messages.warn(
      "WEIGHTS_SUM",
      `The weights add up to ${Number(sum.toPrecision(6))}, and were used as they are. A percentage needs its sign.`,
    );
  return new Map(held);
}

/** The calendar period between two rebalancings, if that is how they go. */
function spanOf({ rebalance = "period", resample }: Settings): CalendarUnit | undefined {
  return rebalance === "period" ? resample : rebalance === "never" ? undefined : rebalance;
}

/** Prices meet on the dates that they share. Returns meet after resampling, unless rebalancing comes more often. */
function meetingUnit(settings: Settings, arePrices: boolean): CalendarUnit | undefined {
  const [span, { resample }] = [spanOf(settings), settings];
  return arePrices || !resample ? undefined : CALENDAR_UNITS.find((unit) => unit === span || unit === resample);
}

/** `cohorts` hold the assets with a weight. Among prices the result is a price too, so that it meets its partners as they do. */
export function portfolioOf(study: Study, cohorts: Cohort[], held: Map<string, number>): Cohort {
  const { prices = false, gaps, log, rebalance } = study.settings;
  const arePrices = prices && gaps === undefined;
  const settings = { ...study.settings, resample: meetingUnit(study.settings, arePrices) };
  const { cohorts: own, common } = meet(
    { settings, isDated: study.isDated, returnsOf: (cohort) => study.returnsOf(cohort) },
    cohorts,
    [],
  );
  const times = lastDatesOf(own, common) ?? common;
  const panel = panelOf(study, own, [...held.keys()], times);
  if (log) panel.data.set(panel.data.map(Math.expm1));
  const span = spanOf(study.settings);
  const ends = span ? calendarOf(times, span).ends : rebalance === "never" ? [times.length] : undefined;
  const returns = evaluateHolding(tableOf(panel), { weights: Float64Array.from(held.values()), ends });

  const index = new Float64Array(returns.length + 1).fill(1);
  for (const [i, value] of returns.entries()) index[i + 1] = index[i] * (1 + value);
  if (!arePrices || times.length === 0 || !index.every((each) => each > 0 && each < Infinity))
    return { names: [PORTFOLIO], times, columns: [log ? returns.map(Math.log1p) : returns], isPriced: false };
  const shared = refreshTimes(cohorts.map((cohort) => cohort.times));
  const dates = index.map((_, i) => (i === 0 ? shared[countBefore(shared, times[0]) - 1] : times[i - 1]));
  return { names: [PORTFOLIO], times: dates, columns: [index], isPriced: true };
}
