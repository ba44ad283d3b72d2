/** The public function of each measure. What they compute is declared in catalog.ts. */

import { toTable } from "../data/input.js";
import type { Input } from "../data/panel.js";
import { type PerAsset, perAsset } from "../data/results.js";
import type { Table } from "../data/table.js";
import { readOptions } from "../options.js";
import { MEASURES, type MeasureName, readField } from "./catalog.js";
import { evaluate } from "./evaluate.js";
import { type MeasureJob, readJob } from "./job.js";
import type { MeasureOptions } from "./options.js";

/** A measure's function. The options are required only where one of them is. */
export type MeasureFunction<Name extends MeasureName> = <T>(
  returns: Input<T>,
  ...options: OptionsArgument<MeasureOptions[Name]>
) => PerAsset<T>;

export type OptionsArgument<Options> = Options extends { order: number } ? [options: Options] : [options?: Options];

export function readMeasureJob(name: MeasureName, table: Table, given: unknown): MeasureJob {
  const options = readOptions(given, MEASURES[name].options, name);
  return readJob(table, [readField(name, options)], options);
}

function measure<Name extends MeasureName>(name: Name): MeasureFunction<Name> {
  const compute = (returns: unknown, options?: unknown): unknown => {
    const table = toTable(returns);
    return perAsset(table, evaluate(table, readMeasureJob(name, table, options))[0]);
  };
  return Object.defineProperty(compute, "name", { value: name }) as MeasureFunction<Name>;
}

/**
 * The root of the mean squared shortfall below the target.
 *
 * @example
 * downsideDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const downsideDeviation = /* @__PURE__ */ measure("downsideDeviation");

/**
 * The mean squared shortfall below the target: the square of the downside deviation.
 *
 * @example
 * downsideVariance([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.00052
 */
export const downsideVariance = /* @__PURE__ */ measure("downsideVariance");

/**
 * The mean shortfall below the target, as a positive number.
 *
 * @example
 * downsidePotential([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.012
 */
export const downsidePotential = /* @__PURE__ */ measure("downsidePotential");

/**
 * The share of returns below the target.
 *
 * @example
 * downsideFrequency([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.4
 */
export const downsideFrequency = /* @__PURE__ */ measure("downsideFrequency");

/**
 * The downside deviation below the asset's own mean.
 *
 * @example
 * semiDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const semiDeviation = /* @__PURE__ */ measure("semiDeviation");

/**
 * `semiDeviation` under its other name in R.
 *
 * @example
 * semiSD([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0228
 */
export const semiSD = /* @__PURE__ */ measure("semiSD");

/**
 * The downside variance below the asset's own mean. As in R, it divides by the count of shortfalls by default.
 *
 * @example
 * semiVariance([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0013
 */
export const semiVariance = /* @__PURE__ */ measure("semiVariance");

/**
 * The mean of the shortfalls raised to `order`.
 *
 * @example
 * lowerPartialMoment([0.02, -0.01, 0.03, -0.05, 0.01], { order: 3 }); // 0.0000252
 */
export const lowerPartialMoment = /* @__PURE__ */ measure("lowerPartialMoment");

/**
 * The mean return above the target, per unit of downside deviation.
 *
 * @example
 * sortinoRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01 }); // 0.559
 */
export const sortinoRatio = /* @__PURE__ */ measure("sortinoRatio");

/**
 * The sum of gains above the target over the sum of shortfalls below it.
 *
 * @example
 * omegaRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01 }); // 2.25
 */
export const omegaRatio = /* @__PURE__ */ measure("omegaRatio");

/**
 * The mean gain per unit of downside deviation. As in R, each side divides by its own count by default.
 *
 * @example
 * upsidePotentialRatio([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.555
 */
export const upsidePotentialRatio = /* @__PURE__ */ measure("upsidePotentialRatio");

/**
 * The mean return above the target, over the `order`-th root of the lower partial moment.
 *
 * @example
 * kappaRatio([0.02, -0.01, 0.03, -0.05, 0.01], { mar: -0.01, order: 3 }); // 0.427
 */
export const kappaRatio = /* @__PURE__ */ measure("kappaRatio");

/**
 * The root of the mean squared gain above the target: the mirror of the downside deviation, and R's `UpsideRisk`.
 *
 * @example
 * upsideDeviation([0.02, -0.01, 0.03, -0.05, 0.01]); // 0.0167
 */
export const upsideDeviation = /* @__PURE__ */ measure("upsideDeviation");
