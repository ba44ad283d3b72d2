/** The time that several series all cover. */

import { countUpTo, DAY, describeTime } from "../../data/dates.js";
import { type DownsideRiskError, mismatch } from "../../errors.js";
import { someNames } from "../../io/problems.js";
import { greatestOf, leastOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { CALENDAR_UNITS, periodStart } from "../../series/calendar.js";
import { longUnitOf } from "./frequency.js";
import { FRESH_FOR, freshDates } from "./freshDates.js";
import { type Calendar, cutPeriods, type Periods } from "./periods.js";

/** The first and the last date on which a return may end. It is empty if `from` is the later. */
export interface Window {
  from: number;
  to: number;
}

const ALWAYS: Window = { from: -Infinity, to: Infinity };

/** A series that starts or ends within so many days of a period's edge can be set against a return over all of it. */
const SLACK = { week: { start: 1, end: 2 }, longer: { start: 3, end: 3 } };

const overlap = (a: Window, b: Window): Window => ({ from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) });

/** The window that some returns cover. A monthly return covers its whole month, whichever day it is dated at. */
function windowOfReturns(dates: Float64Array): Window {
  const from = dates[0];
  const to = dates[dates.length - 1];
  const unit = longUnitOf(dates);
  return unit ? { from: periodStart(unit, from), to: periodStart(unit, to, 1) - 1 } : { from, to };
}

/** The window that several series of returns all cover. None of them may be empty. */
function commonWindowOfReturns(calendars: Float64Array[]): Window {
  const common = calendars.map(windowOfReturns).reduce(overlap, ALWAYS);
  const units = new Set(calendars.map(longUnitOf));
  const longest = CALENDAR_UNITS.findLast((unit) => units.has(unit));
  if (!longest) return common;
  // Drops a week or a month that a partner covers only in part, since its return cannot be split.
  const slack = SLACK[longest === "week" ? longest : "longer"];
  return {
    from: periodStart(longest, periodStart("day", common.from, -slack.start) - 1, 1),
    to: periodStart(longest, periodStart("day", common.to, 1) + slack.end * DAY) - 1,
  };
}

/** Cuts the periods of partners to the time that all of them cover, so that resampling joins the same days for each. */
export function cutToCommonTime(all: Periods[]): Periods[] {
  if (all.some(({ ends }) => ends.length === 0)) return all.map((periods) => cutPeriods(periods, Infinity));
  const { from, to } = commonWindowOfReturns(all.map(({ ends }) => ends));
  return all.map((periods) => cutPeriods(periods, from, to));
}

/** From the first date on which all prices are fresh to the last, so that no return reaches outside the common time. */
function commonWindowOfPrices(calendars: Calendar[]): Window {
  const start = greatestOf(calendars, ({ times }) => times[0]);
  const end = leastOf(calendars, ({ times }) => times[times.length - 1]);
  const fresh = calendars.length > 0 && start < end ? freshDates(calendars) : [];
  if (fresh.length < 2) return { from: start + 1, to: end };
  const areFreshAtEnd = calendars.every(({ times }) => end - times[countUpTo(times, end) - 1] <= FRESH_FOR);
  return { from: fresh[0] + 1, to: areFreshAtEnd ? end : fresh[fresh.length - 1] };
}

function noCommonTime(calendars: Calendar[], isDated: boolean): DownsideRiskError {
  const lastOf = ({ times }: Calendar): number => times[times.length - 1];
  const early = calendars.reduce((a, b) => (lastOf(b) < lastOf(a) ? b : a));
  const others = calendars.filter((calendar) => calendar !== early);
  const late = others.reduce((a, b) => (b.times[0] > a.times[0] ? b : a), others[0] ?? early);
  return mismatch(
    msg`${asFlag("commonPeriod")} leaves no time: ${someNames(early.names.slice(0, 1))} ends at ${describeTime(lastOf(early), isDated)}, and ${someNames(late.names.slice(0, 1))} starts at ${describeTime(late.times[0], isDated)}. Leave one of them out.`,
  );
}

/** The window of `commonPeriod`, within the given one. A series without a return there is ignored. */
export function commonWindow(all: Calendar[], given: Partial<Window>, isDated: boolean): Window {
  const { from = -Infinity, to = Infinity } = given;
  const calendars = all.filter(({ times, isPriced }) => times.length > +isPriced && times[times.length - 1] >= from);
  const ofPrices = commonWindowOfPrices(calendars.filter(({ isPriced }) => isPriced));
  const ofReturns = commonWindowOfReturns(calendars.filter(({ isPriced }) => !isPriced).map(({ times }) => times));
  const common = [ofPrices, ofReturns].reduce(overlap, { from, to });
  if (common.from > common.to) throw noCommonTime(calendars, isDated);
  return common;
}
