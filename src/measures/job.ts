import type { Table } from "../data/table.js";
import { readTarget, type Target } from "../data/target.js";
import type { Missing } from "../data/types.js";
import { DownsideRiskError } from "../errors.js";
import type { Options } from "../options.js";
import { assetFrequencies } from "../series/frequency.js";
import { annualFactor, type Field, MEASURES, readMissing } from "./catalog.js";
import { type Model, readModel } from "./fitModel.js";
import { readWeights, type Weights } from "./periodWeights.js";

/** A checked call. It is plain data, so it can be sent to a worker. */
export interface MeasureJob {
  fields: Field[];
  target: Target;
  missing: Missing;
  model: Model | undefined;
  /** Whether the count of observations and their mean come before the fields in the result. */
  describes: boolean;
  weights?: Weights;
  /** Where each asset has its own. The fields then have a scale of 1. */
  periodsPerYear?: Float64Array;
}

export function readJob(table: Table, fields: Field[], options: Options, describes = false): MeasureJob {
  const fallback = MEASURES[fields[0].measure].aroundMean ? "mean" : 0;
  const target = readTarget(options.mar, table, fallback);
  const [missing, model] = [readMissing(options), readModel(options, table, target)];
  const unfitted = ["periodWeights", "ddof"].find((name) => model && options[name]);
  if (unfitted)
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `\`${unfitted}\` does not go with \`fit\`, because a distribution has no periods. Remove one of them.`,
    );
  const weights = readWeights(options.periodWeights, table);
  const periodsPerYear = options.periodsPerYear === "auto" ? assetFrequencies(table) : undefined;
  return { fields, target, missing, model, describes, weights, periodsPerYear };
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
