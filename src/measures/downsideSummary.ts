import type { Input } from "../data/panel.js";
import { type PerAsset, perAssetFields } from "../data/results.js";
import { arraysPerAsset, byAsset } from "../operation.js";
import { badOption, type Options, readOptions } from "../options.js";
import { readJobOfAny } from "./benchmark.js";
import { FIELD_NAMES, type FieldName, measureNamed } from "./catalog.js";
import { obstacleTo, requirePossible, takesInSummary } from "./compatibility.js";
import { evaluate } from "./evaluate.js";
import { readField } from "./job.js";
import type { Field, MeasureJob } from "./measure.js";
import { checkMeasure } from "./names.js";
import type { AnyMeasureOptions } from "./options.js";

export const SUMMARY_FIELDS = [
  "observations",
  "mean",
  "downsideDeviation",
  "downsideVariance",
  "downsidePotential",
  "downsideFrequency",
  "semiDeviation",
  "semiVariance",
  "sortinoRatio",
  "omegaRatio",
  "upsidePotentialRatio",
] as const;

export type SummaryField = (typeof SUMMARY_FIELDS)[number];

/** The last three are there only with a benchmark. */
export const OVERVIEW_FIELDS = [
  "observations",
  "compoundReturn",
  "volatility",
  "downsideDeviation",
  "sharpeRatio",
  "sortinoRatio",
  "maxDrawdown",
  "valueAtRisk",
  "beta",
  "alpha",
  "downCapture",
] as const;

export type OverviewField = (typeof OVERVIEW_FIELDS)[number];

/** The words that stand for several fields. */
export const MEASURE_SETS = ["overview", "all"] as const;

export type Summary<Value, Name extends FieldName = SummaryField> = Record<Name, Value>;

/** The fields to give. "all" is every one that the other options allow and that needs no `order`, and "overview" the usual ones. */
export type Picked = readonly FieldName[] | "all" | "overview";

export type FieldsOf<Measures> = Measures extends readonly (infer Name extends FieldName)[]
  ? Name
  : Measures extends "all"
    ? FieldName
    : Measures extends "overview"
      ? OverviewField
      : SummaryField;

/** Each option reaches the fields that take it. */
export interface SummaryOptions<Measures extends Picked | undefined = Picked | undefined>
  extends Partial<Omit<AnyMeasureOptions, "potential">> {
  measures?: Measures;
}

const USUAL_OPTIONS = [
  "mar",
  "riskFree",
  "method",
  "periodsPerYear",
  "ddof",
  "periodWeights",
  "fit",
  "styleIndex",
  "missing",
  "measures",
];
const WITH_MEASURES = ["benchmark", "order", "log", "level", "model", "definition", "capture"];

function allowedAmong(fields: readonly FieldName[], options: Options): FieldName[] {
  const has = (option: string): boolean => option !== "order" && options[option] !== undefined;
  return fields.filter((name) => !obstacleTo(measureNamed(name), has));
}

function readFieldNames(options: Options): readonly FieldName[] {
  const { measures = SUMMARY_FIELDS } = options;
  if (measures === "all") return allowedAmong(FIELD_NAMES, options);
  if (measures === "overview") return allowedAmong(OVERVIEW_FIELDS, options);
  if (measures === SUMMARY_FIELDS) return SUMMARY_FIELDS;
  if (!Array.isArray(measures) || measures.length === 0)
    throw badOption("measures", measures, 'an array of the names of measures, "overview" or "all"');
  return [...new Set(measures.map((name) => checkMeasure("measures", name, FIELD_NAMES)))];
}

export function readSummaryField(name: FieldName, options: Options): Field {
  const measure = measureNamed(name);
  requirePossible(measure, options);
  const taken = Object.entries(options).filter(([option]) => takesInSummary(measure, option));
  return readField(measure, Object.fromEntries(taken));
}

/** The options that hold values. A field's variant depends on none of them, but for whether it has weights. */
const SERIES = ["mar", "benchmark", "styleIndex", "periodWeights"];

/** The fields of the latest few summaries, by their options. */
const KNOWN_FIELDS = /* @__PURE__ */ new Map<string, Field[]>();
const MOST_KNOWN = 16;

/** The fields of a summary. It caches them, since an analysis asks for the same ones thousands of times. */
function readSummaryFields(options: Options): Field[] {
  const names = readFieldNames(options);
  let key = names.join();
  for (const option in options) {
    const value = options[option];
    if (value === undefined || option === "measures") continue;
    const isOpaque = SERIES.includes(option) || typeof value === "object";
    key += isOpaque ? ` ${option}` : ` ${option}=${typeof value}:${String(value)}`;
  }
  const fields = KNOWN_FIELDS.get(key) ?? names.map((name) => readSummaryField(name, options));
  if (KNOWN_FIELDS.size > MOST_KNOWN) KNOWN_FIELDS.clear();
  KNOWN_FIELDS.set(key, fields);
  return fields;
}

/**
 * Many measures from shared passes over the data. The default is nine measures of shortfalls, with the count and the
 * mean of the returns that have a target. Each field has the formula and the edge cases of its own function.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE, INVALID_OPTION or MISMATCH for a bad argument.
 * @example downsideSummary([0.1, -0.2, 0.05], { measures: ["maxDrawdown", "volatility"] }).maxDrawdown; // 0.2
 */
export const downsideSummary: <T, const Measures extends Picked | undefined = undefined>(
  returns: Input<T>,
  options?: SummaryOptions<Measures>,
) => Summary<PerAsset<T>, FieldsOf<Measures>> = /* @__PURE__ */ byAsset<MeasureJob>({
  name: "downsideSummary",
  read(table, given) {
    const options = readOptions(
      given,
      Object(given).measures === undefined ? USUAL_OPTIONS : [...USUAL_OPTIONS, ...WITH_MEASURES],
      "downsideSummary",
    );
    return readJobOfAny(table, readSummaryFields(options), options);
  },
  allocate: (table, { fields }) => arraysPerAsset(table, fields.length),
  fill: evaluate,
  cost: ({ fields }) => fields.length,
  readsInPlace: true,
  shape: (table, { fields }, values) =>
    perAssetFields(
      table,
      fields.map(({ measure }) => measure.name),
      values,
    ),
});
