import { DAY } from "../data/dates.js";
import { DownsideRiskError } from "../errors.js";

const SPACINGS: [name: string, leastDays: number, mostDays: number, periodsPerYear: number][] = [
  ["daily", 0.9, 4.1, 252],
  ["weekly", 5, 9, 52],
  ["monthly", 25, 35, 12],
  ["quarterly", 85, 97, 4],
  ["yearly", 355, 375, 1],
];

/** The spacing that most neighbouring dates have. `times` ascend. */
export function frequencyOf(times: Float64Array | undefined): { name: string; periodsPerYear: number } {
  if (!times || times.length < 2) {
    const problem = times
      ? "there are fewer than two"
      : "the file has none, or their order of day and month is open (--date-order)";
    throw new DownsideRiskError(
      "AMBIGUOUS_FILE",
      `The periods per year come from the dates, but ${problem}. Use --periods-per-year.`,
    );
  }
  const gaps = times
    .subarray(1)
    .map((time, i) => (time - times[i]) / DAY)
    .sort();
  const found = SPACINGS.find(
    ([, least, most]) => gaps.filter((gap) => gap >= least && gap <= most).length >= 0.7 * gaps.length,
  );
  const median = gaps[(gaps.length - 1) >> 1];
  // Every second or third day would fit the daily range too.
  if (!found || (found[0] === "daily" && median > 1.5 && gaps.length > 2)) {
    throw new DownsideRiskError(
      "AMBIGUOUS_FILE",
      `The dates lie about ${Number(median.toPrecision(2))} days apart, which is not steadily daily, weekly, monthly, quarterly or yearly. Use --periods-per-year.`,
    );
  }
  // Markets that close on other days, and time zones, put one weekend day into a five-day week, but not both.
  const share = (weekday: number): number =>
    times.filter((time) => new Date(time).getUTCDay() === weekday).length / times.length;
  if (found[0] === "daily" && share(0) > 0.07 && share(6) > 0.07)
    return { name: "daily, weekends too", periodsPerYear: 365 };
  return { name: found[0], periodsPerYear: found[3] };
}
