/** The six standard errors of one loaded asset, per period. What several methods share is computed once. */
import { computeField } from "../measures/evaluate.js";
import type { Statistics } from "../measures/statistics.js";
import type { Controls, ErrorJob, ErrorMethod } from "./controls.js";
import { influenceWeights } from "./influence.js";
import { type InferenceJob, quantile } from "./sample.js";

/** The fewest frequencies for a spectral fit: two for each fold of the cross-validation. */
const FEWEST_FREQUENCIES = 10;

function once(compute: () => number): () => number {
  let value: number | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** Fills `influence`, and returns its mean square. */
export function loadInfluence({ kernel, arrays }: InferenceJob, n: number, { measure, estimate }: ErrorJob): number {
  const { byteOffset: excess } = arrays.excess;
  kernel.shortfallMoments(excess, n, arrays.moments.byteOffset);
  const [frequency, potential, variance] = arrays.moments;
  const moments = { frequency, potential, variance, excess: kernel.meanOf(excess, n) };
  const weights = influenceWeights(measure, moments, estimate.target.kind === "mean");
  return kernel.influence(excess, n, ...weights, arrays.influence.byteOffset);
}

/** IFiid for some periods of `returns`. Undefined if they have a gap, because the last bit would depend on where it lies. */
export function independentError(
  { kernel, arrays }: InferenceJob,
  targets: Float64Array,
  start: number,
  end: number,
  job: ErrorJob,
): number | undefined {
  const { moments } = arrays;
  const returns = arrays.returns.byteOffset + 8 * start;
  const excesses = arrays.work.byteOffset;
  const n = end - start;
  const aroundMean = job.estimate.target.kind === "mean";
  if (aroundMean) kernel.centreOf(returns, n, moments.byteOffset);
  const [centre, tolerance] = aroundMean ? moments : [0, 0];
  kernel.excessMoments(returns, targets.byteOffset + 8 * start, n, centre, tolerance, excesses, moments.byteOffset);
  const [frequency, potential, variance, excess, observations] = moments;
  if (observations < n) return undefined;
  const weights = influenceWeights(job.measure, { frequency, potential, variance, excess }, aroundMean);
  return n < 2 ? Number.NaN : Math.sqrt(kernel.influenceVariance(excesses, n, ...weights, moments.byteOffset) / n);
}

function densityAtZero(
  { kernel, arrays }: InferenceJob,
  series: Float64Array,
  n: number,
  meanSquare: number,
  controls: Controls,
): number {
  const { frequencies, frequencyFraction } = controls;
  const available = Math.floor(n / 2) - 1;
  const every = frequencies === "decimate" ? Math.round(1 / frequencyFraction) : 1;
  const count =
    frequencies === "truncate" ? Math.floor(available * frequencyFraction + 1e-9) : Math.ceil(available / every);
  if (count < FEWEST_FREQUENCIES || Number.isNaN(meanSquare)) return Number.NaN;
  kernel.periodogram(series.byteOffset, n, arrays.ordinates.byteOffset);
  return kernel.fitSpectrum(arrays.ordinates.byteOffset, count, every, 1e-24 * meanSquare, arrays.work.byteOffset);
}

function bootstrapError({ kernel, arrays }: InferenceJob, n: number, blockLength: number, job: ErrorJob): number {
  // With a single block, every resample is a rotation of the data and has the same estimate.
  if (blockLength >= n) return Number.NaN;
  const { replicates, seed, estimate } = job;
  const { excess, work, observations, shortfall, squares, gain, estimates } = arrays;
  const aroundMean = estimate.target.kind === "mean";
  const outputs = [shortfall.byteOffset, squares.byteOffset, gain.byteOffset] as const;
  kernel.bootstrap(excess.byteOffset, n, aroundMean, blockLength, replicates, seed, work.byteOffset, ...outputs);
  for (let i = 0; i < replicates; i++) gain[i] -= shortfall[i];
  const statistics = { observations: observations.fill(n), shortfall, squares, excess: gain } as Statistics;
  computeField({ ...estimate.fields[0], scale: 1 }, statistics, 1, estimates, replicates);

  if (job.measure === "sortinoRatio") {
    // A resample without a shortfall has an infinite ratio, which quantiles survive and a standard deviation does not.
    estimates.sort();
    const spread = (quantile(estimates, 0.8413) - quantile(estimates, 0.1587)) / 2;
    return Number.isFinite(spread) ? spread : Number.NaN;
  }
  const mean = kernel.meanOf(estimates.byteOffset, replicates);
  let spread = 0;
  for (let i = 0; i < replicates; i++) spread += (estimates[i] - mean) ** 2;
  return Math.sqrt(spread / (replicates - 1));
}

function defaultBlockLength(n: number): number {
  const nearest = Math.round(Math.cbrt(n));
  return nearest ** 3 >= n ? nearest : nearest + 1;
}

export function errorMethods(study: InferenceJob, n: number, job: ErrorJob): Record<ErrorMethod, () => number> {
  const { kernel } = study;
  const { influence, returns, work } = study.arrays;
  const meanSquare = once(() => loadInfluence(study, n, job));
  const IFcor = once(() => Math.sqrt(densityAtZero(study, influence, n, meanSquare(), job) / n));
  const IFcorPW = once(() => {
    const size = meanSquare();
    const rho = kernel.autocorrelation(influence.byteOffset, n);
    kernel.prewhiten(influence.byteOffset, n, rho, work.byteOffset);
    return Math.sqrt(densityAtZero(study, work, n - 1, size, job) / n) / (1 - rho);
  });
  return {
    IFiid: () => independentError(study, study.arrays.keptTargets, 0, n, job) as number,
    IFcor,
    IFcorPW,
    IFcorAdapt: () => {
      const [low, high] = job.adaptiveRange;
      const weight = (kernel.autocorrelation(returns.byteOffset, n) - low) / (high - low);
      if (weight <= 0) return IFcor();
      return weight >= 1 ? IFcorPW() : (1 - weight) * IFcor() + weight * IFcorPW();
    },
    BOOTiid: () => bootstrapError(study, n, 1, job),
    BOOTcor: () => bootstrapError(study, n, job.blockLength ?? defaultBlockLength(n), job),
  };
}
