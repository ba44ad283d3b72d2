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
  const { mar = 0, order, periodsPerYear = 1, missing } = options;
  const method = options.method ?? (name === "semiVariance" || name === "upsidePotentialRatio" ? "subset" : "full");
  const e = excesses(returns, name.startsWith("semi") ? "mean" : mar);
  if (e.length === 0 || (missing === "propagate" && e.length < returns.length)) return Number.NaN;
  const shortfalls = e.filter((x) => x < 0).map((x) => -x);
  const gains = e.filter((x) => x > 0);
  const average = (values) => (values.length === 0 ? 0 : sum(values) / (method === "full" ? e.length : values.length));
  const moment = (power) => average(shortfalls.map((s) => s ** power));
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

export function optionsFor(name, options) {
  return Object.fromEntries(Object.entries(options).filter(([key]) => key === "missing" || TAKES[name].includes(key)));
}

/** A ratio's numerator can cancel, so its error is absolute. */
export const absoluteTolerance = (name) => (name.endsWith("Ratio") ? 1e-12 : 1e-300);
