/** Cuts the returns of partners to the time that all of them cover, so that resampling joins the same days for each. */
import { DAY } from "../../data/dates.js";
import { CALENDAR_UNITS, type CalendarUnit, periodStart } from "../../series/calendar.js";
import { type Cohort, cut } from "../input/cohort.js";
import { unitOf } from "./frequency.js";

/** A series that starts or ends within so many days of a period's edge covers it, since those are weekends and holidays. */
const SLACK = { week: { start: 1, end: 2 }, longer: { start: 3, end: 3 } };

/** The unit of returns that each cover more than a day. */
function longUnitOf({ times }: Cohort): CalendarUnit | undefined {
  const unit = unitOf(times);
  return unit === "day" || unit === "intraday" ? undefined : unit;
}

/** A monthly return covers its whole month, whichever day it is dated at. */
function lifeOf(cohort: Cohort): [start: number, end: number] {
  const [first, last, unit] = [cohort.times[0], cohort.times[cohort.times.length - 1], longUnitOf(cohort)];
  return unit ? [periodStart(unit, first), periodStart(unit, last, 1) - 1] : [first, last];
}

export function cutToCommonLife(cohorts: Cohort[]): Cohort[] {
  if (cohorts.some(({ times }) => times.length === 0)) return cohorts.map((cohort) => cut(cohort, Infinity));
  const lives = cohorts.map(lifeOf);
  let start = lives.reduce((latest, life) => Math.max(latest, life[0]), -Infinity);
  let end = lives.reduce((earliest, life) => Math.min(earliest, life[1]), Infinity);
  const units = new Set(cohorts.map(longUnitOf));
  const longest = CALENDAR_UNITS.findLast((unit) => units.has(unit));
  if (longest) {
    // Such a return cannot be split, so a period that a partner covers only in part goes for all.
    const slack = SLACK[longest === "week" ? longest : "longer"];
    start = periodStart(longest, periodStart("day", start, -slack.start) - 1, 1);
    end = periodStart(longest, periodStart("day", end, 1) + slack.end * DAY) - 1;
  }
  return cohorts.map((cohort) => cut(cohort, start, Math.max(end, start - 1)));
}
