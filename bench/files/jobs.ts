/** What the contenders compute from a file. */
export const MEASURES = {
  deviation: ["downsideDeviation"],
  prices: ["downsideDeviation"],
  table: ["downsideDeviation", "mean", "volatility", "skewness", "maxDrawdown", "valueAtRisk"],
};

export type Job = keyof typeof MEASURES;
