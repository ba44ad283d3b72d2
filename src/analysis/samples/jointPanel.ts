/** All assets in one panel, for a portfolio or a matrix. */
import type { Panel } from "../../data/panel.js";
import { DownsideRiskError } from "../../errors.js";
import { grouped, quote } from "../../text.js";
import { allTimes, type Cohort, isRunOf } from "../input/cohort.js";
import { describeTime } from "../input/histories.js";
import { resampled } from "../resampled.js";
import { requireOneFrequency } from "../schedule/alignment.js";
import { yearOf } from "../schedule/frequency.js";
import type { Sample, Study } from "../study.js";
import { jointSample, lastDatesOf, ownTarget, panelOf, sampleOf } from "./sample.js";

export interface Together extends Pick<Sample, "mar" | "periodsPerYear"> {
  panel: Panel;
  times: Float64Array;
}

/** Which of the assets and the target lacks the most periods, as a sentence. */
function whoCutsShort(study: Study, cohorts: Cohort[]): string {
  const { timeline, settings, partners } = study;
  let shortest = { name: "", lacks: 0 };
  for (const cohort of [...(partners.target ? [partners.target] : []), ...cohorts]) {
    const { times } = settings.resample ? resampled(study.returnsOf(cohort), settings.resample, settings.log) : cohort;
    const own =
      times.filter((time) => time >= timeline[0]).length -
      +(cohort.isPriced && !settings.resample && times[0] >= timeline[0]);
    if (timeline.length - own > shortest.lacks)
      shortest = {
        name: cohort === partners.target ? "the target" : quote(cohort.names[0]),
        lacks: timeline.length - own,
      };
  }
  return shortest.lacks > 0
    ? ` Most of all, ${shortest.name} cuts them short: it lacks ${grouped(shortest.lacks)}.`
    : "";
}

/** The periods that all assets have. It says how many those are. */
export function completePeriods(study: Study): Together {
  const cohorts = study.cohorts();
  const { panel, mar, periodsPerYear, common: times } = jointSample(study, cohorts, study.assets);
  const cutShort = whoCutsShort(study, cohorts);
  if (times.length === 0)
    throw new DownsideRiskError(
      "MISSING_VALUE",
      `No period has a return of every asset.${cutShort} Leave assets out with --columns, or use --resample.`,
    );
  const span = study.isDated
    ? `, from ${describeTime(times[0], true)} to ${describeTime(times[times.length - 1], true)}`
    : "";
  study.messages.notes.push(
    `Used ${grouped(times.length)} of ${grouped(study.timeline.length)} periods${span}.${cutShort}`,
  );
  return { panel, mar, periodsPerYear, times };
}

/** Whether two returns of one date can cover different days. */
function spansDiffer(study: Study, cohorts: Cohort[]): boolean {
  const { gaps = "bridge", prices, resample } = study.settings;
  const calendars = cohorts.map(({ times }) => times).filter(({ length }) => length > 0);
  const all = allTimes(calendars, study.loaded.main.data.times);
  if (resample && gaps !== "shared" && calendars.some(({ length }) => length < all.length)) return true;
  return Boolean(prices) && gaps === "bridge" && calendars.some((times) => !isRunOf(all, times));
}

/** A target in a column has met each asset on dates of their own, so it comes off the returns. */
function excessOf({ returns, mar }: Sample): Cohort {
  if (!(mar instanceof Float64Array)) return returns;
  return { ...returns, columns: returns.columns.map((column) => column.map((value, i) => value - mar[i])) };
}

/** Each asset on its own dates, for a matrix in which each pair has the periods that both have. */
export function ownPeriods(study: Study): Together {
  const { settings, partners, assets } = study;
  const cohorts = study.cohorts();
  if (!settings.prices)
    requireOneFrequency(
      study,
      cohorts.map((cohort) => study.returnsOf(cohort)),
    );
  if (spansDiffer(study, cohorts))
    study.messages.warn(
      "CALENDARS",
      "The assets have different calendars, so some pairs set returns over different spans of days against each other. --overlap complete lines them up.",
    );
  const samples = cohorts.map((cohort) => sampleOf(study, cohort, partners.target ? ["target"] : []));
  const own = samples.map(excessOf);
  const times = allTimes(
    samples.map(({ common }) => common),
    study.timeline,
  );
  const year = yearOf(study, times);
  const all = { names: [...assets], times, columns: [], isPriced: false, lastDates: lastDatesOf(own, times) };
  const mar = partners.target ? 0 : ownTarget(study, all, year);
  if (!partners.target) study.check({ ...samples[0], returns: all, common: times, year, mar }, true);
  return {
    panel: panelOf(study, own, assets, times),
    times,
    mar,
    periodsPerYear: settings.annualize ? year?.periods : settings.periodsPerYear,
  };
}
