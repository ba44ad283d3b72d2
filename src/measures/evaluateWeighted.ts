import { asDoubles } from "../data/series.js";
import type { Table } from "../data/table.js";
import { MEAN_TARGET, missingValue } from "../data/target.js";
import { computeField, type Field, MEASURES, needOf } from "./catalog.js";
import type { MeasureJob } from "./job.js";
import type { Weights } from "./periodWeights.js";
import { type WeightedSums, weightedSums } from "./weightedSums.js";

/** Fills one array for each field, after the count and the mean if the job describes. */
export function evaluateWeighted(table: Table, job: MeasureJob, weights: Weights, results: Float64Array[]): void {
  const { fields, target, missing, describes } = job;
  const isAroundMean = (field: Field): boolean => target.kind === "mean" || MEASURES[field.measure].aroundMean === true;
  const firstField = results.length - fields.length;
  for (const aroundMean of new Set(fields.map(isAroundMean))) {
    const own = fields.filter((field) => isAroundMean(field) === aroundMean);
    const leads = own[0] === fields[0];
    const wanted = {
      need: Math.max(...own.map(needOf)),
      order: own[0].order,
      ddof: own.some(({ ddof }) => ddof),
      mean: describes && leads,
    };
    const sums = weightedSums(table, weights, aroundMean ? MEAN_TARGET : target, wanted);
    const hasGap = (count: number, asset: number): boolean => count < table.lengthOf(asset);
    if (missing === "error" && sums.counts.some(hasGap))
      throw missingValue(table, sums.counts.findIndex(hasGap), target);
    if (wanted.mean) describe(table, job, weights, sums, results);
    // Without any weight, a result is NaN.
    for (let asset = 0; missing === "propagate" && asset < sums.counts.length; asset++)
      if (hasGap(sums.counts[asset], asset)) sums.observations[asset] = 0;
    for (const field of own)
      computeField(field, sums, Number.MIN_VALUE, results[firstField + fields.indexOf(field)], 0, table.frame.assets);
    if (wanted.mean)
      results[1].set(results[1].map((mean, asset) => (sums.observations[asset] > 0 ? mean : Number.NaN)));
  }
}

/** The mean is that of the returns themselves, over the periods that have a target. */
function describe(
  table: Table,
  { target }: MeasureJob,
  weights: Weights,
  sums: WeightedSums,
  [counts, means]: Float64Array[],
): void {
  const gaps = target.kind === "perPeriod" ? asDoubles(target.values).map((value) => 0 * value) : undefined;
  counts.set(sums.counts);
  means.set(
    (gaps ? weightedSums(table, weights, MEAN_TARGET, { need: 0, order: 2, ddof: false, mean: true }, gaps) : sums)
      .means,
  );
}
