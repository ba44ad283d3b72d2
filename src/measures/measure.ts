/** What a measure is. The entries in catalog/ are the measures, and every way of computing one reads its entry. */
import type { Target } from "../data/target.js";
import type { Missing } from "../data/types.js";
import type { Bank } from "../kernel/workspace.js";
import type { Options, Range } from "../options.js";
import type { Arithmetic } from "./arithmetic.js";
import type { Model } from "./fitModel.js";
import type { OptionName } from "./options.js";
import type { Weights } from "./periodWeights.js";
import type { Pass } from "./scan.js";
import type { Statistic, Statistics } from "./statistics.js";
import type { Variant } from "./variant.js";

/** Computes a measure for a whole batch into `out`. A call for each asset would cost as much as its sums. */
export type Formula = (
  statistics: Statistics,
  out: Float64Array,
  count: number,
  variant: Variant,
  math: Arithmetic,
) => void;

/** The formula of a measure that the kernel computes whole. */
export function just(statistic: Statistic): Formula {
  return (statistics, out, count) => out.set(statistics[statistic].subarray(0, count));
}

/** Where some statistics come from. */
export interface Source {
  bankOf(field: Field, job: MeasureJob): number;
  /** The passes that leave in that bank what these fields read. */
  passes(fields: Field[], job: MeasureJob, bank: number): Pass[];
  /** What is left to do after them, for a batch of `count` assets. */
  finish?(fields: Field[], job: MeasureJob, banks: readonly Bank[], bank: number, count: number): void;
}

export interface Reading {
  source: Source;
  statistics: Statistic[];
  /** Fills in the statistics that come from the call. `assetOf` gives the asset of a row. */
  supply?(job: MeasureJob, variant: Variant, into: Statistics, count: number, assetOf: (row: number) => number): void;
}

export interface Measure<Name extends string = string, Taken extends OptionName = OptionName> {
  name: Name;
  /** What it is, in a few words. */
  meaning: string;
  /** The lines of its heading in a table. */
  heading: string[];
  /** All but a count are shown as percentages. A rate that is not annualised is per period, and a total covers all periods. */
  unit?: "rate" | "share" | "total" | "count";
  /** The options that it takes, beside `missing`. `styleIndex` goes with `fit`. */
  options: readonly Taken[];
  /** Checks the options that only some measures take. */
  settle?(options: Options): Partial<Variant>;
  reads(variant: Variant): Reading;
  formula: Formula;
  /** The order of the partial moment behind it, or the range that the option `order` may take. The default is 2. */
  order?: number | Range;
  /** The target is always the asset's own mean. */
  aroundMean?: true;
  /** `method` defaults to "subset". */
  subset?: true;
  /** Annualising multiplies it by this power of the periods per year. With 0, the formula annualises. */
  annualPower?: 0 | 0.5 | 1;
  /** It has a value even for an asset with too few observations, or none. */
  isAlwaysDefined?: true;
  /** It depends on the order of the periods. */
  isOrdered?: true;
  /** It has no value without the periods per year. */
  needsYear?: true;
  /** The measure that the option `potential` turns it into. */
  potential?: () => Measure;
}

/** All of an entry but how it is computed. */
export type MeasureTraits = Omit<Measure, "reads" | "formula">;

/** A measure as one call asks for it. */
export interface Field extends Variant, Reading {
  measure: Measure;
}

/** A checked call. */
export interface MeasureJob {
  fields: Field[];
  target: Target;
  missing: Missing;
  model: Model | undefined;
  /** Lined up as a target per period is. */
  benchmark?: Extract<Target, { kind: "perPeriod" }>;
  weights: Weights | undefined;
  /** Where each asset has its own. The fields then have a scale of 1. */
  periodsPerYear: Float64Array | undefined;
  /** As in the table's frame. */
  years?: Float64Array;
}
