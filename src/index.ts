export {
  type AccumulatorOptions,
  type AccumulatorSummaryOptions,
  DownsideAccumulator,
  type MergeableSummary,
} from "./accumulator/accumulator.js";
export type { Stored as StoredAccumulator } from "./accumulator/format.js";
export type { LongOptions } from "./data/long.js";
export { type Input, Panel, type PanelLabels, type PanelSize, type Returns } from "./data/panel.js";
export type { EachAsset, PerAsset, TimeSeries } from "./data/results.js";
export type { Layout } from "./data/table.js";
export type { Mar } from "./data/target.js";
export type { AssetValues, DateInput, Matrix, Method, Missing } from "./data/types.js";
export type { Fit } from "./distributions/fitted.js";
export { DownsideRiskError, type DownsideRiskErrorCode } from "./errors.js";
export type { Series } from "./guards.js";
export { confidenceInterval, type Interval, type IntervalOptions } from "./inference/confidenceInterval.js";
export type { ErrorMethod, ErrorOptions } from "./inference/controls.js";
export type { ErrorMeasure } from "./inference/influence.js";
export { type StandardErrors, standardErrors } from "./inference/standardErrors.js";
export type { BenchmarkFunction } from "./measures/benchmark.js";
export * from "./measures/catalog/index.js";
export type { FieldName, MeasureName, MeasureOptions } from "./measures/catalog.js";
export type { MeasureFunction } from "./measures/define.js";
export {
  downsideSummary,
  type FieldsOf,
  type Picked,
  type Summary,
  type SummaryField,
  type SummaryOptions,
} from "./measures/downsideSummary.js";
export { type FitOptions, type FittedDistribution, fitDistribution } from "./measures/fitDistribution.js";
export type { AnyMeasureOptions, OptionsTaking, TailModel } from "./measures/options.js";
export type { PeriodWeights } from "./measures/periodWeights.js";
export { efficientFrontier, type OptimalPortfolio, optimalPortfolio } from "./optimiser/optimalPortfolio.js";
export type { Constraint, FrontierOptions, OptimalOptions } from "./optimiser/problem.js";
export { type PortfolioDownside, type PortfolioOptions, portfolioDownside } from "./portfolio/portfolioDownside.js";
export { type PortfolioReturnsOptions, portfolioReturns, type Rebalance } from "./portfolio/portfolioReturns.js";
export { type SemiCovariance, type SemiCovarianceOptions, semiCovariance } from "./portfolio/semiCovariance.js";
export type { CalendarUnit } from "./series/calendar.js";
export {
  type Drawdown,
  type DrawdownsOptions,
  drawdowns,
  type WorstDrawdownsOptions,
  worstDrawdowns,
} from "./series/drawdowns.js";
export type { PeriodsPerYear } from "./series/frequency.js";
export type { Gaps } from "./series/priceConverter.js";
export { type ResampleOptions, resample } from "./series/resample.js";
export { type PriceOptions, returnsFromPrices } from "./series/returnsFromPrices.js";
export { type Compounding, targetFromYield, type YieldOptions } from "./series/targetFromYield.js";
export { type PeriodicOptions, periodic } from "./windows/periodic.js";
export { type RollingMeasure, type RollingOptions, rolling } from "./windows/rolling.js";
