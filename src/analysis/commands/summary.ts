import { invalidOption } from "../../errors.js";
/** One row for each asset. */
import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import { type FieldName, measureNamed } from "../../measures/catalog.js";
import { takes, takesInSummary } from "../../measures/compatibility.js";
import { downsideSummary, SUMMARY_FIELDS } from "../../measures/downsideSummary.js";
import type { MeasureTraits } from "../../measures/measure.js";
import type { Wording } from "../../message.js";
import { asOption, msg } from "../../message.js";
import { grouped } from "../../text.js";
import type { Cohort } from "../input/cohort.js";
import { breaksExpansion, isModified, SHAPE_FIELDS, warnOfExpansion } from "../messages/cornishFisher.js";
import { warnOfUnused } from "../messages/unusedOptions.js";
import {
  BENCHMARK_OPTIONS,
  compoundsPerYear,
  fieldColumn,
  obstacleUnder,
  requirePossibleUnder,
  rolesFor,
} from "../options/fields.js";
import { has, pick } from "../options/settings.js";
import type { SummaryName } from "../options/summaryFields.js";
import { fieldNamed, isTimeField, MEASURED_NAMES } from "../options/summaryFields.js";
import type { Settings } from "../options/table.js";
import { OF_MEASURES } from "../options/table.js";
import { captionOf, isAnnualised, tailCaption } from "../output/caption.js";
import { batchesOf, type SampleBatch } from "../samples/batches.js";
import type { Sample } from "../samples/sample.js";
import type { Role } from "../schedule/scheduler.js";
import type { Study } from "../study.js";
import type { Command } from "./command.js";
import { type Engine, withEngine } from "./engine.js";
import { differs, momentColumn, timeFieldsOf } from "./timeFields.js";
import { errorCalls, errorFields } from "./uncertainty.js";

/** Settings that cannot be met together, and why. */
const CONFLICTS: [applies: (settings: Settings) => unknown, message: Wording][] = [
  [
    ({ se, method }) => se && method === "subset",
    msg`${asOption("se")} does not go with the ${asOption("method")} subset: standard errors are those of the full method.`,
  ],
  [
    ({ interval, method }) => interval && method === "subset",
    msg`${asOption("interval")} does not go with the ${asOption("method")} subset: intervals are those of the full method.`,
  ],
  [
    ({ se, interval, ddof }) => (se || interval) && ddof,
    msg`${asOption("se")} and ${asOption("interval")} do not go with a ${asOption("ddof")} of 1: they are those of the divisor n.`,
  ],
  [({ fit, ddof }) => fit && ddof, msg`${asOption("fit")} does not go with a ${asOption("ddof")} of 1.`],
];

/** The fields to give. If none of them uses a given benchmark, the downside beta is added. */
function shownFields(settings: Settings): readonly SummaryName[] {
  const { measures = SUMMARY_FIELDS } = settings;
  if (measures === "all") return MEASURED_NAMES.filter((name) => !obstacleUnder(settings, measureNamed(name)));
  const addsBeta =
    has(settings, ...BENCHMARK_OPTIONS) && !measures.some((name) => takes(fieldNamed(name), "benchmark"));
  return addsBeta ? [...measures, "downsideBeta"] : measures;
}

type Values = Record<string, Float64Array>;

/** Fields that have the same partners come from one sample, and share their passes over it. */
interface Family {
  roles: Role[];
  fields: FieldName[];
}

function familiesOf(study: Study, fields: FieldName[]): Family[] {
  const families = new Map<string, Family>();
  for (const field of fields) {
    // Only a target in a column has a calendar of its own. Any other can go with every field.
    const roles = [
      ...new Set<Role>([
        ...rolesFor(measureNamed(field), study.settings).filter((role) => study.scheduler.partners[role]),
        ...(study.scheduler.partners.target ? [] : ["target" as const]),
      ]),
    ].sort();
    const family = families.get(roles.join()) ?? { roles, fields: [] };
    family.fields.push(field);
    families.set(roles.join(), family);
  }
  return [...families.values()];
}

/** The rows that `minPeriods`, `sort` and `top` leave. NaN comes last either way, and ties keep their order. */
function rowsOf({ settings, messages }: Study, values: Values): number[] {
  const { minPeriods = 0, sort, descending, top } = settings;
  const counts = values.observations;
  const rows = [...counts.keys()].filter((row) => counts[row] >= minPeriods);
  if (minPeriods > 0)
    messages.notes.push(
      `Left out ${grouped(counts.length - rows.length)} of ${grouped(counts.length)} assets for having fewer than ${grouped(minPeriods)} observations.`,
    );
  const keys = values[sort ?? "observations"];
  const byKey = (a: number, b: number): number =>
    +Number.isNaN(keys[a]) - +Number.isNaN(keys[b]) || (descending ? -1 : 1) * (keys[a] - keys[b]) || 0;
  return (sort === undefined ? rows : rows.sort(byKey)).slice(0, top);
}

/** A sample's years where its dates overrule its count of periods, and else NaN. */
function yearsByDates({ scheduler }: Study, { schedule, periodsPerYear = 1 }: Sample): number {
  const years = scheduler.yearsOf(schedule.periods);
  return years === schedule.periods.dates.length / periodsPerYear ? Number.NaN : years;
}

const MOMENTS = ["start", "end"] as const;

function captionsOf(study: Study, measures: MeasureTraits[]): string[] {
  const { interval } = study.settings;
  const totals = measures.some(({ unit }) => unit === "total") ? ", but for total returns and drawdowns" : "";
  const units = isAnnualised(study) ? "Columns marked /year are annualised." : `All figures are per period${totals}.`;
  const tails = measures.some((measure) => takes(measure, "level")) ? [tailCaption(study)] : [];
  return [captionOf(study, "0"), `${units}${interval ? ` Intervals are at ${100 * interval}%.` : ""}`, ...tails];
}

async function summarise(study: Study, shown: readonly SummaryName[], needed: SummaryName[]): Promise<ResultTable> {
  const { assets, isDated, settings } = study;
  const { halfLife, se, interval } = settings;
  const measures = needed.map(fieldNamed);
  const hasErrors = se || interval;
  if (hasErrors || halfLife || measures.some(({ isOrdered }) => isOrdered)) study.requireOrder();
  const common = { ...pick(settings, [...OF_MEASURES, "fit", "log"]), periodWeights: halfLife && { halfLife } };
  const newValues = (): Float64Array => new Float64Array(assets.length);
  const values = Object.fromEntries([...needed, ...MOMENTS].map((field) => [field, newValues()]));
  const errors = errorCalls(study, shown, newValues);
  const families = familiesOf(
    study,
    needed.filter((field): field is FieldName => !isTimeField(field)),
  );
  const positions = new Map(assets.map((name, asset) => [name, asset]));

  function keepTimeFields(cohort: Cohort): void {
    const { start, end, years } = timeFieldsOf(study, cohort, "years" in values);
    for (const name of cohort.names) {
      const row = positions.get(name) as number;
      values.start[row] = start;
      values.end[row] = end;
      if (values.years) values.years[row] = years;
    }
  }

  async function measure(family: Family, { table, sample }: SampleBatch, { run }: Engine): Promise<void> {
    const rows = table.allNames().map((name) => positions.get(name) as number);
    const keep = (found: Values, into: Values): void => {
      for (const [key, all] of Object.entries(into)) {
        const own = found[key];
        for (let i = 0; own && i < rows.length; i++) all[rows[i]] = own[i];
      }
    };
    const { mar, benchmark, styleIndex, periodsPerYear } = sample;
    keep(
      await run(downsideSummary, table, {
        mar,
        benchmark,
        styleIndex,
        periodsPerYear,
        measures: family.fields,
        ...common,
      }),
      values,
    );
    for (const { field, call, optionsFor, parts } of errors)
      if (family.fields.includes(field)) keep(await run(call, table, optionsFor(sample)), parts);
  }

  const costOfErrors = settings.seMethod === "IFiid" && !interval ? 20 : 6000;
  const load = { cost: errors.length > 0 ? costOfErrors : 0, calls: families.length + errors.length };
  await withEngine(study, load, (engine) =>
    engine.eachPiece(async (cohorts) => {
      cohorts.forEach(keepTimeFields);
      for (const family of families) {
        const samples = cohorts.map((cohort) => study.sampleOf(cohort, family.roles));
        const hasGrowth = settings.annualize && family.fields.map(measureNamed).some(compoundsPerYear);
        const batches = batchesOf(samples, isDated, hasGrowth ? (sample) => yearsByDates(study, sample) : undefined);
        await Promise.all(batches.map((batch) => measure(family, batch, engine)));
      }
    }),
  );

  if (isModified(measures, settings))
    warnOfExpansion(
      study.messages,
      assets.filter((_, asset) => breaksExpansion(values.skewness[asset], values.excessKurtosis[asset])),
    );
  const rows = Float64Array.from(rowsOf(study, values));
  const inOrder = (column: ResultColumn): ResultColumn => ({
    ...column,
    values: rows.map((row) => column.values[row]),
  });
  const columnOf = (field: SummaryName): ResultColumn =>
    field === "start" || field === "end"
      ? momentColumn(study, field, values[field])
      : fieldColumn(field, values[field], isAnnualised(study));
  const moments = MOMENTS.map(columnOf).map(inOrder);
  return {
    key: "asset",
    labels: Array.from(rows, (row) => assets[row]),
    columns: [...shown.map(columnOf), ...errors.flatMap((each) => each.columns)].map(inOrder),
    terminalColumns: moments.some(differs) ? moments.filter((_, i) => !shown.includes(MOMENTS[i])) : [],
    caption: captionsOf(study, shown.map(fieldNamed)),
  };
}

export const summaryCommand: Command = (settings, given) => {
  const [, conflict] = CONFLICTS.find(([applies]) => applies(settings)) ?? [];
  if (conflict) throw invalidOption(conflict);
  const shown = shownFields(settings);
  const used = [...new Set([...shown, ...(settings.sort ? [settings.sort] : [])])];
  const measures = used.map(fieldNamed);
  for (const measure of measures) requirePossibleUnder(settings, measure);
  errorFields(settings, shown);
  const needed = new Set<SummaryName>([
    "observations",
    ...used,
    ...(isModified(measures, settings) ? SHAPE_FIELDS : []),
  ]);
  return {
    compounds: measures.some((measure) => takes(measure, "log")),
    measures,
    work(study) {
      warnOfUnused(study, given, measures, takesInSummary);
      return summarise(study, shown, [...needed]);
    },
  };
};
