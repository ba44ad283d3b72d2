/** The last step: returns that are lined up, with their target, their partners and their year. */
import { Panel } from "../../data/panel.js";
import type { Benchmark } from "../../data/target.js";
import { checkPanelSize } from "../../io/values/panels.js";
import { noYield, ratePerPeriod, yieldsAt } from "../../series/targetFromYield.js";
import { quote } from "../../text.js";
import { type Cohort, columnsOn, newColumns } from "../input/cohort.js";
import { resampled } from "../resampled.js";
import { type Meeting, meet } from "../schedule/alignment.js";
import { unitOf, yearOf } from "../schedule/frequency.js";
import type { Role, Sample, Study, Year } from "../study.js";

/** The target that does not come from a column. */
export function ownTarget({ settings, yields }: Study, returns: Cohort, year: Year | undefined): Sample["mar"] {
  const perPeriod = (yearly: number): number => ratePerPeriod(yearly, year?.periods ?? 1, settings);
  if (settings.annualMar !== undefined) return perPeriod(settings.annualMar);
  if (!yields) return settings.mar;
  const dates = returns.lastDates ?? returns.times;
  const yearly = yieldsAt(yields, dates);
  const lacking = yearly.findIndex(Number.isNaN);
  if (lacking >= 0) throw noYield(yields, dates[lacking], `asset ${quote(returns.names[0])}`);
  return yearly.map(perPeriod);
}

/** A style index lends its whole history, in periods as long as those of the sample. */
function styleOf(study: Study, index: Cohort, times: Float64Array, aligned: Float64Array): Benchmark {
  const own = study.returnsOf(index);
  const unit = study.isDated && unitOf(times) !== unitOf(own.times) ? unitOf(times) : undefined;
  const [whole] = resampled(
    own,
    study.settings.resample ?? (unit === "intraday" ? undefined : unit),
    study.settings.log,
  ).columns;
  return { whole, aligned, unmatched: [], hasGaps: true };
}

function partnersIn({ partners }: Study, roles: readonly Role[]): Cohort[] {
  return roles.map((role) => partners[role]).filter((partner) => partner !== undefined);
}

/** The partners are the last of the meeting's cohorts, in the order of their roles. */
function complete(study: Study, returns: Cohort, roles: readonly Role[], meeting: Meeting): Sample {
  const { cohorts, common, keptShare, matchedShare } = meeting;
  const series: Partial<Record<Role, Float64Array>> = {};
  for (let i = roles.length - 1, next = cohorts.length; i >= 0; i--)
    if (study.partners[roles[i]]) series[roles[i]] = columnsOn(cohorts[--next], returns.times)[0];
  const year = yearOf(study, returns.times);
  const sample = {
    returns,
    common,
    keptShare,
    matchedShare,
    mar: roles.includes("target") ? (series.target ?? ownTarget(study, returns, year)) : undefined,
    benchmark: series.benchmark,
    styleIndex:
      series.styleIndex && styleOf(study, study.partners.styleIndex as Cohort, returns.times, series.styleIndex),
    year,
    periodsPerYear: study.settings.annualize ? year?.periods : study.settings.periodsPerYear,
  };
  study.check(sample);
  return sample;
}

/** For work that is per asset, with the partners in these roles. */
export function sampleOf(study: Study, cohort: Cohort, roles: readonly Role[]): Sample {
  const meeting = meet(study, [cohort], partnersIn(study, roles));
  return complete(study, meeting.cohorts[0], roles, meeting);
}

/** One dense panel of some cohorts on these dates, with its assets in the order of `names`. */
export function panelOf(study: Study, cohorts: Iterable<Cohort>, names: readonly string[], times: Float64Array): Panel {
  checkPanelSize(names.length, times.length);
  const { data, columns } = newColumns(names.length, times.length);
  const byName = new Map(names.map((name, asset) => [name, columns[asset]]));
  for (const cohort of cohorts)
    for (const [i, column] of columnsOn(cohort, times).entries()) byName.get(cohort.names[i])?.set(column);
  return Panel.of(
    { assets: names.length, periods: times.length, names, times: study.isDated ? times : undefined },
    data,
  );
}

/** For a portfolio: the assets and the target together, over the periods that all of them have. */
export function jointSample(study: Study, cohorts: Cohort[], names: readonly string[]): Sample & { panel: Panel } {
  const meeting = meet(study, cohorts, partnersIn(study, ["target"]));
  const [times, own] = [meeting.common, meeting.cohorts.slice(0, cohorts.length)];
  const panel = panelOf(study, own, names, times);
  const returns = { names: [...names], times, columns: [], isPriced: false, lastDates: lastDatesOf(own, times) };
  return { ...complete(study, returns, ["target"], meeting), panel };
}

/** For each of some resampled periods, the last date on which any of the cohorts has a return. */
export function lastDatesOf(cohorts: Cohort[], periods: Float64Array): Float64Array | undefined {
  if (!cohorts[0].lastDates) return undefined;
  const latest = periods.map(() => -Infinity);
  for (const { times, lastDates = times } of cohorts) {
    const [own] = columnsOn({ times, columns: [lastDates] }, periods);
    for (let i = 0; i < own.length; i++) if (own[i] > latest[i]) latest[i] = own[i];
  }
  return latest;
}
