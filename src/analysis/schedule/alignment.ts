import { mismatch } from "../../errors.js";
import { someNames } from "../../io/problems.js";
import { greatestOf, leastOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { CALENDAR_UNITS, type CalendarUnit } from "../../series/calendar.js";
import { cutToCommonTime } from "./commonTime.js";
import { datesBetween, intersection, isRunOf } from "./dates.js";
import { describeFrequency, regularFrequency, unitOf } from "./frequency.js";
import { freshDates } from "./freshDates.js";
import { type Calendar, type Periods, periodsBetween, valuationDates } from "./periods.js";
import type { Timeframe } from "./timeframe.js";

/** How much of their dates some aligned series have in common. */
export interface Overlap {
  /** The dates on which all have a return. */
  common: Float64Array;
  /** For prices: the share of the sparsest series' dates that alignment kept. */
  keptShare: number;
  /** The share of the densest series' returns, within the common life, that have a partner. */
  matchedShare: number;
}

export interface Alignment extends Overlap {
  /** The periods of each calendar, in the order given. */
  periods: Periods[];
}

/** Whether a series is valued on the same dates as its partners. That holds among prices, unless `gaps` names a rule. */
export function sharesDates({ settings }: Timeframe, { isPriced, opening }: Calendar): boolean {
  const comesFromPrices = Boolean(settings.prices || settings.benchmarkPrices) && opening !== undefined;
  return settings.gaps === undefined && (isPriced || comesFromPrices);
}

const countsBetween = (calendars: Float64Array[], from: number, to: number): number[] =>
  calendars.map((dates) => datesBetween(dates, from, to).length);

function keptShareOf(sharing: Calendar[], shared: Float64Array): number {
  if (shared.length < 2) return 1;
  const calendars = sharing.map((calendar) => valuationDates(calendar) as Float64Array);
  const sparsest = leastOf(countsBetween(calendars, shared[0], shared[shared.length - 1]));
  return sparsest > 0 ? shared.length / sparsest : 1;
}

function matchedShareOf(calendars: Float64Array[], common: Float64Array): number {
  if (calendars.some(({ length }) => length === 0)) return 1;
  const start = greatestOf(calendars, (dates) => dates[0]);
  const end = leastOf(calendars, (dates) => dates[dates.length - 1]);
  const densest = greatestOf(countsBetween(calendars, start, end));
  return densest > 0 ? common.length / densest : 1;
}

const UNITS = ["intraday", ...CALENDAR_UNITS] as const;

/** Refuses returns that would still cover different lengths of time once they are compounded to `unit`. */
export function requireOneFrequency(
  { table }: Timeframe,
  calendars: Calendar[],
  periods: Periods[],
  unit: CalendarUnit | undefined,
): void {
  if (!table.isDated) return;
  // Where one series has just the other's dates for as long as it lasts, their returns cover the same times.
  if (periods.length === 2 && isRunOf(periods[1].ends, periods[0].ends) && periods[0].ends.length > 1) return;
  const ranked = periods
    .flatMap(({ ends }, i) => {
      const own = unitOf(ends);
      if (!own) return [];
      return { names: calendars[i].names, ends, rank: Math.max(UNITS.indexOf(own), UNITS.indexOf(unit ?? own)) };
    })
    .sort((a, b) => a.rank - b.rank);
  const shortest = ranked[0];
  const longest = ranked[ranked.length - 1];
  if (!shortest || shortest.rank === longest.rank) return;
  const [one, other] = [longest, shortest].map(
    ({ names, ends }) => `${someNames(names)} are ${describeFrequency(regularFrequency(ends))}`,
  );
  throw mismatch(
    msg`The returns of ${one}, and those of ${other}, so they cannot be set against each other. Use ${asFlag("resample")} ${UNITS[longest.rank]}.`,
  );
}

/** Prices are valued on their fresh dates. Any other series keeps its own periods, which are then matched by date. */
export function align(timeframe: Timeframe, calendars: Calendar[], findFreshDates = freshDates): Alignment {
  const { gaps, resample } = timeframe.settings;
  if (calendars.length === 1) {
    const own = timeframe.ownPeriods(calendars[0]);
    return { periods: [own], common: own.dates, keptShare: 1, matchedShare: 1 };
  }
  const sharing = calendars.filter((calendar) => sharesDates(timeframe, calendar));
  const fresh = sharing.length > 1 ? findFreshDates(sharing) : undefined;
  const shared = fresh && timeframe.sinceFrom(periodsBetween(fresh));
  const keptShare = fresh ? keptShareOf(sharing, fresh) : 1;
  if (shared && sharing.length === calendars.length) {
    const resampled = timeframe.resampled(shared);
    return { periods: calendars.map(() => resampled), common: resampled.dates, keptShare, matchedShare: 1 };
  }

  let finest = calendars.map((calendar) =>
    shared && sharesDates(timeframe, calendar) ? shared : timeframe.finestPeriods(calendar),
  );
  // An explicit "bridge" asks for each series on its own dates, whatever its partners have.
  if (gaps !== "bridge") {
    requireOneFrequency(timeframe, calendars, finest, resample);
    if (resample) finest = cutToCommonTime(finest);
  }
  const periods = finest.map((each) => timeframe.resampled(each));
  const dates = periods.map((each) => each.dates);
  const common = intersection(dates);
  return { periods, common, keptShare, matchedShare: matchedShareOf(dates, common) };
}
