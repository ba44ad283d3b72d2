/** One asset at a time in the inference kernel, without its gaps. */
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget } from "../data/target.js";
import { openInference } from "../kernel/inference.js";
import type { ErrorJob } from "./controls.js";

/** The count of moments that the kernel gives for each resample of a studentised bootstrap. */
export const MOMENTS = 7;

export function openStudy(
  { frame: { periods } }: Table,
  { methods, replicates, estimate: { target } }: ErrorJob,
  studentises = false,
) {
  const spectral = methods.some((method) => method.startsWith("IFcor"));
  const resamples = methods.some((method) => method.startsWith("BOOT")) ? replicates : 0;
  const fourierSize = spectral ? 2 ** Math.ceil(Math.log2(1.5 * periods + 2)) : 0;
  const study = openInference({
    returns: periods,
    targets: periods,
    keptTargets: periods,
    excess: 2 * periods,
    influence: periods,
    work: 2 * periods + 32,
    ordinates: periods,
    moments: 26,
    fourier: 5 * fourierSize,
    observations: resamples,
    shortfall: resamples,
    squares: resamples,
    gain: resamples,
    estimates: resamples,
    resampled: studentises ? MOMENTS * resamples : 0,
  });
  study.kernel.prepareFourier(study.arrays.fourier.byteOffset, fourierSize);
  if (target.kind === "perPeriod") copySeries(target.values, 0, periods, study.arrays.targets, 0);
  else study.arrays.targets.fill(fixedTarget(target, 0));
  study.arrays.moments.fill(0);
  return study;
}

export type InferenceJob = ReturnType<typeof openStudy>;

/** Interpolates between order statistics, as R and NumPy do by default. */
export function quantile(sorted: Float64Array, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

function clipOutliers({ kernel, arrays }: InferenceJob, n: number): void {
  const { byteOffset: returns } = arrays.returns;
  const sorted = arrays.work.subarray(0, n);
  sorted.set(arrays.returns.subarray(0, n));
  const median = quantile(sorted.sort(), 0.5);
  for (let t = 0; t < n; t++) sorted[t] = Math.abs(sorted[t] - median);
  const start = 1.4826 * quantile(sorted.sort(), 0.5);
  if (!(start > 0)) return;
  const centre = kernel.robustCentre(returns, n, median, start);
  const scale = kernel.robustScale(returns, n, centre, start);
  kernel.clip(returns, n, centre - 3 * scale, centre + 3 * scale);
}

/** Fills `returns` and `targets`, gaps and all. Returns the count of periods. */
export function loadReturns(
  { arrays }: InferenceJob,
  table: Table,
  asset: number,
  { estimate: { target } }: ErrorJob,
): number {
  const periods = table.lengthOf(asset);
  table.readColumn(asset, 0, periods, arrays.returns, 0);
  if (target.kind === "perAsset") arrays.targets.fill(target.values[asset], 0, periods);
  return periods;
}

/** Closes the gaps in `returns`, and fills `keptTargets` and `excess`. Returns the count of observations. */
export function closeSample(
  study: InferenceJob,
  periods: number,
  { estimate: { target }, cleanOutliers }: ErrorJob,
): number {
  const { kernel, arrays } = study;
  const { returns, targets, keptTargets, excess } = arrays;
  const n = kernel.closeGaps(returns.byteOffset, targets.byteOffset, keptTargets.byteOffset, periods);
  if (cleanOutliers) clipOutliers(study, n);
  kernel.toExcess(returns.byteOffset, keptTargets.byteOffset, target.kind === "mean", n, excess.byteOffset);
  return n;
}
