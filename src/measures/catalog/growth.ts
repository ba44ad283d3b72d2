/** The measures that compound the returns into a value. */

import { badOption, type Options } from "../../options.js";
import { define, type MeasureFunction } from "../define.js";
import type { Formula } from "../measure.js";
import type { AnyMeasureOptions, OptionsTaking } from "../options.js";
import { readLog, readRates, withYears } from "../rates.js";
import { fromSample } from "../sources/samples.js";
import type { Variant } from "../variant.js";

type YearlyOptions = OptionsTaking<"log"> & Required<Pick<AnyMeasureOptions, "periodsPerYear">>;

/** The options of a ratio that has no value without the periods per year. */
function readYearly(options: Options, measure: string): Partial<Variant> {
  if (options.periodsPerYear === undefined)
    throw badOption("periodsPerYear", undefined, `a number or "auto", for ${measure}`);
  return { ...readLog(options), ...readRates(options) };
}

const compound: Formula = ({ growth, perYear, observations }, out, count, _, math) => {
  for (let i = 0; i < count; i++) out[i] = (growth[i] * perYear[i]) / observations[i];
  math.unlog(out, count, out);
};

const depthOf = (trough: number, log: boolean | undefined): number => (log ? 0 - Math.expm1(trough) : 1 - trough);

/**
 * The return over all periods: `Π (1 + r) − 1`. It is −1 after a return of −100% or less, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example totalReturn([0.1, -0.1]); // -0.01
 */
export const totalReturn = /* @__PURE__ */ define({
  name: "totalReturn",
  meaning: "the return over all periods",
  heading: ["total", "return"],
  unit: "total",
  options: ["log"],
  settle: readLog,
  reads: () => fromSample("growth"),
  formula: ({ growth }, out, count, _, math) => math.unlog(out, count, growth),
});

/**
 * The steady return that gives the same total: `(1 + totalReturn)^(periodsPerYear / n) − 1`. That is the CAGR, or
 * without `periodsPerYear` a return per period. It is −1 after a total loss, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example compoundReturn([0.21, 0]); // 0.1
 */
export const compoundReturn = /* @__PURE__ */ define({
  name: "compoundReturn",
  meaning: "the steady return with that total; per year, the CAGR",
  heading: ["compound", "return"],
  unit: "rate",
  options: ["log", "periodsPerYear"],
  annualPower: 0,
  settle: (options) => ({ ...readLog(options), ...readRates(options) }),
  reads: () => withYears(fromSample("growth")),
  formula: compound,
});

/**
 * The largest fall from a peak, as a positive share: `max(1 − value / peak)`. The starting value is a peak. It is 1
 * after a total loss, and NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example maxDrawdown([0.1, -0.2, 0.05]); // 0.2
 */
export const maxDrawdown = /* @__PURE__ */ define({
  name: "maxDrawdown",
  meaning: "the largest fall from a peak",
  heading: ["maximum", "drawdown"],
  unit: "total",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("trough"),
  formula({ trough }, out, count, { log }) {
    for (let i = 0; i < count; i++) out[i] = depthOf(trough[i], log);
  },
});

/**
 * The root mean square of the drawdowns, as a share: `√(Σ (1 − value / peak)² / n)` (Martin and McCann, 1989). It is
 * NaN without observations.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example ulcerIndex([0.1, -0.2, 0.05]); // 0.148
 */
export const ulcerIndex = /* @__PURE__ */ define({
  name: "ulcerIndex",
  meaning: "the root mean square of the drawdowns",
  heading: ["ulcer", "index"],
  unit: "total",
  options: ["log"],
  isOrdered: true,
  settle: readLog,
  reads: () => fromSample("fallSquares"),
  formula({ fallSquares, observations }, out, count) {
    for (let i = 0; i < count; i++) out[i] = Math.sqrt(fallSquares[i] / observations[i]);
  },
});

/**
 * `compoundReturn / maxDrawdown` (Young, 1991). `periodsPerYear` is required. It is Infinity for a value that rises and
 * never falls, and NaN for one that never moves.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example calmarRatio([0.5, -0.2], { periodsPerYear: 2 }); // 1
 */
export const calmarRatio: MeasureFunction<YearlyOptions> = /* @__PURE__ */ define({
  name: "calmarRatio",
  meaning: "the compound return per year over the maximum drawdown",
  heading: ["Calmar", "ratio"],
  options: ["log", "periodsPerYear"],
  annualPower: 0,
  isOrdered: true,
  needsYear: true,
  settle: (options) => readYearly(options, "calmarRatio"),
  reads: () => withYears(fromSample("growth", "trough")),
  formula(statistics, out, count, variant, math) {
    const { trough } = statistics;
    const { log } = variant;
    compound(statistics, out, count, variant, math);
    for (let i = 0; i < count; i++) out[i] /= depthOf(trough[i], log);
  },
});

/**
 * `compoundReturn / ulcerIndex` (Martin and McCann, 1989). `periodsPerYear` is required. It is Infinity for a value that
 * rises and never falls, and NaN for one that never moves.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example martinRatio([0.5, -0.2], { periodsPerYear: 2 }); // 1.414
 */
export const martinRatio: MeasureFunction<YearlyOptions> = /* @__PURE__ */ define({
  name: "martinRatio",
  meaning: "the compound return per year over the ulcer index",
  heading: ["Martin", "ratio"],
  options: ["log", "periodsPerYear"],
  annualPower: 0,
  isOrdered: true,
  needsYear: true,
  settle: (options) => readYearly(options, "martinRatio"),
  reads: () => withYears(fromSample("growth", "fallSquares")),
  formula(statistics, out, count, variant, math) {
    const { fallSquares, observations } = statistics;
    compound(statistics, out, count, variant, math);
    for (let i = 0; i < count; i++) out[i] /= Math.sqrt(fallSquares[i] / observations[i]);
  },
});
