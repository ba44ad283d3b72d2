/** One row for each asset, or under `last` and `every`, for each of its spans. */

import { invalidOption } from "../../errors.js";
import type { ResultColumn, ResultTable } from "../../io/write/resultTable.js";
import { sumOf } from "../../lists.js";
import { measureNamed } from "../../measures/catalog.js";
import { takes, takesInSummary } from "../../measures/compatibility.js";
import { SUMMARY_FIELDS } from "../../measures/downsideSummary.js";
import type { MeasureTraits } from "../../measures/measure.js";
import { asOption, msg, type Wording } from "../../message.js";
import { breaksExpansion, isModified, SHAPE_FIELDS, warnOfExpansion } from "../messages/cornishFisher.js";
import { warnOfUnused } from "../messages/unusedOptions.js";
import { BENCHMARK_OPTIONS, compounds, fieldColumn, obstacleUnder, requirePossibleUnder } from "../options/fields.js";
import { has } from "../options/settings.js";
import { fieldNamed, fieldsOfSet, type SummaryName } from "../options/summaryFields.js";
import type { Settings } from "../options/table.js";
import { captionOf, isAnnualised, spansCaption, tailCaption } from "../output/caption.js";
import { endToEnd } from "../samples/columns.js";
import { datesBetween } from "../schedule/dates.js";
import type { Study } from "../study.js";
import { overAssets } from "../work/overAssets.js";
import { familiesOf, keysOf, SUMMARY, type SummaryPlan } from "../work/summary.js";
import type { Command } from "./command.js";
import { rankedRows } from "./ranking.js";
import { differs, momentColumn } from "./timeFields.js";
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
  if (typeof measures === "string")
    return fieldsOfSet(measures).filter((name) => !obstacleUnder(settings, measureNamed(name)));
  const addsBeta =
    has(settings, ...BENCHMARK_OPTIONS) && !measures.some((name) => takes(fieldNamed(name), "benchmark"));
  return addsBeta ? [...measures, "downsideBeta"] : measures;
}

type Values = Record<string, Float64Array>;

const MOMENTS = ["start", "end"] as const;

function captionsOf(study: Study, measures: MeasureTraits[]): string[] {
  const { interval } = study.settings;
  const totals = measures.some(({ unit }) => unit === "total") ? ", but for total returns and drawdowns" : "";
  const units = isAnnualised(study) ? "Columns marked /year are annualised." : `All figures are per period${totals}.`;
  const tails = measures.some((measure) => takes(measure, "model")) ? [tailCaption(study)] : [];
  const intervals = interval ? ` Intervals are at ${100 * interval}%.` : "";
  return [captionOf(study, "0"), ...spansCaption(study), units + intervals, ...tails];
}

/** About how many nanoseconds a summary takes for each value. */
function costOf({ se, seMethod, interval }: Settings, fields: number): number {
  const ofErrors = seMethod === "IFiid" && !interval ? 20 : 6000;
  return 8 + 1.5 * fields + (se || interval ? ofErrors : 0);
}

/** How many times over the rows' spans cover the table. */
function overlapOf({ rowSpans, timeline }: Study): number {
  const covered = sumOf(rowSpans, ({ from, to }) => datesBetween(timeline, from, to).length);
  return Math.max(1, covered / timeline.length || 1);
}

/** The asset of each row, and its values by their keys. */
async function measureAll(study: Study, plan: SummaryPlan): Promise<{ assets: string[]; values: Values }> {
  const steps = familiesOf(study, plan.needed).length + errorCalls(study, plan.shown).length;
  const cost = overlapOf(study) * costOf(study.settings, plan.needed.length);
  const parts = await overAssets(study, SUMMARY, plan, { cost, steps });
  const assets: string[] = [];
  let asset = 0;
  for (const { counts } of parts)
    for (let i = 0; i < counts.length; i++, asset++)
      for (let row = 0; row < counts[i]; row++) assets.push(study.assets[asset]);
  const columns = keysOf(study, plan).map((key, i) => [key, endToEnd(parts.map(({ arrays }) => arrays[i]))]);
  return { assets, values: Object.fromEntries(columns) };
}

/** The columns that say which of an asset's rows each is. */
function keyColumns(study: Study, places: Float64Array): ResultColumn[] {
  const { last, every } = study.settings;
  const column = (key: "date" | "span"): Float64Array => places.map((place) => study.rowSpans[place][key]);
  return [
    ...(every ? [momentColumn(study, "date", column("date"))] : []),
    ...(last ? [{ path: ["span"], heading: ["span"], values: column("span"), texts: last }] : []),
  ];
}

async function summarise(study: Study, plan: SummaryPlan): Promise<ResultTable> {
  const { settings } = study;
  const { shown, needed } = plan;
  const measures = needed.map(fieldNamed);
  const dependsOnOrder = settings.se || settings.interval || settings.halfLife;
  if (dependsOnOrder || measures.some(({ isOrdered }) => isOrdered)) study.requireOrder();
  const { assets, values } = await measureAll(study, plan);
  const errors = errorCalls(study, shown).flatMap(({ parts }) =>
    parts.map(({ key, columnOf }) => columnOf(values[key])),
  );
  if (isModified(measures, settings))
    warnOfExpansion(study.messages, [
      ...new Set(assets.filter((_, row) => breaksExpansion(values.skewness[row], values.excessKurtosis[row]))),
    ]);
  const rows = rankedRows(study, values);
  const inOrder = (column: ResultColumn): ResultColumn =>
    rows ? { ...column, values: new Float64Array(rows).map((row) => column.values[row]) } : column;
  const columnOf = (field: SummaryName): ResultColumn =>
    field === "start" || field === "end"
      ? momentColumn(study, field, values[field])
      : fieldColumn(field, values[field], isAnnualised(study));
  const moments = MOMENTS.map(columnOf).map(inOrder);
  return {
    key: "asset",
    labels: rows?.map((row) => assets[row]) ?? assets,
    columns: [...keyColumns(study, values.place), ...shown.map(columnOf), ...errors].map(inOrder),
    terminalColumns:
      !settings.every && moments.some(differs) ? moments.filter((_, i) => !shown.includes(MOMENTS[i])) : [],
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
    ...MOMENTS,
    ...used,
    ...(isModified(measures, settings) ? SHAPE_FIELDS : []),
  ]);
  return {
    compounds: measures.some((measure) => compounds(measure, settings)),
    measures,
    // Errors and intervals can take minutes, in which the file may be replaced.
    takesValuesOnce: !has(settings, "se", "interval"),
    work(study) {
      warnOfUnused(study, given, measures, takesInSummary);
      return summarise(study, { shown, needed: [...needed] });
    },
  };
};
