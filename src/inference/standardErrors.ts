import { byColumns } from "../data/byColumns.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAssetFields } from "../data/results.js";
import { columnTable } from "../data/shapes.js";
import type { Table } from "../data/table.js";
import { MEAN_TARGET, type Target } from "../data/target.js";
import { sumOf } from "../lists.js";
import { evaluate } from "../measures/evaluate.js";
import { annualise } from "../measures/job.js";
import type { MeasureJob } from "../measures/measure.js";
import { arraysPerAsset, byAsset } from "../operation.js";
import { type ErrorJob, type ErrorMethod, type ErrorOptions, readErrorJob } from "./controls.js";
import { errorMethods, independentError } from "./methods.js";
import { closeSample, type InferenceJob, loadReturns, openStudy } from "./sample.js";

export type StandardErrors<Method extends ErrorMethod, Value> = Record<"estimate" | Method, Value>;

function estimateOfSample({ arrays }: InferenceJob, asset: number, n: number, job: MeasureJob): number {
  const target: Target =
    job.target.kind === "mean"
      ? MEAN_TARGET
      : { kind: "perPeriod", values: arrays.keptTargets.subarray(0, n), hasGaps: false };
  return evaluate(columnTable("series", [arrays.returns.subarray(0, n)]), {
    ...job,
    target,
    periodsPerYear: job.periodsPerYear?.subarray(asset),
  })[0][0];
}

/** The loaded returns from the first up to the last that is not missing. */
function lifeOf({ arrays: { returns } }: InferenceJob, periods: number): [start: number, end: number] {
  let start = 0;
  let end = periods;
  while (start < end && Number.isNaN(returns[start])) start++;
  while (end > start && Number.isNaN(returns[end - 1])) end--;
  return [start, end];
}

/** The estimates, then one array for each method. */
function evaluateErrors(given: Table, job: ErrorJob, [estimates, ...errors]: Float64Array[]): void {
  // This also refuses bad values and applies `missing`, before any slow work starts.
  evaluate(given, job.estimate, [estimates]);
  for (const values of errors) values.fill(Number.NaN);
  const table = byColumns(given);
  const study = openStudy(table, job);
  const needsSample = job.cleanOutliers || job.methods.some((method) => method !== "IFiid");
  for (let asset = 0; asset < estimates.length; asset++) {
    if (Number.isNaN(estimates[asset])) continue;
    const periods = loadReturns(study, table, asset, job);
    const direct = needsSample
      ? undefined
      : independentError(study, study.arrays.targets, ...lifeOf(study, periods), job);
    if (direct !== undefined) {
      errors[0][asset] = direct * job.estimate.fields[0].scale;
      continue;
    }
    const n = closeSample(study, periods, job);
    if (job.cleanOutliers) estimates[asset] = estimateOfSample(study, asset, n, job.estimate);
    if (n < 2) continue;
    const methods = errorMethods(study, n, job);
    for (const [i, method] of job.methods.entries())
      errors[i][asset] = methods[method]() * job.estimate.fields[0].scale;
  }
  for (const values of errors) annualise(job.estimate, job.estimate.fields[0], values);
}

/**
 * A measure with its standard error by each of the chosen methods. The same input always gives the same result. An
 * asset without observations gets NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example
 * standardErrors([0.02, -0.01, 0.03, -0.05, 0.01], { methods: ["IFiid"] }); // { estimate: 0.0228, IFiid: 0.00473 }
 */
export const standardErrors: <T, Method extends ErrorMethod = "IFiid" | "IFcor">(
  returns: Input<T>,
  options?: ErrorOptions<Method>,
) => StandardErrors<Method, PerAsset<T>> = /* @__PURE__ */ byAsset<ErrorJob>({
  name: "standardErrors",
  read: (table, options) => readErrorJob(table, options),
  allocate: (table, { methods }) => arraysPerAsset(table, 1 + methods.length),
  fill: evaluateErrors,
  cost({ methods, replicates }) {
    const costs = {
      IFiid: 40,
      IFcor: 2000,
      IFcorAdapt: 2000,
      IFcorPW: 2000,
      BOOTiid: 2 * replicates,
      BOOTcor: 2 * replicates,
    };
    return sumOf(methods, (method) => costs[method]);
  },
  shape: (table, { methods }, values) => perAssetFields(table, ["estimate", ...methods], values),
});
