/** Warnings about a portfolio's holdings, and descriptions of the dates that a series covers. */
import { describeTime } from "../../data/dates.js";
import { some, someNames } from "../../io/problems.js";
import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { PORTFOLIO } from "../samples/heldPortfolio.js";
import { lengthOf, spanOf } from "../schedule/coverage.js";
import type { HoldingSchedule } from "../schedule/holdings.js";
import type { Calendar } from "../schedule/periods.js";
import { MOST_LEFT_OUT } from "../schedule/scheduler.js";
import type { Timeframe } from "../schedule/timeframe.js";
import type { Messages } from "./messages.js";

export const USE_COMMON_PERIOD = msg`${asFlag("commonPeriod")} cuts every figure to the time that all of them cover.`;

/** The first and the last date of a series, in words. */
export function lifeOf({ times, opening }: Calendar, { table }: Timeframe): string {
  if (times.length === 0) return "without values";
  const [first, last] = [opening ?? times[0], times[times.length - 1]].map((time) => describeTime(time, table.isDated));
  return `from ${first} to ${last}`;
}

/** The holdings whose dates cover much less than the longest holding's. */
function shortHoldings(timeframe: Timeframe, holdings: Calendar[]): Calendar[] {
  const spans = holdings.map((holding) => {
    const periods = timeframe.finestPeriods(holding);
    return periods.dates.length > 0 ? spanOf(periods) : { start: 0, end: 0 };
  });
  const longest = spans.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  return holdings.filter((_, i) => {
    const shared = Math.min(spans[i].end, longest.end) - Math.max(spans[i].start, longest.start);
    return 1 - shared / lengthOf(longest) > MOST_LEFT_OUT;
  });
}

export function warnOfHoldings(
  { warn }: Messages,
  timeframe: Timeframe,
  holdings: Calendar[],
  schedule: HoldingSchedule,
): void {
  const short = timeframe.settings.commonPeriod ? [] : shortHoldings(timeframe, holdings);
  const lives = short.flatMap((holding) => holding.names.map((name) => `${quote(name)} ${lifeOf(holding, timeframe)}`));
  if (lives.length > 0)
    warn(
      "SHORT_PARTNER",
      msg`The portfolio covers only the time that all its holdings do, and these leave out over a tenth of the longest one's: ${some(lives)}. ${USE_COMMON_PERIOD}`,
      [PORTFOLIO],
    );
  const { length } = schedule.portfolio.dates;
  const filled = holdings.flatMap(({ names }, i) => (schedule.holdings[i].dates.length < length ? names : []));
  if (filled.length > 0)
    warn(
      "FILLED_RETURNS",
      `The portfolio counts a return of 0 for ${someNames(filled)} on dates on which only other holdings have one. That is right for a closed market. If a return is missing, fill it in.`,
      filled,
    );
}
