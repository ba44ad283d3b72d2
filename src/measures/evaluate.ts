/** Computes any number of measures for a table, sharing the passes over its data. */

import type { Table } from "../data/table.js";
import { missingValue, readTarget, type Target } from "../data/target.js";
import type { Missing } from "../data/types.js";
import type { Options } from "../options.js";
import { assetFrequencies } from "../series/frequency.js";
import { annualFactor, computeField, type Field, MEASURES, needOf, readMissing } from "./catalog.js";
import { expectSums } from "./expectedSums.js";
import { type Model, modelPasses, readModel } from "./fitModel.js";
import { COMMON_BANK, MEAN_BANK, pass, passesAgainst, passesAroundMean, scanAgainst, TARGET_BANK } from "./passes.js";
import { type Consumer, type Scan, scan } from "./scan.js";

/** A checked call. It is plain data, so it can be sent to a worker. */
export interface MeasureJob {
  fields: Field[];
  target: Target;
  missing: Missing;
  model: Model | undefined;
  /** Whether the count of observations and their mean come before the fields in the result. */
  describes: boolean;
  /** Where each asset has its own. The fields then have a scale of 1. */
  periodsPerYear?: Float64Array;
}

export function readJob(table: Table, fields: Field[], options: Options, describes = false): MeasureJob {
  const fallback = MEASURES[fields[0].measure].aroundMean ? "mean" : 0;
  const target = readTarget(options.mar, table, fallback);
  const [missing, model] = [readMissing(options), readModel(options, table, target)];
  const periodsPerYear = options.periodsPerYear === "auto" ? assetFrequencies(table) : undefined;
  return { fields, target, missing, model, describes, periodsPerYear };
}

/** Scales a field's values, `width` of them for each asset, by that asset's own periods per year. */
export function annualise(
  { periodsPerYear }: MeasureJob,
  { measure }: Field,
  values: Float64Array,
  width = 1,
): Float64Array {
  for (let asset = 0, i = 0; periodsPerYear && i < values.length; asset++) {
    const factor = annualFactor(measure, periodsPerYear[asset]);
    for (const end = i + width; i < end; i++) values[i] *= factor;
  }
  return values;
}

function bankOf(field: Field, target: Target): number {
  return target.kind === "mean" || MEASURES[field.measure].aroundMean ? MEAN_BANK : TARGET_BANK;
}

function dropsPeriods(target: Target): boolean {
  return target.kind === "perPeriod" && target.hasGaps;
}

/** What the fields need from each bank. */
function needsOf({ fields, target }: MeasureJob): number[] {
  const needs = [0, 0];
  for (const field of fields) {
    const bank = bankOf(field, target);
    needs[bank] = Math.max(needs[bank], needOf(field));
  }
  return needs;
}

function scanOf({ fields, target, model, describes }: MeasureJob, needs: number[]): Scan {
  if (model) return { ...scanAgainst(target, modelPasses(model)), series: model.style?.aligned };
  const passes = needs[TARGET_BANK] ? passesAgainst(target, needs[TARGET_BANK], fields[0].order) : [];
  if (needs[MEAN_BANK]) passes.push(...passesAroundMean(needs[MEAN_BANK]));
  if (describes && dropsPeriods(target)) passes.push(pass("meanBesideSeries", COMMON_BANK, true));
  return scanAgainst(target, passes, fields[0].order);
}

export function resultCount({ fields, describes }: MeasureJob): number {
  return fields.length + (describes ? 2 : 0);
}

/** One array for each field, with one value per asset. `watch` sees the sums behind them. */
export function evaluate(table: Table, job: MeasureJob, minPeriods = 1, watch?: Consumer): Float64Array[] {
  const { fields, target, missing, model, describes } = job;
  const needs = needsOf(job);
  const results: Float64Array[] = [];
  while (results.length < resultCount(job)) results.push(new Float64Array(table.frame.assets));
  const firstField = results.length - fields.length;

  scan(table, scanOf(job, needs), (banks, first, assets, periods) => {
    watch?.(banks, first, assets, periods);
    if (model) expectSums(model, banks, assets, needs);
    const { observations } = banks[bankOf(fields[0], target)];
    for (let i = 0; missing === "error" && i < assets; i++) {
      if (observations[i] < periods) throw missingValue(table, first + i, target);
    }
    const least = missing === "propagate" ? Math.max(periods, minPeriods) : minPeriods;
    for (let i = 0; i < fields.length; i++) {
      computeField(fields[i], banks[bankOf(fields[i], target)], least, results[firstField + i], first, assets);
    }
    const means = banks[dropsPeriods(target) ? COMMON_BANK : MEAN_BANK].target;
    for (let i = 0; describes && i < assets; i++) {
      results[0][first + i] = observations[i];
      results[1][first + i] = observations[i] >= least ? means[i] : Number.NaN;
    }
  });
  for (let i = 0; i < fields.length; i++) annualise(job, fields[i], results[firstField + i]);
  return results;
}
