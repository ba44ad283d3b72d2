import { toTable } from "../data/input.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAssetFields } from "../data/results.js";
import type { Table } from "../data/table.js";
import { type Options, readOptions } from "../options.js";
import { type Field, MEASURES, readField } from "./catalog.js";
import { evaluate } from "./evaluate.js";
import { type MeasureJob, readJob } from "./job.js";
import type { SummaryOptions } from "./options.js";

export const SUMMARY_MEASURES = [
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

export const SUMMARY_FIELDS = ["observations", "mean", ...SUMMARY_MEASURES] as const;

export type SummaryField = (typeof SUMMARY_FIELDS)[number];

export type Summary<Value> = Record<SummaryField, Value>;

/** `method` reaches neither the `semi*` fields nor those that default to "subset", so "full" changes nothing. */
export function readSummaryField(
  name: (typeof SUMMARY_MEASURES)[number],
  { method, periodsPerYear, ddof }: Options,
): Field {
  const { options, aroundMean, subset } = MEASURES[name];
  const takesMethod = options.includes("method") && !aroundMean && !subset;
  return readField(name, {
    method: takesMethod ? method : undefined,
    periodsPerYear,
    ddof: options.includes("ddof") ? ddof : undefined,
  });
}

export function readSummaryJob(table: Table, given: unknown): MeasureJob {
  const options = readOptions(given, MEASURES.downsideVariance.options, "downsideSummary");
  return readJob(
    table,
    SUMMARY_MEASURES.map((name) => readSummaryField(name, options)),
    options,
    true,
  );
}

/**
 * Nine measures from shared passes over the data, with the count and the mean of the returns that have a target.
 *
 * @example
 * downsideSummary([0.02, -0.01, 0.03, -0.05, 0.01]).downsideFrequency; // 0.4
 */
export function downsideSummary<T>(returns: Input<T>, options?: SummaryOptions): Summary<PerAsset<T>> {
  const table = toTable(returns);
  return perAssetFields(table, SUMMARY_FIELDS, evaluate(table, readSummaryJob(table, options))) as Summary<PerAsset<T>>;
}
