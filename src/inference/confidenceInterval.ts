/** A studentised bootstrap: each resample's distance from the estimate counts in units of that resample's own error. */
import { byColumns } from "../data/byColumns.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAssetFields } from "../data/results.js";
import type { Table } from "../data/table.js";
import { evaluate } from "../measures/evaluate.js";
import { annualise } from "../measures/job.js";
import { arraysPerAsset, byAsset } from "../operation.js";
import { numberIn, readOptions } from "../options.js";
import { type ErrorJob, type ErrorOptions, readErrorJob } from "./controls.js";
import { type ErrorMeasure, influenceWeights } from "./influence.js";
import { closeSample, type InferenceJob, loadReturns, MOMENTS, openStudy } from "./sample.js";

export interface IntervalOptions
  extends Pick<ErrorOptions<never>, "measure" | "replicates" | "seed" | "mar" | "periodsPerYear" | "missing"> {
  /** The default is 0.95. */
  level?: number;
  /** Resamples blocks of this many periods, for returns that depend on their past. Without it, draws are independent. */
  blockLength?: number;
}

const INTERVAL_FIELDS = ["estimate", "lower", "upper"] as const;

export type Interval<Value> = Record<(typeof INTERVAL_FIELDS)[number], Value>;

interface IntervalJob extends ErrorJob {
  level: number;
}

/** With fewer shortfalls than this, the interval is the measure's whole range. */
const FEWEST_SHORTFALLS = 5;

/** What is studentised for each measure, and the way back. A variance is nearer to a plain mean than its root is. */
const VARIANCE = {
  statistic: "downsideVariance",
  lowest: 0,
  back: (variance: number): number => Math.sqrt(variance),
} as const;
const SCALES: Record<ErrorMeasure, { statistic: ErrorMeasure; lowest: number; back(value: number): number }> = {
  semiDeviation: VARIANCE,
  semiSD: VARIANCE,
  downsideDeviation: VARIANCE,
  downsideVariance: { statistic: "downsideVariance", lowest: 0, back: Number },
  downsidePotential: { statistic: "downsidePotential", lowest: 0, back: Number },
  sortinoRatio: { statistic: "sortinoRatio", lowest: -Infinity, back: Number },
};

function readIntervalJob(table: Table, given: unknown): IntervalJob {
  const names = ["measure", "level", "replicates", "blockLength", "seed", "mar", "periodsPerYear", "missing"];
  const { level, ...rest } = readOptions(given, names, "confidenceInterval");
  const range = { expected: "above 0 and below 1, such as 0.95", holds: (x: number) => x > 0 && x < 1 };
  const job = readErrorJob(
    table,
    { ...rest, methods: [rest.blockLength === undefined ? "BOOTiid" : "BOOTcor"] },
    "confidenceInterval",
  );
  return { ...job, level: numberIn("level", level, range, 0.95) };
}

/** A statistic and the deviation of its influence series, from the moments at `at`. */
function studentise(
  statistic: ErrorMeasure,
  aroundMean: boolean,
  all: Float64Array,
  at: number,
): { value: number; error: number } {
  const moments = { frequency: all[at], potential: all[at + 1], variance: all[at + 2], excess: all[at + 5] };
  const { potential, variance, excess } = moments;
  const [a, b, c] = influenceWeights(statistic, moments, aroundMean);
  // Wherever there is a shortfall, e is −s.
  const meanSquare =
    a * a * all[at + 4] + 2 * a * (b - c) * all[at + 3] + b * (b - 2 * c) * variance + c * c * all[at + 6];
  const spread = meanSquare - (a * variance + b * potential + c * excess) ** 2;
  const moment = statistic === "downsidePotential" ? potential : variance;
  const value = statistic === "sortinoRatio" ? excess / Math.sqrt(variance) : moment;
  return { value, error: spread > 1e-13 * meanSquare ? Math.sqrt(spread) : 0 };
}

/** The bounds per period, for the loaded sample. */
function boundsOf({ kernel, arrays }: InferenceJob, n: number, job: IntervalJob): number[] {
  const { measure, replicates, seed, level, blockLength = 1 } = job;
  const { statistic, lowest, back } = SCALES[measure];
  const { excess, work, resampled, estimates: distances } = arrays;
  const aroundMean = job.estimate.target.kind === "mean";
  // Scales the returns to about 1, so that their fourth powers cannot underflow.
  let unit = Number.MIN_VALUE;
  for (let t = 0; t < n; t++) unit = Math.max(unit, Math.abs(excess[t]));
  for (let t = 0; t < n; t++) excess[t] /= unit;
  kernel.momentsOf(excess.byteOffset, n, aroundMean, resampled.byteOffset);
  const own = studentise(statistic, aroundMean, resampled, 0);
  const rank = Math.floor(((replicates + 1) * (1 - level)) / 2 + 1e-9);
  const isTooLittle = Math.round(n * resampled[0]) < FEWEST_SHORTFALLS || 2 * blockLength > n || rank < 1;
  if (isTooLittle || !(own.error > 0)) return [lowest, Infinity];

  kernel.bootstrapMoments(
    excess.byteOffset,
    n,
    aroundMean,
    blockLength,
    replicates,
    seed,
    work.byteOffset,
    resampled.byteOffset,
  );
  for (let i = 0; i < replicates; i++) {
    const { value, error } = studentise(statistic, aroundMean, resampled, MOMENTS * i);
    distances[i] = (value - own.value) / error || 0;
  }
  distances.sort();
  const ofMoment = measure === "downsideVariance" ? unit * unit : unit;
  const inUnits = statistic === "sortinoRatio" ? 1 : ofMoment;
  return [distances[replicates - rank], distances[rank - 1]].map(
    (distance) => inUnits * back(Math.max(own.value - distance * own.error, lowest)),
  );
}

function evaluateIntervals(given: Table, job: IntervalJob, [estimates, lower, upper]: Float64Array[]): void {
  // This also refuses bad values and applies `missing`, before any slow work starts.
  evaluate(given, job.estimate, [estimates]);
  const table = byColumns(given);
  const [field] = job.estimate.fields;
  for (const values of [lower, upper]) values.fill(Number.NaN);
  const study = openStudy(table, job, true);
  for (let asset = 0; asset < estimates.length; asset++) {
    if (Number.isNaN(estimates[asset])) continue;
    const n = closeSample(study, loadReturns(study, table, asset, job), job);
    [lower[asset], upper[asset]] = boundsOf(study, n, job).map((bound) => bound * field.scale);
  }
  for (const values of [lower, upper]) annualise(job.estimate, field, values);
}

/**
 * A measure with an interval that holds its true value at the chosen level. The same input always gives the same
 * result. A bound that the data cannot settle is 0 or ±Infinity, and without observations all three are NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example confidenceInterval([0.02, -0.01, 0.03, -0.05, 0.01]); // { estimate: 0.0228, lower: 0, upper: Infinity }
 */
export const confidenceInterval: <T>(returns: Input<T>, options?: IntervalOptions) => Interval<PerAsset<T>> =
  /* @__PURE__ */ byAsset<IntervalJob>({
    name: "confidenceInterval",
    read: readIntervalJob,
    allocate: (table) => arraysPerAsset(table, INTERVAL_FIELDS.length),
    fill: evaluateIntervals,
    cost: ({ replicates }) => 4 * replicates,
    shape: (table, _job, values) => perAssetFields(table, INTERVAL_FIELDS, values),
  });
