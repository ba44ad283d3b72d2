/** Slow, obvious twins of the measures, written from docs/definitions.md. */

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const mean = (values) => sum(values) / values.length;
export const observed = (values) => [...values].filter((value) => !Number.isNaN(value));

/** Returns minus targets, without the periods that lack either. */
export function excesses(returns, mar) {
  if (mar !== "mean") return observed(returns.map((r, t) => r - (typeof mar === "number" ? mar : mar[t])));
  const present = observed(returns);
  const centre = mean(present);
  const tolerance = 4 * Number.EPSILON * present.reduce((most, r) => Math.max(most, Math.abs(r)), 0);
  return present.map((r) => (Math.abs(r - centre) <= tolerance ? 0 : r - centre));
}

export function plainMeasure(name, returns, options = {}) {
  const { mar = 0, order, periodsPerYear = 1, ddof = 0, missing } = options;
  const method = options.method ?? (name === "semiVariance" || name === "upsidePotentialRatio" ? "subset" : "full");
  const e = excesses(returns, name.startsWith("semi") ? "mean" : mar);
  if (e.length === 0 || (missing === "propagate" && e.length < returns.length)) return Number.NaN;
  const shortfalls = e.filter((x) => x < 0).map((x) => -x);
  const gains = e.filter((x) => x > 0);
  const average = (values, lost = 0) => {
    const divisor = (method === "full" ? e.length : values.length) - lost;
    if (values.length === 0) return 0;
    return divisor > 0 ? sum(values) / divisor : Number.NaN;
  };
  const moment = (power) =>
    average(
      shortfalls.map((s) => s ** power),
      power === 2 ? ddof : 0,
    );
  const deviation = Math.sqrt(moment(2));
  const meanExcess = mar === "mean" ? 0 : mean(e);
  return {
    downsideDeviation: deviation * Math.sqrt(periodsPerYear),
    semiDeviation: deviation * Math.sqrt(periodsPerYear),
    semiSD: deviation * Math.sqrt(periodsPerYear),
    downsideVariance: moment(2) * periodsPerYear,
    semiVariance: moment(2) * periodsPerYear,
    downsidePotential: moment(1),
    downsideFrequency: shortfalls.length / e.length,
    lowerPartialMoment: moment(order),
    sortinoRatio: (meanExcess / deviation) * Math.sqrt(periodsPerYear),
    kappaRatio: meanExcess / moment(order) ** (1 / order),
    omegaRatio: sum(gains) / sum(shortfalls),
    upsidePotentialRatio: average(gains) / deviation,
  }[name];
}

/** The options that each measure takes, beside `missing`. */
export const TAKES = {
  downsideDeviation: ["mar", "method", "periodsPerYear"],
  downsideVariance: ["mar", "method", "periodsPerYear"],
  downsidePotential: ["mar", "method"],
  downsideFrequency: ["mar"],
  semiDeviation: ["method", "periodsPerYear"],
  semiSD: ["method", "periodsPerYear"],
  semiVariance: ["method", "periodsPerYear"],
  lowerPartialMoment: ["mar", "method", "order"],
  sortinoRatio: ["mar", "method", "periodsPerYear"],
  omegaRatio: ["mar"],
  upsidePotentialRatio: ["mar", "method"],
  kappaRatio: ["mar", "method", "order"],
};

const WITHOUT_SQUARES = ["downsidePotential", "downsideFrequency", "omegaRatio"];

export function optionsFor(name, options) {
  // `ddof` changes the divisor of squares, so it goes only with the order 2.
  const sumsSquares = TAKES[name].includes("order") ? options.order === 2 : !WITHOUT_SQUARES.includes(name);
  const taken = ["missing", ...TAKES[name], ...(sumsSquares ? ["ddof"] : [])];
  return Object.fromEntries(Object.entries(options).filter(([key]) => taken.includes(key)));
}

/** A ratio's numerator can cancel, so its error is absolute. */
export const absoluteTolerance = (name) => (name.endsWith("Ratio") ? 1e-12 : 1e-300);
