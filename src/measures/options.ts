/** The options of the measures. Each entry of the catalog names those that it takes. */

import type { Panel } from "../data/panel.js";
import type { Mar } from "../data/target.js";
import type { Method, Missing } from "../data/types.js";
import type { Fit } from "../distributions/fitted.js";
import type { Series } from "../guards.js";
import type { PeriodsPerYear } from "../series/frequency.js";
import type { PeriodWeights } from "./periodWeights.js";

export const TAIL_MODELS = ["historical", "gaussian", "modified"] as const;
export const BETA_DEFINITIONS = ["conditional", "hogan-warren", "estrada"] as const;

export const CAPTURES = ["arithmetic", "geometric"] as const;

export type TailModel = (typeof TAIL_MODELS)[number];

export interface AnyMeasureOptions {
  /** The minimum acceptable return per period. The default is 0. */
  mar?: Mar;
  /** The divisor. The default is "full", but "subset" for `semiVariance` and `upsidePotentialRatio`. */
  method?: Method;
  /** The power that each shortfall is raised to. */
  order: number;
  /** Gives the downside potential instead, as R does. */
  potential?: boolean;
  /** Annualises the result. With "auto", each asset's dates say by how much. `mar` stays per period. */
  periodsPerYear?: PeriodsPerYear;
  /** With 1, the divisor of the squares is one less. The default is 0, but 1 for `volatility` and what is built on it. */
  ddof?: 0 | 1;
  /** Every mean becomes a weighted one: a weight for each period, or { halfLife } in periods. */
  periodWeights?: PeriodWeights;
  /** Takes expectations over a distribution fitted to each asset, in place of means over its observations. */
  fit?: Fit;
  /** With `fit`: an index whose whole history stands in for each asset's, through a regression. */
  styleIndex?: Series | Panel;
  /** The risk-free return, in the units of the result: per year with `periodsPerYear`. The default is the target. */
  riskFree?: number;
  /** The returns are logarithmic. The result is simple all the same. */
  log?: boolean;
  /** The confidence level of a tail measure. The default is 0.95. */
  level?: number;
  /** Where a tail measure takes its distribution from. The default is "historical". */
  model?: TailModel;
  /** Of the downside beta. The default is "conditional": the slope over the periods in which the benchmark falls short. */
  definition?: (typeof BETA_DEFINITIONS)[number];
  /** Of the capture ratios. The default is "arithmetic". Only "geometric" compounds, and uses `periodsPerYear` and `log`. */
  capture?: (typeof CAPTURES)[number];
  /** A series or a one-asset Panel. */
  benchmark: Series | Panel;
  /** What a missing return or target does. The default is "omit". */
  missing?: Missing;
}

export type OptionName = keyof AnyMeasureOptions;

/** The options of a measure whose entry names `Taken`. */
export type OptionsTaking<Taken extends OptionName> = Pick<
  AnyMeasureOptions,
  Taken | "missing" | ("fit" extends Taken ? "styleIndex" : never)
>;

/** The options are required only where one of them is. */
export type OptionsArgument<Options> = Partial<Options> extends Options ? [options?: Options] : [options: Options];
