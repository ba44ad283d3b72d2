/** The option types of the measures. */

import type { Panel } from "../data/panel.js";
import type { Mar } from "../data/target.js";
import type { Method, Missing } from "../data/types.js";
import type { Fit } from "../distributions/fitted.js";
import type { Series } from "../guards.js";
import type { PeriodsPerYear } from "../series/frequency.js";
import type { PeriodWeights } from "./periodWeights.js";

export interface Weighted {
  /** Every mean becomes a weighted one: a weight for each period, or { halfLife } in periods. */
  periodWeights?: PeriodWeights;
}

export interface WithDdof {
  /** With 1, the divisor of the squares is one less. The default is 0. */
  ddof?: 0 | 1;
}

interface Common extends Weighted {
  /** What a missing return or target does. The default is "omit". */
  missing?: Missing;
  /** Takes expectations over a distribution fitted to each asset, in place of means over its observations. */
  fit?: Fit;
  /** With `fit`: an index whose whole history stands in for each asset's, through a regression. */
  styleIndex?: Series | Panel;
}

interface WithTarget {
  /** The minimum acceptable return per period. The default is 0. */
  mar?: Mar;
}

interface WithMethod {
  /** The divisor. The default is "full", but "subset" for `semiVariance` and `upsidePotentialRatio`. */
  method?: Method;
}

interface Annualised {
  /** Annualises the result. With "auto", each asset's dates say by how much. `mar` stays per period. */
  periodsPerYear?: PeriodsPerYear;
}

interface WithOrder extends WithTarget, WithMethod, Weighted, WithDdof {
  /** The power that each shortfall is raised to. */
  order: number;
  missing?: Missing;
}

export interface SummaryOptions extends Common, WithTarget, WithMethod, Annualised, WithDdof {}

/** The options of each measure, by its name. */
export interface MeasureOptions {
  downsideDeviation: SummaryOptions & {
    /** Gives the downside potential instead, as R does. */
    potential?: boolean;
  };
  downsideVariance: SummaryOptions;
  downsidePotential: Common & WithTarget & WithMethod;
  downsideFrequency: Common & WithTarget;
  semiDeviation: Common & WithMethod & Annualised & WithDdof;
  semiSD: MeasureOptions["semiDeviation"];
  semiVariance: MeasureOptions["semiDeviation"];
  lowerPartialMoment: WithOrder;
  sortinoRatio: SummaryOptions;
  omegaRatio: Common & WithTarget;
  upsidePotentialRatio: Common & WithTarget & WithMethod & WithDdof;
  kappaRatio: WithOrder;
  upsideDeviation: Omit<SummaryOptions, "fit" | "styleIndex">;
}
