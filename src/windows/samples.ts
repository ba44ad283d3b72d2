/** A measure of samples over every window. The kernel takes two assets at a time, side by side in each array. */
import { asDoubles, copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { type Target, ZERO_TARGET } from "../data/target.js";
import type { Series } from "../guards.js";
import { TERM_EXCESS, TERM_OBSERVATIONS } from "../kernel/constants.js";
import { openRolling } from "../kernel/rolling.js";
import { rewardOver } from "../measures/rates.js";
import { sampleSeriesOf } from "../measures/sources/samples.js";
import { wantsOf } from "../measures/sources/shortfalls.js";
import type { Statistics } from "../measures/statistics.js";
import { trackFor } from "./againstTarget.js";
import { arithmeticOf } from "./arithmetic.js";
import { Pair } from "./pair.js";
import { Observations } from "./skipMissing.js";
import type { RollingJob } from "./windowJob.js";

/** NaN in the periods that a series lacks, and else 0. */
const gapsOf = (series: Series): Float64Array => asDoubles(series).map((value) => 0 * value);

/** Up to this window, plain sums around one of its values are exact enough. A longer one needs Welford's update. */
const LONGEST_SUMMED = 1024;

/** Gives every period the two values of the first. With `isFilled`, the other periods all agree already. */
function repeatFirstPair(values: Float64Array, isFilled: boolean): void {
  if (isFilled && values[0] === values[2] && values[1] === values[3]) return;
  for (let filled = 2; filled < values.length; filled *= 2) values.copyWithin(filled, 0, filled);
}

function openArrays(job: RollingJob, periods: number, hasMoments: boolean) {
  const wants = wantsOf(job.fields);
  const both = (isNeeded: unknown = true): number => (isNeeded ? 2 * periods : 0);
  const hasTails = wants("quantile", "tailMean");
  const { supply } = job.fields[0];
  return openRolling({
    first: periods,
    second: periods,
    series: periods,
    benchmarks: both(wants("cross")),
    sample: both(),
    beside: both(wants("cross")),
    values: both(),
    observations: both(),
    centre: both(hasMoments),
    seriesMean: both(hasMoments),
    seriesSquares: both(hasMoments),
    cross: both(hasMoments),
    ownSquares: both(wants("ownSquares")),
    growth: both(wants("growth")),
    trough: both(wants("trough")),
    quantile: both(hasTails),
    tailMean: both(hasTails),
    riskFree: both(supply),
    perYear: both(supply),
    track: trackFor(job.window, periods).track,
    heaps: hasTails ? 7 * Math.min(job.window, periods) + 8 : 0,
  });
}

/** With `overResult`, the measure is the reward over the risks that `result` holds, in the periods that have a target. */
export function rollSamples(table: Table, job: RollingJob, result: Float64Array, overResult = false): void {
  const { target, minPeriods, missing, skipMissing } = job;
  const [field] = job.fields;
  const { assets, periods } = table.frame;
  const wants = wantsOf(job.fields);
  const window = Math.min(job.window, periods);
  const hasMoments = wants("squares", "cross", "centre");
  const { kernel, arrays } = openArrays(job, periods, hasMoments);
  const at = Object.fromEntries(Object.entries(arrays).map(([name, { byteOffset }]) => [name, byteOffset])) as Record<
    keyof typeof arrays,
    number
  >;
  const { less, beside } = overResult
    ? { less: target.kind === "perPeriod" ? gapsOf(target.values) : undefined, beside: undefined }
    : sampleSeriesOf(field, job);
  if (beside) copySeries(beside, 0, periods, arrays.benchmarks, 0);
  if ([less, beside].some((series) => series?.some((value) => Math.abs(value ?? 0) > LARGEST_RETURN)))
    throw table.notFinite(0, 0);
  const noise =
    Number.EPSILON * (less ? asDoubles(less).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) : 0);
  const observations = skipMissing ? new Observations(table, less, beside) : undefined;
  const subtracted: Target = less && !skipMissing ? { kind: "perPeriod", values: less, hasGaps: true } : ZERO_TARGET;
  const pair = new Pair(observations ?? table, subtracted, arrays);
  // Without a benchmark, the sample is its own partner.
  const statistics = { ...arrays, squares: arrays.seriesSquares } as Partial<Statistics> as Statistics;
  const partner = beside ? at.beside : at.sample;
  const { log, share = 0 } = field;
  const math = arithmeticOf(kernel);

  function sumTerm(term: number, values: number, into: number): void {
    arrays.track.fill(0);
    kernel.rollTerm(term, 0, values, periods, trackFor(window, periods).ring, at.track, into);
  }

  /** The count, the means, and the squares and products of `other`, which may be the sample itself. */
  function rollMoments(other: number, squares: number): void {
    const { sample, observations, centre, seriesMean, cross } = at;
    if (other === sample && window <= LONGEST_SUMMED)
      kernel.rollSpreads(sample, periods, window, noise, observations, centre, squares);
    else kernel.rollMoments(sample, other, periods, window, noise, observations, centre, seriesMean, squares, cross);
  }

  function rollStatistics(): void {
    if (wants("ownSquares")) rollMoments(at.sample, at.ownSquares);
    if (hasMoments) rollMoments(partner, at.seriesSquares);
    else if (wants("trough"))
      kernel[log ? "rollLogTroughs" : "rollTroughs"](at.sample, periods, window, at.observations, at.values, at.trough);
    else sumTerm(TERM_OBSERVATIONS, at.sample, at.observations);
    if (wants("growth") && !log) kernel.toLogarithms(at.sample, periods);
    if (wants("growth")) sumTerm(TERM_EXCESS, at.sample, at.growth);
    // A lone asset fills both lanes, and the second's result is the one that is kept.
    const lanes = pair.assets[0] === pair.assets[1] ? [8] : [0, 8];
    for (const lane of wants("quantile", "tailMean") ? lanes : []) {
      const means = wants("tailMean") ? at.tailMean + lane : 0;
      kernel.rollTails(at.sample + lane, periods, window, share, at.heaps, at.quantile + lane, means);
    }
  }

  /** Without their gaps, the two assets each have a benchmark of their own. */
  function pairUp(): void {
    for (let lane = 0; observations && lane < 2; lane++)
      arrays.benchmarks.set(observations.besideOf(pair.assets[lane]), lane * periods);
    kernel.pairUp(at.sample, at.benchmarks, at.benchmarks + (observations ? 8 * periods : 0), periods, at.beside);
  }

  const span = missing === "propagate" ? window : 0;
  for (let asset = 0; asset < assets; asset += 2) {
    pair.check(kernel.toExcess(...pair.load(asset, 0, periods), at.series, periods, at.sample));
    if (beside) pairUp();
    rollStatistics();
    field.supply?.(job, field, statistics, 2, (lane) => pair.assets[lane]);
    if (field.supply) for (const supplied of [arrays.riskFree, arrays.perYear]) repeatFirstPair(supplied, asset > 0);
    for (let row = 0; overResult && row < 2 * periods; row++)
      arrays.values[row] = result[pair.assets[row & 1] * periods + (row >> 1)];
    (overResult ? rewardOver : field.measure.formula)(statistics, arrays.values, 2 * periods, field, math);
    kernel.finish(at.values, at.observations, periods, field.scale, minPeriods, span, 0, at.first, at.second);
    pair.store(0, periods, result);
  }
}
