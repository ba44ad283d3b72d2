import { countUpTo, DAY, formatTime } from "../data/dates.js";
import { toTable } from "../data/input.js";
import { type Input, Panel } from "../data/panel.js";
import { checkSeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { type DownsideRiskError, invalidValue, mismatch } from "../errors.js";
import { asFlag, msg } from "../message.js";
import { choice, flag, numberIn, POSITIVE, readOptions } from "../options.js";
import { commonFrequency, type PeriodsPerYear } from "./frequency.js";

export const COMPOUNDINGS = ["simple", "geometric"] as const;

export type Compounding = (typeof COMPOUNDINGS)[number];

export interface YieldOptions {
  /** Those of the returns. */
  periodsPerYear: PeriodsPerYear;
  /** "simple" (the default) divides a yearly rate, and "geometric" takes its root. */
  compounding?: Compounding;
  /** The returns are logarithmic, so a geometric rate becomes one too. */
  log?: boolean;
}

export function ratePerPeriod(
  yearly: number,
  periodsPerYear: number,
  { compounding, log }: Partial<YieldOptions>,
): number {
  if (compounding !== "geometric") return yearly / periodsPerYear;
  const logarithm = Math.log1p(yearly) / periodsPerYear;
  const rate = log ? logarithm : Math.expm1(logarithm);
  if (Number.isFinite(rate)) return rate;
  throw invalidValue(`A yearly rate of ${yearly} loses everything or more, so it has no root. Give it as a fraction.`);
}

/** Yearly yields without gaps, oldest first. */
export interface Yields {
  times: Float64Array;
  rates: Float64Array;
  /** How long one is carried forward. */
  lifetime: number;
}

/** A yield lasts for 31 days, or for twice the median spacing if that is longer. */
export function yieldsOf(times: Float64Array, rates: Float64Array): Yields {
  const spacings = times
    .subarray(1)
    .map((time, i) => time - times[i])
    .sort();
  const twiceMedian = spacings[(spacings.length - 1) >> 1] + spacings[spacings.length >> 1];
  return { times, rates, lifetime: Math.max(31 * DAY, twiceMedian || 0) };
}

/** The latest yield on or before each date, or NaN where there is none or it is too old. */
export function yieldsAt({ times, rates, lifetime }: Yields, dates: Float64Array): Float64Array {
  const found = new Float64Array(dates.length);
  let next = 0;
  for (let i = 0; i < dates.length; i++) {
    const date = dates[i];
    if (i === 0 || date <= dates[i - 1]) next = countUpTo(times, date);
    while (next < times.length && times[next] <= date) next++;
    found[i] = next > 0 && date - times[next - 1] <= lifetime ? rates[next - 1] : Number.NaN;
  }
  return found;
}

/** `asset` describes one that has a return on that date. */
export function noYield({ times }: Yields, date: number, asset: string): DownsideRiskError {
  const latest = times[countUpTo(times, date) - 1];
  const problem =
    latest === undefined
      ? "There is no yield on or before"
      : `The latest yield is from ${formatTime(latest)}, too old for`;
  return mismatch(
    msg`${problem} ${formatTime(date)}, where ${asset} has a return. Add yields, or leave out those returns with ${asFlag("from")} and ${asFlag("to")}.`,
  );
}

function readYields(table: Table): Yields {
  if (table.frame.assets !== 1) {
    throw mismatch(`The yields have ${table.frame.assets} columns. Pick one, with panel.select([name]).`);
  }
  const times = table.requireDates("yields");
  const rates = table.copyAssets(0, 1);
  checkSeries(rates, (period) => `the yields, ${table.describePeriod(period)}`);
  const order = times
    .map((_, period) => period)
    .filter((period) => !Number.isNaN(rates[period]))
    .sort((a, b) => times[a] - times[b]);
  return yieldsOf(
    order.map((period) => times[period]),
    order.map((period) => rates[period]),
  );
}

/**
 * A target per period for `mar`, from yearly yields as fractions. Each date of the returns takes the latest yield on or
 * before it.
 * @throws {DownsideRiskError} INVALID_DATES without ascending dates, or INVALID_VALUE or INVALID_OPTION.
 * @example
 * const yields = { date: ["2025-01-30"], bill: [0.06] };
 * targetFromYield(yields, { date: ["2025-01-31"], a: [0.01] }, { periodsPerYear: 12 }).data; // Float64Array [0.005]
 */
export function targetFromYield<Y, T>(yields: Input<Y>, returns: Input<T>, options: YieldOptions): Panel {
  const given = readOptions(options, ["periodsPerYear", "compounding", "log"], "targetFromYield");
  const rules = { compounding: choice("compounding", given.compounding, COMPOUNDINGS), log: flag("log", given.log) };
  const source = toTable(yields);
  const table = toTable(returns);
  const perYear =
    given.periodsPerYear === "auto"
      ? commonFrequency(table)
      : numberIn("periodsPerYear", given.periodsPerYear, POSITIVE);
  const quoted = readYields(source);
  const times = table.requireDates("a target from yields");
  const targets = yieldsAt(quoted, times).map((yearly, period) => {
    if (!Number.isNaN(yearly)) return ratePerPeriod(yearly, perYear, rules);
    for (let asset = 0; asset < table.frame.assets; asset++)
      if (!Number.isNaN(table.valueAt(asset, period))) throw noYield(quoted, times[period], table.describeAsset(asset));
    return Number.NaN;
  });
  return Panel.of({ assets: 1, periods: times.length, names: source.frame.names, times }, targets);
}
