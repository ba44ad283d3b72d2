import { DAY, formatTime } from "../data/dates.js";
import { toTable } from "../data/input.js";
import { type Input, Panel } from "../data/panel.js";
import { checkSeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import { DownsideRiskError } from "../errors.js";
import { choice, numberIn, POSITIVE, readOptions } from "../options.js";
import { commonFrequency, type PeriodsPerYear } from "./frequency.js";

export const COMPOUNDINGS = ["simple", "geometric"] as const;

export type Compounding = (typeof COMPOUNDINGS)[number];

export interface YieldOptions {
  /** Those of the returns. */
  periodsPerYear: PeriodsPerYear;
  /** "simple" (the default) divides a yearly rate, and "geometric" takes its root. */
  compounding?: Compounding;
}

export function ratePerPeriod(yearly: number, periodsPerYear: number, compounding?: Compounding): number {
  if (compounding !== "geometric") return yearly / periodsPerYear;
  if (yearly >= -1) return Math.expm1(Math.log1p(yearly) / periodsPerYear);
  throw new DownsideRiskError(
    "INVALID_VALUE",
    `A yearly rate of ${yearly} loses more than everything, so it has no root. Give it as a fraction.`,
  );
}

interface Quote {
  time: number;
  rate: number;
}

/** The yields that are not missing, oldest first. */
function quotesOf(table: Table): Quote[] {
  if (table.frame.assets !== 1) {
    throw new DownsideRiskError(
      "MISMATCH",
      `The yields have ${table.frame.assets} columns. Pick one, with panel.select([name]).`,
    );
  }
  const times = table.requireDates("yields");
  const rates = table.copyAssets(0, 1);
  checkSeries(rates, (period) => `the yields, ${table.describePeriod(period)}`);
  return Array.from(times, (time, period) => ({ time, rate: rates[period] }))
    .filter(({ rate }) => !Number.isNaN(rate))
    .sort((a, b) => a.time - b.time);
}

/** A yield lasts for 31 days, or for twice the median spacing if that is longer. */
function lifetimeOf(quotes: Quote[]): number {
  const spacings = Float64Array.from(quotes.slice(1), ({ time }, i) => time - quotes[i].time).sort();
  const twiceMedian = spacings[(spacings.length - 1) >> 1] + spacings[spacings.length >> 1];
  return Math.max(31 * DAY, twiceMedian || 0);
}

function latestAt(quotes: Quote[], time: number): Quote | undefined {
  let [low, high] = [0, quotes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (quotes[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return quotes[low - 1];
}

function requireNoReturn(table: Table, period: number, time: number, quote: Quote | undefined): void {
  for (let asset = 0; asset < table.frame.assets; asset++) {
    if (Number.isNaN(table.valueAt(asset, period))) continue;
    const problem = quote
      ? `The latest yield is from ${formatTime(quote.time)}, too old for`
      : "There is no yield on or before";
    throw new DownsideRiskError(
      "MISMATCH",
      `${problem} ${formatTime(time)}, where ${table.describeAsset(asset)} has a return. Add yields, or leave out those returns (--from, --to).`,
    );
  }
}

/**
 * A target per period for `mar`, from yearly yields as fractions. Each date of the returns takes the latest yield on or
 * before it.
 *
 * @example
 * const yields = { date: ["2025-01-30"], bill: [0.06] };
 * targetFromYield(yields, { date: ["2025-01-31"], a: [0.01] }, { periodsPerYear: 12 }).data; // Float64Array [0.005]
 */
export function targetFromYield<Y, T>(yields: Input<Y>, returns: Input<T>, options: YieldOptions): Panel {
  const given = readOptions(options, ["periodsPerYear", "compounding"], "targetFromYield");
  const compounding = choice("compounding", given.compounding, COMPOUNDINGS);
  const [source, table] = [toTable(yields), toTable(returns)];
  const perYear =
    given.periodsPerYear === "auto"
      ? commonFrequency(table)
      : numberIn("periodsPerYear", given.periodsPerYear, POSITIVE);
  const quotes = quotesOf(source);
  const lifetime = lifetimeOf(quotes);
  const times = table.requireDates("a target from yields");
  const targets = times.map((time, period) => {
    const quote = latestAt(quotes, time);
    if (quote && time - quote.time <= lifetime) return ratePerPeriod(quote.rate, perYear, compounding);
    requireNoReturn(table, period, time, quote);
    return Number.NaN;
  });
  return Panel.of({ assets: 1, periods: times.length, names: source.frame.names, times }, targets);
}
