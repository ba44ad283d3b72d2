/** The options of an analysis. Each is a flag of the command too: `annualMar` is `--annual-mar`. */

import type { ArrowTable } from "../../data/arrow.js";
import type { ForeignFrame } from "../../data/frames.js";
import type { Returns } from "../../data/panel.js";
import type { DateInput } from "../../data/types.js";
import type { Fit } from "../../distributions/fitted.js";
import type { ErrorMethod } from "../../inference/controls.js";
import type { ReadSource } from "../../io/decode/ranges.js";
import type { ReadOptions } from "../../io/options.js";
import type { ReadFiles } from "../../io/sources.js";
import type { MeasureName } from "../../measures/catalog.js";
import type { AnyMeasureOptions } from "../../measures/options.js";
import type { OptimalOptions } from "../../optimiser/problem.js";
import type { Control } from "../../parallel/control.js";
import type { PortfolioReturnsOptions } from "../../portfolio/portfolioReturns.js";
import type { SemiCovarianceOptions } from "../../portfolio/semiCovariance.js";
import type { CalendarUnit } from "../../series/calendar.js";
import type { Compounding } from "../../series/targetFromYield.js";
import type { AnalysisWarning } from "../messages/messages.js";
import type { EVERY, SpanName } from "./spans.js";
import type { SummaryName } from "./summaryFields.js";

/** Files and folders, in Node. "-" is standard input. */
export interface Paths {
  paths: readonly (string | URL)[];
}

export type FileInput = ReadSource | ReadFiles | Paths;

/** Files, or values of any shape in memory. `object` admits rows and columns that are typed by an interface. */
export type AnalysisInput = FileInput | Returns | ArrowTable | ForeignFrame | object;

/** What any command takes, and what `with` can change. */
export interface SharedOptions extends Pick<ReadOptions, "columns" | "gaps" | "totalLoss"> {
  /** The target per period. The default is 0, and "mean" for `semicovariance`. */
  mar?: number | "mean";
  /** The target per year. */
  annualMar?: number;
  /** The column that holds each period's target. */
  marColumn?: string;
  /** Yearly yields with dates, which give the target. */
  yield?: AnalysisInput;
  /** Their column, in `yield` or else in the main input. */
  yieldColumn?: string;
  yieldUnit?: "percent" | "fraction";
  /** How a yearly rate becomes one per period. The default is "simple". */
  compounding?: Compounding;
  /** Annualises with this many periods. */
  periodsPerYear?: number;
  /** Annualises by each asset's own dates. */
  annualize?: boolean;
  /** The first and the last return to use. "2025" and "2025-01" stand for the whole year or month. */
  from?: DateInput;
  to?: DateInput;
  /** Cuts the assets, the portfolio and the partners to the time that all of them cover. */
  commonPeriod?: boolean;
  /** Compounds the returns first. */
  resample?: CalendarUnit;
  /** The returns are logarithmic, or with `prices`, are to be. */
  log?: boolean;
  /** The most threads for large files and long work. The default is one per core. */
  threads?: number;
  /** Turns the first warning into an error with the code WARNING. */
  strict?: boolean;
  /** Hears of each warning as it arises. They are all in `report.warnings` too. */
  onWarning?: (warning: AnalysisWarning) => void;
}

export type SharedCall = SharedOptions & Control;

/** What the commands that give a result for each asset take. */
interface AssetsCall extends SharedCall, PortfolioReturnsOptions {
  /** Adds a portfolio of these weights, as an asset named "Portfolio". */
  weights?: ByName<number, { weight: number }>;
}

/** What the commands that give measures take. */
interface MeasuresCall
  extends AssetsCall,
    Pick<AnyMeasureOptions, "method" | "ddof" | "riskFree" | "level" | "model" | "capture"> {
  /** The benchmark's values. They are prices or percentages where the assets' are. */
  benchmark?: AnalysisInput;
  /** Its column, in `benchmark` or else in the main input. */
  benchmarkColumn?: string;
  /** The benchmark holds prices, whatever the assets do. */
  benchmarkPrices?: boolean;
}

export interface SummaryCall<Field extends SummaryName = SummaryName> extends MeasuresCall {
  /** The fields to give. A benchmark that none of them uses adds `downsideBeta`. */
  measures?: readonly Field[] | "all" | "overview";
  /** Gives each asset a row for each of these spans, which end with the table. One that it does not cover has NaN. */
  last?: readonly SpanName[];
  /** Gives each asset a row for each calendar period in which it has a return. With `last`, the spans end there. */
  every?: (typeof EVERY)[number];
  /** Orders the assets by this field, lowest first unless `descending`. */
  sort?: SummaryName;
  descending?: boolean;
  /** Keeps the first so many assets. */
  top?: number;
  /** Leaves out assets with fewer observations. */
  minPeriods?: number;
  /** Weighs each of an asset's observations half as much as the one so many later. */
  halfLife?: number;
  /** Adds confidence intervals at this level, such as 0.95. */
  interval?: number;
  /** Adds standard errors, by IFiid and IFcor unless `seMethod` picks one method. */
  se?: boolean;
  seMethod?: ErrorMethod;
  fit?: Fit;
  /** With `fit`: the column whose whole history stands in for each asset's. */
  styleColumn?: string;
}

interface WindowCall extends MeasuresCall {
  /** The default is "downsideDeviation". */
  measure?: MeasureName;
  order?: number;
  /** The fewest observations for a value. */
  minPeriods?: number;
}

export interface RollingCall extends WindowCall {
  /** Periods per window, or `Infinity` to expand. It is required. */
  window?: number;
  /** Counts each asset's own observations, and not the periods of the table. */
  skipMissing?: boolean;
}

/** `window` and `measure` are those that the rolling chart starts with. */
export interface PageCall extends Omit<SummaryCall, "last" | "every">, Pick<RollingCall, "window" | "measure"> {
  /** The report's heading. */
  title?: string;
}

export interface PeriodicCall extends WindowCall {
  /** The calendar period. It is required. */
  by?: CalendarUnit;
}

export interface DrawdownsCall extends AssetsCall {
  /** Gives each asset's deepest falls, in place of the drawdown of every period. */
  top?: number;
  /** With `top`: adds each fall's `peak`, its `length` in periods, and its `days`. */
  durations?: boolean;
}

export interface SemicovarianceCall extends SharedCall, Pick<SemiCovarianceOptions, "overlap" | "ddof"> {
  halfLife?: number;
}

/** The bounds of an asset or of a group. `group` joins several with "+". */
export interface Bound {
  min?: number;
  max?: number;
  group?: string;
  expected?: number;
}

/** A small table: a file, a record by name, or rows that each name their `asset`. */
export type ByName<Value, Row> = FileInput | { readonly [name: string]: Value } | readonly ({ asset: string } & Row)[];

export interface OptimizeCall
  extends SharedCall,
    Pick<OptimalOptions, "objective" | "minReturn" | "maxRisk" | "riskFree" | "budget" | "maxTurnover" | "maxGross"> {
  /** For each asset that `bounds` leaves open. The defaults are 0 and 1. */
  minWeight?: number;
  maxWeight?: number;
  bounds?: ByName<Bound, Bound>;
  /** The weights that are held now, for `maxTurnover`. */
  current?: ByName<number, { weight: number }>;
  /** Gives so many portfolios, from the least risk to the highest return. */
  frontier?: number;
}

export interface PortfolioCall extends SharedCall {
  /** It is required. */
  weights?: ByName<number, { weight: number }>;
}

/** The options of each command. */
export interface Calls {
  summary: SummaryCall;
  report: PageCall;
  rolling: RollingCall;
  periodic: PeriodicCall;
  drawdowns: DrawdownsCall;
  semicovariance: SemicovarianceCall;
  optimize: OptimizeCall;
  portfolio: PortfolioCall;
}

/** The options of a command that are given here become its defaults. */
export interface AnalysisOptions
  extends Omit<ReadOptions, "onWarning">,
    SummaryCall,
    RollingCall,
    PeriodicCall,
    DrawdownsCall,
    SemicovarianceCall,
    OptimizeCall,
    PortfolioCall,
    Pick<PageCall, "title"> {}
