export { DownsideRiskError, type DownsideRiskErrorCode } from "./errors.js";
export { fitDistribution } from "./fit/fitDistribution.js";
export { standardErrors } from "./inference/standardErrors.js";
export { Panel } from "./input/panel.js";
export { returnsFromPrices } from "./input/returnsFromPrices.js";
export type { Returns, Series } from "./input/types.js";
export { DownsideAccumulator } from "./measures/accumulator.js";
export { downsideSummary } from "./measures/downsideSummary.js";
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
  upsidePotentialRatio,
} from "./measures/measures.js";
export { rolling } from "./measures/rolling.js";
export { portfolioDownside } from "./portfolio/portfolioDownside.js";
export { semiCovariance } from "./portfolio/semiCovariance.js";
