import { byColumns } from "../data/byColumns.js";
import { readOut } from "../data/out.js";
import { type Input, Panel } from "../data/panel.js";
import { type TimeSeries, timeSeries } from "../data/results.js";
import { LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, ZERO_TARGET } from "../data/target.js";
import { invalidOption } from "../errors.js";
import { readJobOfAny } from "../measures/benchmark.js";
import { downsideDeviation } from "../measures/catalog/shortfall.js";
import type { MeasureName } from "../measures/catalog.js";
import { entryOf } from "../measures/define.js";
import { evaluate } from "../measures/evaluate.js";
import { annualise, fieldOf } from "../measures/job.js";
import { isOfShortfalls } from "../measures/sources/powers.js";
import { sampleSeriesOf } from "../measures/sources/samples.js";
import { targetSeriesOf } from "../measures/sources/shortfalls.js";
import { asOption, msg } from "../message.js";
import { byAsset } from "../operation.js";
import { flag, numberIn, type Options, wholeNumber } from "../options.js";
import { rollAgainstTarget } from "./againstTarget.js";
import { rollAroundMean } from "./aroundMean.js";
import { rollSamples } from "./samples.js";
import { Observations, reopenGaps } from "./skipMissing.js";
import { type RollingJob, readWindowMeasure, type WindowMeasure } from "./windowJob.js";

interface Window {
  /** Periods per window, or `Infinity` to expand from the start. */
  window: number;
  /** A window with fewer observations gives NaN. The default is `window`, or 1 for an expanding one. */
  minPeriods?: number;
  /** The window counts each asset's own observations, and a period without one gives NaN. */
  skipMissing?: boolean;
  /** The array for the result. It must not overlap the input. */
  out?: Float64Array;
}

/** The measures whose window can move a step without being summed again. */
export const ROLLING_MEASURES = [
  "downsideDeviation",
  "downsideVariance",
  "downsidePotential",
  "downsideFrequency",
  "semiDeviation",
  "semiSD",
  "semiVariance",
  "lowerPartialMoment",
  "sortinoRatio",
  "omegaRatio",
  "upsidePotentialRatio",
  "kappaRatio",
  "upsideDeviation",
  "upsideFrequency",
  "volatility",
  "sharpeRatio",
  "totalReturn",
  "compoundReturn",
  "maxDrawdown",
  "calmarRatio",
  "valueAtRisk",
  "expectedShortfall",
  "beta",
  "alpha",
  "correlation",
  "trackingError",
  "informationRatio",
] as const satisfies MeasureName[];

export type RollingMeasure = (typeof ROLLING_MEASURES)[number];

export type RollingOptions = Window & WindowMeasure<RollingMeasure>;

export function readRollingJob(table: Table, given: unknown): RollingJob {
  const { field, options } = readWindowMeasure(given, ["window", "skipMissing", "out"], "rolling", ROLLING_MEASURES);
  if (field.model && field.model !== "historical")
    throw invalidOption(msg`rolling takes only the ${asOption("model")} "historical", not "${field.model}".`);
  const { expected, holds } = wholeNumber(1);
  const window = numberIn("window", options.window, {
    expected: `${expected}, or Infinity`,
    holds: (x) => holds(x) || x === Infinity,
  });
  const finite = window < Infinity ? window : undefined;
  const minPeriods = numberIn("minPeriods", options.minPeriods, wholeNumber(1, finite), finite ?? 1);
  const skipMissing = flag("skipMissing", options.skipMissing);
  if (skipMissing && options.missing === "propagate") {
    throw invalidOption(
      msg`${asOption("skipMissing")} leaves no gap in a window for missing: "propagate" to act on. Remove one of them.`,
    );
  }
  table.requireAligned("rolling windows");
  table.requireAscending("rolling windows");
  return { ...readJobOfAny(table, [field], options), window, minPeriods, skipMissing };
}

function rollingArray(table: Table, options?: unknown): Float64Array {
  const { out, mar, benchmark } = (options ?? {}) as Options;
  const series = [mar, benchmark].map((each) => (each instanceof Panel ? each.data : (Object(each).perAsset ?? each)));
  const inputs = [...table.arrays(), ...series];
  return readOut(out, table.frame.assets * table.frame.periods, inputs, "The rolling result");
}

function rollShortfalls(table: Table, job: RollingJob, result: Float64Array): void {
  const roll = job.target.kind === "mean" ? rollAroundMean : rollAgainstTarget;
  if (exceeds(job.target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const less = targetSeriesOf(job.target);
  if (job.skipMissing) roll(new Observations(table, less), less ? { ...job, target: ZERO_TARGET } : job, result);
  else roll(table, job, result);
}

/** With `riskFree`, the Sortino ratio is a sample's reward over the downside deviation, which rolls on its own. */
function rollReward(table: Table, job: RollingJob, result: Float64Array): void {
  const risk = fieldOf(entryOf(downsideDeviation), { ...job.fields[0], scale: 1 });
  rollShortfalls(table, { ...job, fields: [risk] }, result);
  rollSamples(table, job, result, true);
}

function evaluateRolling(table: Table, job: RollingJob, [result]: Float64Array[]): void {
  // A whole-history pass throws for the first missing value.
  if (job.missing === "error") evaluate(table, job);
  const [field] = job.fields;
  const columns = byColumns(table);
  const isOfSample = !isOfShortfalls(field.source);
  if (isOfSample) rollSamples(columns, job, result);
  else (field.riskFree === undefined ? rollShortfalls : rollReward)(columns, job, result);
  if (job.skipMissing) {
    const { less, beside } = isOfSample ? sampleSeriesOf(field, job) : { less: targetSeriesOf(job.target) };
    reopenGaps(columns, beside ?? less, result);
  }
  annualise(job, job.fields[0], result, table.frame.periods);
}

/** The work for each return, where summing it is 1. */
export const rollingCost = ({ target, fields }: RollingJob): number =>
  target.kind === "mean" || fields[0].model ? 64 : 16;

/**
 * A measure through time: at each period, its value over the window that ends there. A window with fewer than
 * `minPeriods` observations gives NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example rolling([-0.02, 0, 0.01], { window: 2, measure: "downsidePotential" }); // Float64Array [NaN, 0.01, 0]
 */
export const rolling: <T>(returns: Input<T>, options: RollingOptions) => TimeSeries<T> =
  /* @__PURE__ */ byAsset<RollingJob>({
    name: "rolling",
    read: readRollingJob,
    allocate: (table, _job, options) => [rollingArray(table, options)],
    fill: evaluateRolling,
    cost: rollingCost,
    shape: (table, _job, [values]) => timeSeries(table, values),
  });
