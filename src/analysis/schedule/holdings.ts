/** The periods of a held portfolio: the finest on which its holdings can be valued together. */
import { countBefore } from "../../data/dates.js";
import { CALENDAR_UNITS, type CalendarUnit, calendarOf } from "../../series/calendar.js";
import type { Settings } from "../options/table.js";
import { requireOneFrequency, sharesDates } from "./alignment.js";
import { cutToCommonTime } from "./commonTime.js";
import { union } from "./dates.js";
import { longUnitOf } from "./frequency.js";
import { freshDates } from "./freshDates.js";
import { type Calendar, jointPeriods, type Periods, periodsBetween } from "./periods.js";
import type { Timeframe } from "./timeframe.js";

export interface HoldingSchedule {
  portfolio: Periods;
  /** The periods of each holding, in the order given. A holding may lack some of the portfolio's. */
  holdings: Periods[];
  /** For each stretch between two rebalancings, the first period after it. Undefined where each period is one. */
  rebalancings: number[] | undefined;
}

/** The calendar period between two rebalancings, if that is how they go. */
function rebalancingUnit({ rebalance = "period", resample }: Settings): CalendarUnit | undefined {
  if (rebalance === "never") return undefined;
  return rebalance === "period" ? resample : rebalance;
}

/** The periods that start with a rebalancing. The portfolio is bought at `from`, and has fixed weights before that. */
function rebalancingsOf(ends: Float64Array, settings: Settings): number[] | undefined {
  const unit = rebalancingUnit(settings);
  if (!unit && settings.rebalance !== "never") return undefined;
  const bought = countBefore(ends, settings.from ?? -Infinity);
  const before = Array.from({ length: bought }, (_, period) => period + 1);
  const after = unit ? calendarOf(ends.subarray(bought), unit).ends.map((end) => bought + end) : [ends.length];
  return [...before, ...after];
}

/** Every date within the common life on which a holding has a return. */
function scheduleOfReturns(timeframe: Timeframe, calendars: Calendar[]): Omit<HoldingSchedule, "rebalancings"> {
  const { settings, table } = timeframe;
  const own = calendars.map((calendar) => timeframe.finestPeriods(calendar));
  const between = rebalancingUnit(settings);
  const finestUnit = settings.resample && CALENDAR_UNITS.find((unit) => unit === between || unit === settings.resample);
  if (settings.gaps !== "bridge") requireOneFrequency(timeframe, calendars, own, finestUnit);

  const holdings = cutToCommonTime(own);
  const datesOf = (all: Periods[]): Float64Array[] => all.map(({ dates }) => dates);
  const dates = union(datesOf(holdings), table.times);
  const units = new Set(own.map(({ ends }) => longUnitOf(ends)));
  const longest = CALENDAR_UNITS.findLast((unit) => units.has(unit));
  const areOnOneCalendar = units.size === 1 && holdings.some(({ ends }) => ends.length === dates.length);
  if (!longest || areOnOneCalendar) return { portfolio: jointPeriods(holdings, dates), holdings };
  // Joins monthly returns by calendar month, since funds date them on different days and they cannot be split.
  const joined = holdings.map((periods) => timeframe.resampled(periods, longest));
  const lastDays = union(datesOf(joined), calendarOf(dates, longest).times);
  return { portfolio: jointPeriods(joined, lastDays), holdings: joined };
}

function scheduleOfPrices(calendars: Calendar[]): Omit<HoldingSchedule, "rebalancings"> {
  const portfolio = periodsBetween(freshDates(calendars));
  return { portfolio, holdings: calendars.map(() => portfolio) };
}

export function holdingSchedule(timeframe: Timeframe, calendars: Calendar[]): HoldingSchedule {
  const { portfolio, holdings } = sharesDates(timeframe, calendars[0])
    ? scheduleOfPrices(calendars)
    : scheduleOfReturns(timeframe, calendars);
  return { portfolio, holdings, rebalancings: rebalancingsOf(portfolio.ends, timeframe.settings) };
}
