/** Slow, obvious twins of the rest of the risk table, written from docs/definitions.md. */
import { excesses, mean, observed, plainMeasure, sum } from "./measures.js";

/** The options that each measure takes, beside `missing`. */
export const RISK_TAKES = {
  upsideFrequency: ["mar"],
  volatility: ["periodsPerYear", "ddof"],
  sharpeRatio: ["mar", "riskFree", "periodsPerYear", "ddof"],
  totalReturn: ["log"],
  compoundReturn: ["log", "periodsPerYear"],
  maxDrawdown: ["log"],
  ulcerIndex: ["log"],
  calmarRatio: ["log", "periodsPerYear"],
  valueAtRisk: ["level", "model"],
  expectedShortfall: ["level", "model"],
  skewness: [],
  excessKurtosis: [],
  jarqueBera: [],
  tailWeight: [],
  beta: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  alpha: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  downsideBeta: ["benchmark", "mar"],
  trackingError: ["benchmark", "periodsPerYear", "ddof"],
  informationRatio: ["benchmark", "periodsPerYear", "ddof"],
  upCapture: ["benchmark", "capture", "periodsPerYear", "log"],
  downCapture: ["benchmark", "capture", "periodsPerYear", "log"],
  bestReturn: [],
  worstReturn: [],
  averageGain: ["mar"],
  averageLoss: ["mar"],
  currentDrawdown: ["log"],
  longestDrawdown: ["log"],
  averageDrawdown: ["log"],
  painIndex: ["log"],
  conditionalDrawdown: ["log", "level"],
  martinRatio: ["log", "periodsPerYear"],
  correlation: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  rSquared: ["benchmark", "mar", "riskFree", "periodsPerYear"],
  treynorRatio: ["benchmark", "mar", "riskFree", "periodsPerYear"],
};

export const RISK_MEASURES = Object.keys(RISK_TAKES);

const TAKES = { ...RISK_TAKES, sortinoRatio: ["mar", "riskFree", "periodsPerYear"] };

export const takenBy = (name, options) =>
  Object.fromEntries(Object.entries(options).filter(([key]) => key === "missing" || TAKES[name].includes(key)));

/** From published tables of the normal distribution. */
const Z = {
  0.5: 0,
  0.75: -0.6744897501960817,
  0.9: -1.2815515655446004,
  0.95: -1.6448536269514722,
  0.99: -2.3263478740408408,
};
Z[0.25] = -Z[0.75];

export const LEVELS = Object.keys(Z).map(Number);

const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);

/** Distances from the first value make those of a constant series exactly 0. */
function centred(values) {
  const shifted = values.map((value) => value - values[0]);
  const centre = mean(shifted);
  return shifted.map((value) => value - centre);
}

const deviation = (values, ddof) =>
  values.length > ddof ? Math.sqrt(sum(centred(values).map((d) => d * d)) / (values.length - ddof)) : Number.NaN;

const standardised = (values, power) => mean(centred(values).map((d) => d ** power)) / deviation(values, 0) ** power;

function slope(ys, xs) {
  const [dx, dy] = [centred(xs), centred(ys)];
  return sum(dx.map((x, t) => x * dy[t])) / sum(dx.map((x) => x * x));
}

/** `percent` is a whole number, so the position is exact. */
function tailOf(values, percent) {
  const sorted = values.toSorted((a, b) => a - b);
  const [rank, rest] = [Math.floor(((values.length - 1) * percent) / 100), ((values.length - 1) * percent) % 100];
  const quantile = sorted[rank] + (rest ? (rest / 100) * (sorted[rank + 1] - sorted[rank]) : 0);
  return { quantile, lowest: sorted.slice(0, rank + 1) };
}

function tailLosses(r, { level = 0.95, model = "historical" }) {
  const { quantile, lowest } = tailOf(r, Math.round(100 - 100 * level));
  if (model === "historical") return [-quantile, -mean(lowest)];
  const [m, s, z, a] = [mean(r), deviation(r, 0), Z[level], 1 - level];
  if (model === "gaussian" || s === 0) return [-m - s * z, -m + (s * density(z)) / a];
  const [S, K] = [standardised(r, 3), standardised(r, 4) - 3];
  const h = z + ((z ** 2 - 1) * S) / 6 + ((z ** 3 - 3 * z) * K) / 24 - ((2 * z ** 3 - 5 * z) * S ** 2) / 36;
  const bend =
    1 +
    (h ** 3 * S) / 6 +
    ((h ** 6 - 9 * h ** 4 + 9 * h ** 2 + 3) * S ** 2) / 72 +
    ((h ** 4 - 2 * h ** 2 - 1) * K) / 24;
  return [-m - s * h, -m + s * Math.max(-h, (density(h) * bend) / a)];
}

/** The value after each period, and the value over its peak, less 1. */
export function pathOf(returns, log) {
  let [value, peak] = [1, 1];
  const falls = returns.map((r) => {
    if (Number.isNaN(r)) return r;
    value *= log ? Math.exp(r) : Math.max(1 + r, 0);
    peak = Math.max(peak, value);
    return value / peak - 1;
  });
  return { value, falls };
}

/** The drawdowns of each fall, as positive shares. */
function episodesOf(falls) {
  const episodes = [[]];
  for (const fall of falls) {
    if (fall < -1e-12) episodes.at(-1).push(-fall);
    else episodes.push([]);
  }
  return episodes.filter(({ length }) => length > 0);
}

const meanOrZero = (values) => (values.length > 0 ? mean(values) : 0);

export function plainRisk(name, returns, given = {}) {
  const options = takenBy(name, given);
  const { mar = 0, riskFree, benchmark, periodsPerYear: p = 1, ddof = 1, log, missing } = options;
  const isReplaced = riskFree !== undefined && name !== "sortinoRatio";
  const targetAt = (t) => {
    if (isReplaced) return riskFree / p;
    if (mar === "mean") return 0;
    return typeof mar === "number" ? mar : mar[t];
  };
  const periods = [...returns.keys()].filter((t) => !Number.isNaN(returns[t] + targetAt(t) + (benchmark?.[t] ?? 0)));
  if (periods.length === 0 || (missing === "propagate" && periods.length < returns.length)) return Number.NaN;

  const [r, b] = [periods.map((t) => returns[t]), periods.map((t) => benchmark?.[t])];
  const [y, x] = [r, b].map((values) => values.map((value, i) => value - targetAt(periods[i])));
  const active = r.map((value, i) => value - b[i]);
  const where = (values, keep) => values.filter((_, i) => keep(i));
  const growthOf = (values) => pathOf(values, log).value ** (p / values.length) - 1;
  const captured = options.capture === "geometric" ? growthOf : sum;
  const capture = (sign) => captured(where(r, (i) => sign * b[i] > 0)) / captured(where(b, (i) => sign * b[i] > 0));
  const { falls } = pathOf(r, log);
  const ulcer = () => Math.sqrt(mean(falls.map((fall) => fall * fall)));
  const correlation = () => (slope(y, x) * deviation(x, 0)) / deviation(y, 0);
  const beyond = (sign) => observed(excesses(returns, mar)).flatMap((e) => (sign * e > 0 ? sign * e : []));
  const range = (percent) => tailOf(r, 100 - percent).quantile - tailOf(r, percent).quantile;
  const compound = () => pathOf(r, log).value ** (p / r.length) - 1;
  const deepest = () => 0 - pathOf(r, log).falls.reduce((a, c) => Math.min(a, c));
  const isShort = (i) => (mar === "mean" ? excesses(b, "mean") : x)[i] < 0;
  return {
    upsideFrequency: () => observed(excesses(returns, mar)).filter((e) => e > 0).length / r.length,
    volatility: () => deviation(r, ddof) * Math.sqrt(p),
    sharpeRatio: () => (mean(y) / deviation(y, ddof)) * Math.sqrt(p),
    sortinoRatio: () =>
      riskFree === undefined
        ? plainMeasure(name, returns, options)
        : ((mean(r) - riskFree / p) * p) / plainMeasure("downsideDeviation", returns, options),
    totalReturn: () => pathOf(r, log).value - 1,
    compoundReturn: compound,
    maxDrawdown: deepest,
    ulcerIndex: ulcer,
    calmarRatio: () => compound() / deepest(),
    valueAtRisk: () => tailLosses(r, options)[0],
    expectedShortfall: () => tailLosses(r, options)[1],
    skewness: () => standardised(r, 3),
    excessKurtosis: () => standardised(r, 4) - 3,
    jarqueBera: () => (r.length * (standardised(r, 3) ** 2 + (standardised(r, 4) - 3) ** 2 / 4)) / 6,
    tailWeight: () => range(1) / range(25) / (Z[0.99] / Z[0.75]),
    beta: () => slope(y, x),
    alpha: () => (mean(y) - slope(y, x) * mean(x)) * p,
    downsideBeta: () => slope(where(y, isShort), where(x, isShort)),
    trackingError: () => deviation(active, ddof) * Math.sqrt(p),
    informationRatio: () => (mean(active) / deviation(active, ddof)) * Math.sqrt(p),
    upCapture: () => capture(1),
    downCapture: () => capture(-1),
    bestReturn: () => Math.max(...r),
    worstReturn: () => Math.min(...r),
    averageGain: () => meanOrZero(beyond(1)),
    averageLoss: () => meanOrZero(beyond(-1)),
    currentDrawdown: () => 0 - falls.at(-1),
    longestDrawdown: () => Math.max(0, ...episodesOf(falls).map(({ length }) => length)),
    averageDrawdown: () => meanOrZero(episodesOf(falls).map((episode) => Math.max(...episode))),
    painIndex: () => 0 - mean(falls),
    conditionalDrawdown: () => 0 - mean(tailOf(falls, Math.round(100 - 100 * (options.level ?? 0.95))).lowest),
    martinRatio: () => compound() / ulcer(),
    correlation,
    rSquared: () => correlation() ** 2,
    treynorRatio: () => (mean(y) / slope(y, x)) * p,
  }[name]();
}
