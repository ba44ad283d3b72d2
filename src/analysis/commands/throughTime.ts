/** The commands that give a measure for each asset and date. */

import { countBefore } from "../../data/dates.js";
import { toTable } from "../../data/input.js";
import { Panel } from "../../data/panel.js";
import { invalidOption } from "../../errors.js";
import type { ResultTable } from "../../io/write/resultTable.js";
import { type MeasureName, measureNamed } from "../../measures/catalog.js";
import { takes } from "../../measures/compatibility.js";
import type { Measure } from "../../measures/measure.js";
import { asOption, msg } from "../../message.js";
import { calendarOf } from "../../series/calendar.js";
import { readPeriodicJob } from "../../windows/periodic.js";
import { readRollingJob, rollingCost } from "../../windows/rolling.js";
import { isModified, SHAPE_FIELDS, warnOfExpansion } from "../messages/cornishFisher.js";
import { TARGET_OPTIONS, warnOfUnused } from "../messages/unusedOptions.js";
import { compounds, isRate, isYearly, requirePossibleUnder } from "../options/fields.js";
import { has, pick } from "../options/settings.js";
import { OF_MEASURES, type OptionKey, type Settings } from "../options/table.js";
import { captionOf, isAnnualised, tailCaption } from "../output/caption.js";
import { datesBetween } from "../schedule/dates.js";
import type { Study } from "../study.js";
import type { DatedPart } from "../work/byDate.js";
import { overAssets } from "../work/overAssets.js";
import { PERIODIC, ROLLING } from "../work/throughTime.js";
import type { Command } from "./command.js";
import { resultByDate } from "./resultByDate.js";

const OWN: OptionKey[] = ["order", ...OF_MEASURES];

/** The measure and its options. A default that it does not take is left out, and an option of this call is refused. */
function measureOf(settings: Settings, given: Settings): { measure: Measure; options: object } {
  const measure = measureNamed(settings.measure ?? "downsideDeviation");
  if (measure.aroundMean && has(given, ...TARGET_OPTIONS))
    throw invalidOption(`${measure.name} takes no target: it uses each window's mean.`);
  const refused = OWN.find((name) => has(given, name) && !takes(measure, name));
  if (refused) throw invalidOption(msg`${measure.name} does not take ${asOption(refused)}.`);
  requirePossibleUnder(settings, measure);
  return {
    measure,
    options: pick(settings, [
      "measure",
      "minPeriods",
      ...[...OWN, "log" as const].filter((name) => takes(measure, name)),
    ]),
  };
}

/** Placeholders for the options that each sample adds, so that the others can be checked before any file is read. */
const standIns = (measure: Measure): object => ({
  benchmark: takes(measure, "benchmark") ? [] : undefined,
  periodsPerYear: measure.needsYear && 1,
});

/** The dates of the result. They include a separate benchmark's, since a shared period may end on one of those. */
function timelineFor(study: Study, measure: Measure): Float64Array {
  const { timeline, settings, timeframe } = study;
  const { benchmark } = study.scheduler.partners;
  if (!benchmark?.isPriced || !takes(measure, "benchmark") || !has(settings, "benchmark")) return timeline;
  const times = timeframe.ownPeriods(benchmark).dates;
  const end = times[countBefore(times, timeline[timeline.length - 1])] ?? Infinity;
  return Float64Array.from(new Set([...timeline, ...datesBetween(times, timeline[0], end)])).sort();
}

function resultOf(study: Study, measure: Measure, times: Float64Array, parts: DatedPart[]): ResultTable {
  const result = resultByDate(study, times, parts, isRate(measure));
  const per = isAnnualised(study) && isYearly(measure) ? ", per year" : ", per period";
  const unit = measure.unit === "total" ? "" : per;
  const target = captionOf(study, measure.aroundMean ? "each window's mean" : "0");
  return {
    ...result,
    caption: [`${measure.name}${unit}.`, target, ...(takes(measure, "model") ? [tailCaption(study)] : [])],
  };
}

export const rollingCommand: Command = (settings, given) => {
  const { measure, options } = measureOf(settings, given);
  const own = { ...options, ...pick(settings, ["window", "skipMissing"]) };
  const job = readRollingJob(toTable([]), { ...own, ...standIns(measure) });

  async function work(study: Study): Promise<ResultTable> {
    warnOfUnused(study, given, [measure], takes);
    study.requireOrder();
    const times = timelineFor(study, measure);
    const plan = { measure: measure.name as MeasureName, options: own, times, overhang: job.window - job.minPeriods };
    return resultOf(study, measure, times, await overAssets(study, ROLLING, plan, { cost: 15 + rollingCost(job) }));
  }
  return { compounds: compounds(measure, settings), measures: [measure], takesValuesOnce: true, work };
};

export const periodicCommand: Command = (settings, given) => {
  const { measure, options } = measureOf(settings, given);
  const { by } = settings;
  readPeriodicJob(toTable(Panel.fromColumns([], { dates: [] })), { ...options, by, ...standIns(measure) });

  async function work(study: Study): Promise<ResultTable> {
    warnOfUnused(study, given, [measure], takes);
    study.requireOrder();
    const { times } = calendarOf(timelineFor(study, measure), by ?? "year");
    const steps = isModified([measure], settings) ? 1 + SHAPE_FIELDS.length : 1;
    const plan = { measure: measure.name as MeasureName, options, times };
    const parts = await overAssets(study, PERIODIC, plan, { cost: 15 * steps, steps });
    const doubtful = new Set(parts.flatMap((part) => part.doubtful));
    warnOfExpansion(
      study.messages,
      study.assets.filter((name) => doubtful.has(name)),
    );
    return resultOf(study, measure, times, parts);
  }
  return { compounds: compounds(measure, settings), measures: [measure], takesValuesOnce: true, work };
};
