import {
  confidenceInterval,
  downsideSummary,
  drawdowns,
  efficientFrontier,
  optimalPortfolio,
  periodic,
  portfolioDownside,
  portfolioReturns,
  resample,
  returnsFromPrices,
  rolling,
  semiCovariance,
  standardErrors,
  worstDrawdowns,
} from "../index.js";
import { CATALOG } from "../measures/catalog.js";
import { OPERATIONS, type Operation } from "../operation.js";

/** What the pool offers and its workers do, by name. */
export const FUNCTIONS = new Map(
  [
    ...Object.values(CATALOG),
    confidenceInterval,
    downsideSummary,
    drawdowns,
    worstDrawdowns,
    efficientFrontier,
    optimalPortfolio,
    periodic,
    portfolioDownside,
    portfolioReturns,
    resample,
    returnsFromPrices,
    rolling,
    semiCovariance,
    standardErrors,
  ].map((call): [string, Operation] => [call.name, OPERATIONS.get(call) as Operation]),
);
