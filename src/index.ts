export { DownsideAccumulator } from "./accumulator/accumulator.js";
export type { Returns } from "./data/panel.js";
export { Panel } from "./data/panel.js";
export { DownsideRiskError, type DownsideRiskErrorCode } from "./errors.js";
export type { Series } from "./guards.js";
export { confidenceInterval } from "./inference/confidenceInterval.js";
export { standardErrors } from "./inference/standardErrors.js";
export { downsideBeta } from "./measures/downsideBeta.js";
export { downsideSummary } from "./measures/downsideSummary.js";
export { fitDistribution } from "./measures/fitDistribution.js";
export {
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
  upsidePotentialRatio,
} from "./measures/measures.js";
export { efficientFrontier, optimalPortfolio } from "./optimiser/optimalPortfolio.js";
export { portfolioDownside } from "./portfolio/portfolioDownside.js";
export { semiCovariance } from "./portfolio/semiCovariance.js";
export { resample } from "./series/resample.js";
export { returnsFromPrices } from "./series/returnsFromPrices.js";
export { targetFromYield } from "./series/targetFromYield.js";
export { periodic } from "./windows/periodic.js";
export { rolling } from "./windows/rolling.js";
