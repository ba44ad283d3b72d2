/** Computes any number of measures for a table, sharing the passes over its data. */

import type { Table } from "../data/table.js";
import { missingValue, type Target } from "../data/target.js";
import { computeField, type Field, MEASURES, needOf } from "./catalog.js";
import { evaluateWeighted } from "./evaluateWeighted.js";
import { expectSums } from "./expectedSums.js";
import { modelPasses } from "./fitModel.js";
import { annualise, type MeasureJob } from "./job.js";
import { unmirrored } from "./mirror.js";
import { COMMON_BANK, MEAN_BANK, pass, passesAgainst, passesAroundMean, scanAgainst, TARGET_BANK } from "./passes.js";
import { type Consumer, type Scan, scan } from "./scan.js";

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

/** One array for each field, with one value per asset. */
export function evaluate(givenTable: Table, givenJob: MeasureJob, minPeriods = 1): Float64Array[] {
  const [table, job] = unmirrored(givenTable, givenJob);
  const { fields, target, missing, model, describes, weights } = job;
  const needs = needsOf(job);
  const results: Float64Array[] = [];
  while (results.length < resultCount(job)) results.push(new Float64Array(table.frame.assets));
  const firstField = results.length - fields.length;

  const consume: Consumer = (banks, first, assets, periods) => {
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
  };
  if (weights) evaluateWeighted(table, job, weights, results);
  else scan(table, scanOf(job, needs), consume);
  for (let i = 0; i < fields.length; i++) annualise(job, fields[i], results[firstField + i]);
  return results;
}
