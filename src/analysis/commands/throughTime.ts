/** The commands that give a measure for each asset and date. */
import { countBefore } from "../../data/dates.js";
import { toTable } from "../../data/input.js";
import { Panel } from "../../data/panel.js";
import { invalidOption } from "../../errors.js";
import type { ResultTable } from "../../io/write/resultTable.js";
import { measureNamed } from "../../measures/catalog.js";
import { takes } from "../../measures/compatibility.js";
import type { Measure } from "../../measures/measure.js";
import { asOption, msg } from "../../message.js";
import { calendarOf } from "../../series/calendar.js";
import { periodic as measurePeriods, readPeriodicJob } from "../../windows/periodic.js";
import { readRollingJob, rolling as roll } from "../../windows/rolling.js";
import { breaksExpansion, isModified, SHAPE_FIELDS, warnOfExpansion } from "../messages/cornishFisher.js";
import { TARGET_OPTIONS, warnOfUnused } from "../messages/unusedOptions.js";
import { isRate, isYearly, requirePossibleUnder, rolesFor } from "../options/fields.js";
import { has, pick } from "../options/settings.js";
import type { OptionKey, Settings } from "../options/table.js";
import { OF_MEASURES } from "../options/table.js";
import { captionOf, isAnnualised, tailCaption } from "../output/caption.js";
import { columnsOn, tableOfColumns } from "../samples/columns.js";
import type { Sample } from "../samples/sample.js";
import { datesBetween } from "../schedule/dates.js";
import type { Study } from "../study.js";
import type { Command } from "./command.js";
import { type ByDate, resultByDate, stretchOf } from "./resultByDate.js";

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

/** What a sample adds to the measure's options. `place` puts a series on the dates of the call. */
function optionsFrom(sample: Sample, measure: Measure, place = (series: Float64Array): Float64Array => series): object {
  const { mar, benchmark, periodsPerYear } = sample;
  return {
    mar: mar instanceof Float64Array ? place(mar) : mar,
    benchmark: benchmark && place(benchmark),
    periodsPerYear: takes(measure, "periodsPerYear") ? periodsPerYear : undefined,
  };
}

/** Placeholders for those options, so that the others can be checked before any file is read. */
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

async function resultOf(
  study: Study,
  given: Settings,
  measure: Measure,
  way: Omit<ByDate, "isRate">,
): Promise<ResultTable> {
  warnOfUnused(study, given, [measure], takes);
  const result = await resultByDate(study, { ...way, isRate: isRate(measure) });
  const per = isAnnualised(study) && isYearly(measure) ? ", per year" : ", per period";
  const unit = measure.unit === "total" ? "" : per;
  const target = captionOf(study, measure.aroundMean ? "each window's mean" : "0");
  return {
    ...result,
    caption: [`${measure.name}${unit}.`, target, ...(takes(measure, "level") ? [tailCaption(study)] : [])],
  };
}

export const rollingCommand: Command = (settings, given) => {
  const { measure, options } = measureOf(settings, given);
  const own = { ...options, ...pick(settings, ["window", "skipMissing"]) };
  const { window, minPeriods, skipMissing } = readRollingJob(toTable([]), { ...own, ...standIns(measure) });

  function work(study: Study): Promise<ResultTable> {
    const timeline = timelineFor(study, measure);
    return resultOf(study, given, measure, {
      times: timeline,
      cost: 16,
      async compute(cohort, { run }) {
        const sample = study.sampleOf(cohort, rolesFor(measure, settings));
        const { returns } = sample;
        // A window counts the table's periods, and may still hold enough returns after an asset's last.
        const times = skipMissing ? returns.times : stretchOf(timeline, returns.times, window - minPeriods);
        const table = tableOfColumns({ ...returns, times, columns: columnsOn(returns, times) }, study.isDated);
        const place = (series: Float64Array): Float64Array => columnsOn({ ...returns, columns: [series] }, times)[0];
        return { result: await run(roll, table, { ...own, ...optionsFrom(sample, measure, place) }), times };
      },
    });
  }
  return { compounds: takes(measure, "log"), measures: [measure], work };
};

export const periodicCommand: Command = (settings, given) => {
  const { measure, options } = measureOf(settings, given);
  const { by, minPeriods } = settings;
  readPeriodicJob(toTable(Panel.fromColumns([], { dates: [] })), { ...options, by, ...standIns(measure) });
  const shapeFields = isModified([measure], settings) ? SHAPE_FIELDS : [];

  async function work(study: Study): Promise<ResultTable> {
    const doubtful = new Set<string>();
    const table = await resultOf(study, given, measure, {
      times: calendarOf(timelineFor(study, measure), by ?? "year").times,
      cost: 3,
      calls: 1 + shapeFields.length,
      async compute(cohort, { run }) {
        const sample = study.sampleOf(cohort, rolesFor(measure, settings));
        const inPeriods = (own: object): Promise<Panel> =>
          run(measurePeriods, tableOfColumns(sample.returns, true), { ...own, by });
        const [result, skewness, kurtosis] = await Promise.all([
          inPeriods({ ...options, ...optionsFrom(sample, measure) }),
          ...shapeFields.map((field) => inPeriods({ measure: field, minPeriods })),
        ]);
        for (const [i, value] of skewness?.data.entries() ?? [])
          if (breaksExpansion(value, kurtosis.data[i])) doubtful.add(cohort.names[Math.floor(i / result.periods)]);
        return { result, times: toTable(result).frame.times as Float64Array };
      },
    });
    warnOfExpansion(
      study.messages,
      study.assets.filter((name) => doubtful.has(name)),
    );
    return table;
  }
  return { compounds: takes(measure, "log"), measures: [measure], work };
};
