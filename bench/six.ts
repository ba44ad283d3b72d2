/** The six measures of the README's table of speed. */
export const SIX = "downsideDeviation,mean,volatility,skewness,maxDrawdown,valueAtRisk";
