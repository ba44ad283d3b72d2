/** All assets in one panel, for a portfolio or a matrix. */

import { formatTime } from "../../data/dates.js";
import type { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import { difference } from "../../kernel/series.js";
import { asFlag, msg } from "../../message.js";
import { grouped, quote } from "../../text.js";
import type { Cohort, Columns } from "../input/cohort.js";
import { columnsOn, panelOf } from "../samples/columns.js";
import { returnsOver } from "../samples/periodReturns.js";
import { type Sample, sampleOf } from "../samples/sample.js";
import { align, requireOneFrequency } from "../schedule/alignment.js";
import { isRunOf, union } from "../schedule/dates.js";
import { jointPeriods } from "../schedule/periods.js";
import type { PeriodTarget } from "../schedule/rateTarget.js";
import type { Study } from "../study.js";

export interface JointPanel extends Pick<Sample, "mar" | "periodsPerYear"> {
  panel: Panel;
  times: Float64Array;
}

/** The assets and the target together, over the periods that all of them have. */
export function alignedPanel(study: Study, cohorts = study.cohorts()): JointPanel {
  const { assets, scheduler, timeframe, settings } = study;
  const { target } = scheduler.partners;
  const alignment = align(timeframe, target ? [...cohorts, target] : cohorts);
  const times = alignment.common;
  const own = alignment.periods.slice(0, cohorts.length);
  const returns = cohorts.map((cohort, i) => returnsOver(cohort, own[i], settings.log));
  const panel = panelOf(returns, assets, times, study.isDated);
  const schedule = scheduler.complete(alignment, jointPeriods(own, times), ["target"], assets[0]);
  const sample = sampleOf(scheduler, schedule, { names: [...assets], times, columns: [] });
  study.diagnostics.check(sample);
  return { panel, times, mar: sample.mar, periodsPerYear: sample.periodsPerYear };
}

/** Which of the assets and the target lacks the most periods, as a sentence. */
function whoCutsShort({ timeline, timeframe, scheduler }: Study, cohorts: Cohort[]): string {
  const { target } = scheduler.partners;
  let shortest = { name: "", lacks: 0 };
  for (const cohort of target ? [target, ...cohorts] : cohorts) {
    const lacks = timeline.length - timeframe.ownPeriods(cohort).dates.length;
    if (lacks > shortest.lacks) shortest = { name: cohort === target ? "the target" : quote(cohort.names[0]), lacks };
  }
  if (shortest.lacks === 0) return "";
  return ` Most of all, ${shortest.name} cuts them short: it lacks ${grouped(shortest.lacks)}.`;
}

/** The panel of the periods that all assets have, with a note on how many those are. */
export function completePeriods(study: Study): JointPanel {
  const cohorts = study.cohorts();
  const joint = alignedPanel(study, cohorts);
  const { times } = joint;
  const cutShort = whoCutsShort(study, cohorts);
  if (times.length === 0)
    throw new DownsideRiskError(
      "MISSING_VALUE",
      msg`No period has a return of every asset.${cutShort} Leave assets out with ${asFlag("columns")}, or use ${asFlag("resample")}.`,
    );
  const span = study.isDated ? `, from ${formatTime(times[0])} to ${formatTime(times[times.length - 1])}` : "";
  study.messages.notes.push(
    `Used ${grouped(times.length)} of ${grouped(study.timeline.length)} periods${span}.${cutShort}`,
  );
  return joint;
}

/** Whether two returns of one date can cover different days. */
function spansDiffer({ settings, timeframe }: Study, cohorts: Cohort[]): boolean {
  const { gaps = "bridge", prices, resample } = settings;
  const calendars = cohorts.map(({ times }) => times).filter(({ length }) => length > 0);
  const all = union(calendars, timeframe.table.times);
  if (resample && gaps !== "shared" && calendars.some(({ length }) => length < all.length)) return true;
  return Boolean(prices) && gaps === "bridge" && calendars.some((times) => !isRunOf(all, times));
}

function lessTarget(returns: Columns, target: PeriodTarget): Columns {
  const series = typeof target === "object" ? target : new Float64Array(returns.times.length).fill(Number(target));
  return { ...returns, columns: returns.columns.map((column) => difference(column, series)) };
}

/** Each asset on its own dates, for a matrix in which each pair has the periods that both have. */
export function pairwisePeriods(study: Study): JointPanel {
  const { settings, scheduler, timeframe, assets } = study;
  const { partners, rateTarget } = scheduler;
  const cohorts = study.cohorts();
  if (!settings.prices) {
    const finest = cohorts.map((cohort) => timeframe.finestPeriods(cohort));
    requireOneFrequency(timeframe, cohorts, finest, settings.resample);
  }
  if (spansDiffer(study, cohorts))
    study.messages.warn(
      "CALENDARS",
      msg`The assets have different calendars, so some pairs set returns over different spans of days against each other. ${asFlag("overlap")} complete lines them up.`,
    );
  const samples = cohorts.map((cohort) => study.sampleOf(cohort, partners.target ? ["target"] : []));
  const schedules = samples.map(({ schedule }) => schedule);
  const times = union(
    schedules.map(({ common }) => common),
    study.timeline,
  );
  const year = timeframe.yearOf(times);
  const periodsPerYear = settings.annualize ? year?.periods : settings.periodsPerYear;
  const jointPanel = (returns: Columns[], mar: PeriodTarget): JointPanel => ({
    panel: panelOf(returns, assets, times, study.isDated),
    times,
    mar,
    periodsPerYear,
  });
  // Where each asset has a target of its own, that comes off its returns.
  if (partners.target)
    return jointPanel(
      samples.map(({ returns, mar }) => lessTarget(returns, mar)),
      0,
    );

  const own = schedules.map(({ periods }) => periods);
  const all = jointPeriods(own, times);
  const mar = rateTarget.over(all, year, assets[0]);
  const schedule = { ...schedules[0], periods: all, common: times, year };
  study.diagnostics.check({ ...samples[0], schedule, returns: { names: [...assets], times, columns: [] }, mar }, true);
  const returns = samples.map((sample) => sample.returns);
  if (own.every((periods) => rateTarget.partPeriodsOf(periods).length === 0)) return jointPanel(returns, mar);
  const excess = returns.map((each, i) => {
    const [yieldDates] = columnsOn({ times, columns: [all.ends] }, each.times);
    return lessTarget(each, rateTarget.over(own[i], year, each.names[0], yieldDates));
  });
  return jointPanel(excess, 0);
}
