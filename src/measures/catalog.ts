/** The entries of the catalog by name, for the calls that pick their measures by name. */

import { averageGain, averageLoss, bestReturn, worstReturn } from "./catalog/extremes.js";
import { averageDrawdown, conditionalDrawdown, currentDrawdown, longestDrawdown, painIndex } from "./catalog/falls.js";
import { calmarRatio, compoundReturn, martinRatio, maxDrawdown, totalReturn, ulcerIndex } from "./catalog/growth.js";
import { excessKurtosis, jarqueBera, sharpeRatio, skewness, volatility } from "./catalog/moments.js";
import {
  alpha,
  beta,
  correlation,
  downCapture,
  downsideBeta,
  informationRatio,
  rSquared,
  trackingError,
  treynorRatio,
  upCapture,
} from "./catalog/relative.js";
import {
  downsideDeviation,
  downsideFrequency,
  downsidePotential,
  downsideVariance,
  kappaRatio,
  lowerPartialMoment,
  omegaRatio,
  semiDeviation,
  semiSD,
  semiVariance,
  sortinoRatio,
  upsideDeviation,
  upsideFrequency,
  upsidePotentialRatio,
} from "./catalog/shortfall.js";
import { expectedShortfall, tailWeight, valueAtRisk } from "./catalog/tail.js";
import { entryOf } from "./define.js";
import type { Measure } from "./measure.js";
import { fromShortfalls } from "./sources/shortfalls.js";

type Defined = typeof import("./catalog/index.js");

/** In the order of a table of all measures. The type check fails here if one is left out. */
export const CATALOG = {
  downsideDeviation,
  downsideVariance,
  downsidePotential,
  downsideFrequency,
  semiDeviation,
  semiSD,
  semiVariance,
  lowerPartialMoment,
  sortinoRatio,
  omegaRatio,
  upsidePotentialRatio,
  kappaRatio,
  upsideDeviation,
  upsideFrequency,
  volatility,
  sharpeRatio,
  totalReturn,
  compoundReturn,
  maxDrawdown,
  ulcerIndex,
  calmarRatio,
  valueAtRisk,
  expectedShortfall,
  skewness,
  excessKurtosis,
  jarqueBera,
  tailWeight,
  beta,
  alpha,
  downsideBeta,
  trackingError,
  informationRatio,
  upCapture,
  downCapture,
  bestReturn,
  worstReturn,
  averageGain,
  averageLoss,
  currentDrawdown,
  longestDrawdown,
  averageDrawdown,
  painIndex,
  conditionalDrawdown,
  martinRatio,
  correlation,
  rSquared,
  treynorRatio,
} satisfies Record<keyof Defined, unknown>;

export type MeasureName = keyof typeof CATALOG;

type Entry<Name extends MeasureName> = (typeof CATALOG)[Name];

/** The measures that take a benchmark as their second argument. */
export type RelativeName = {
  [Name in MeasureName]: 3 extends Parameters<Entry<Name>>["length"] ? Name : never;
}[MeasureName];

/** The options of each measure, by its name. */
export type MeasureOptions = {
  [Name in MeasureName]: NonNullable<Parameters<Entry<Name>>[Name extends RelativeName ? 2 : 1]>;
};

/** What a summary can give beside the measures. */
const DESCRIPTIONS: Measure[] = [
  {
    name: "observations",
    meaning: "periods with a return and a target",
    heading: ["n"],
    unit: "count",
    isAlwaysDefined: true,
    options: ["mar", "periodWeights", "fit"],
    reads: () => fromShortfalls(),
    formula({ count: counts, observations }, out, count, { weighted }) {
      for (let i = 0; i < count; i++) out[i] = (weighted ? counts : observations)[i];
    },
  },
  {
    name: "mean",
    meaning: "the mean of those returns, always per period",
    heading: ["mean"],
    unit: "rate",
    options: ["mar", "periodWeights", "fit"],
    reads: () => fromShortfalls("mean"),
    formula({ mean }, out, count) {
      for (let i = 0; i < count; i++) out[i] = mean[i];
    },
  },
];

export type FieldName = "observations" | "mean" | MeasureName;

export const MEASURE_NAMES = /* @__PURE__ */ Object.keys(CATALOG) as MeasureName[];

export const FIELD_NAMES = /* @__PURE__ */ (["observations", "mean"] as FieldName[]).concat(MEASURE_NAMES);

export function measureNamed(name: FieldName): Measure {
  return DESCRIPTIONS.find((each) => each.name === name) ?? entryOf(CATALOG[name as MeasureName]);
}
