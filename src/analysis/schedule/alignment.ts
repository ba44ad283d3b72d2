/** Where calendars meet: gives cohorts that are to be compared their returns over the same spans of time. */
import { DownsideRiskError } from "../../errors.js";
import { someNames } from "../../io/problems.js";
import { CALENDAR_UNITS } from "../../series/calendar.js";
import { refreshTimes } from "../../series/ownDates.js";
import { type Cohort, commonTimes, cut, timesBetween } from "../input/cohort.js";
import { resampled } from "../resampled.js";
import { neededFor, returnsAt } from "../samples/periodReturns.js";
import type { Overlap, Study } from "../study.js";
import { cutToCommonLife } from "./commonTime.js";
import { describeFrequency, ruleOf, unitOf } from "./frequency.js";

export interface Meeting extends Overlap {
  /** Their returns, in the order given. */
  cohorts: Cohort[];
}

const countsWithin = (cohorts: Cohort[], from: number, to: number): number[] =>
  cohorts.map(({ times }) => timesBetween(times, from, to).length);

function matchedShareOf(cohorts: Cohort[], common: Float64Array): number {
  if (cohorts.some(({ times }) => times.length === 0)) return 1;
  const start = cohorts.reduce((latest, { times }) => Math.max(latest, times[0]), -Infinity);
  const end = cohorts.reduce((earliest, { times }) => Math.min(earliest, times[times.length - 1]), Infinity);
  const most = countsWithin(cohorts, start, end).reduce((a, b) => Math.max(a, b));
  return most > 0 ? common.length / most : 1;
}

const UNITS = ["intraday", ...CALENDAR_UNITS];

/** Refuses returns that would still cover different lengths of time after resampling. */
export function requireOneFrequency(
  { isDated, settings }: Pick<Study, "isDated" | "settings">,
  cohorts: Cohort[],
): void {
  const { resample = "intraday" } = settings;
  const known = isDated ? cohorts.filter(({ times }) => unitOf(times)) : [];
  const rankOf = ({ times }: Cohort): number =>
    Math.max(UNITS.indexOf(unitOf(times) as string), UNITS.indexOf(resample));
  const [shortest, longest] = [known.sort((a, b) => rankOf(a) - rankOf(b))[0], known[known.length - 1]];
  if (!shortest || rankOf(shortest) === rankOf(longest)) return;
  const [one, other] = [longest, shortest].map(
    ({ names, times }) => `${someNames(names)} are ${describeFrequency(ruleOf(times))}`,
  );
  throw new DownsideRiskError(
    "MISMATCH",
    `The returns of ${one}, and those of ${other}, so they cannot be set against each other. Use --resample ${UNITS[rankOf(longest)]}.`,
  );
}

/** `partners` serve many cohorts, and their prices have been checked whole. */
export function meet(
  study: Pick<Study, "isDated" | "settings" | "returnsOf">,
  assets: Cohort[],
  partners: Cohort[],
): Meeting {
  const { gaps, prices, from, resample, log } = study.settings;
  if (assets.length + partners.length === 1) {
    const own = resampled(study.returnsOf(assets[0]), resample, log);
    return { cohorts: [own], common: own.times, keptShare: 1, matchedShare: 1 };
  }
  const given = [...assets, ...partners];
  const priced = given.filter(({ isPriced }) => isPriced);
  const shared =
    gaps === undefined && priced.length > 1 ? refreshTimes([...new Set(priced.map(({ times }) => times))]) : undefined;
  let cohorts = given.map((cohort, i) => {
    if (!shared || !cohort.isPriced) return study.returnsOf(cohort);
    return cut(returnsAt(study, i < assets.length ? cohort : neededFor(cohort, shared), shared), from);
  });

  const areLinedUp = shared !== undefined && priced.length === given.length;
  if (!areLinedUp && !(prices && gaps === "bridge")) {
    requireOneFrequency(study, cohorts);
    if (resample) cohorts = cutToCommonLife(cohorts);
  }
  cohorts = cohorts.map((cohort) => resampled(cohort, resample, log));

  const common = areLinedUp ? cohorts[0].times : commonTimes(cohorts.map(({ times }) => times));
  const sparsest =
    shared && shared.length > 1
      ? countsWithin(priced, shared[0], shared[shared.length - 1]).reduce((a, b) => Math.min(a, b))
      : 0;
  return {
    cohorts,
    common,
    keptShare: shared && sparsest > 0 ? shared.length / sparsest : 1,
    matchedShare: areLinedUp ? 1 : matchedShareOf(cohorts, common),
  };
}
