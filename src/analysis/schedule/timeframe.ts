/** Applies the settings to the table's dates, and gives each calendar's own periods, without any partner. */
import { countBefore, countUpTo, DAY, formatTime } from "../../data/dates.js";
import { mismatch } from "../../errors.js";
import { asFlag, msg } from "../../message.js";
import { type CalendarPeriods, type CalendarUnit, calendarOf, periodStart } from "../../series/calendar.js";
import { unevenFrequency } from "../../series/frequency.js";
import { has } from "../options/settings.js";
import type { Settings } from "../options/table.js";
import { datesBetween, exactRows, rowOfView } from "./dates.js";
import { PER_YEAR, regularFrequency } from "./frequency.js";
import { type Calendar, cutPeriods, joinPeriods, type Periods, periodsBetween, valuationDates } from "./periods.js";

export interface Year {
  periods: number;
  /** Whether the number is a plain mean, because the dates follow no rule. */
  isUneven: boolean;
}

export interface TableDates {
  /** All dates of the table, oldest first. Without dates, the periods count from 0. */
  times: Float64Array;
  isDated: boolean;
}

export class Timeframe {
  /** The settings. Under `commonPeriod`, `from` and `to` are those of the common time. */
  readonly settings: Settings;
  readonly table: TableDates;
  /** The dates of the table's returns, after cutting and resampling. */
  readonly timeline: Float64Array;
  /** Whether the periods per year are needed, and must come from the dates. */
  readonly infersYear: boolean;
  /** The dates at which an explicit rule for `gaps` takes prices. */
  readonly #priceDates: Float64Array;
  readonly #calendarPeriods = new Map<CalendarUnit, CalendarPeriods>();

  /** `sharedDates` are those of `gaps: "shared"`. */
  constructor(settings: Settings, table: TableDates, sharedDates?: Float64Array) {
    const { prices, from = -Infinity, to = Infinity, resample } = settings;
    this.settings = settings;
    this.table = table;
    this.infersYear =
      !has(settings, "periodsPerYear") && has(settings, "annualize", "annualMar", "yield", "yieldColumn");
    this.#priceDates = sharedDates ?? datesBetween(table.times, -Infinity, to);
    const firstReturn = prices ? 1 : 0;
    const dates = datesBetween(this.#priceDates.subarray(firstReturn), from, Infinity);
    if (dates.length === 0 && table.times.length > firstReturn && has(settings, "from", "to")) {
      const span = [table.times[firstReturn], table.times[table.times.length - 1]].map(formatTime).join(" to ");
      throw mismatch(msg`${asFlag("from")} and ${asFlag("to")} leave no date. The returns run from ${span}.`);
    }
    this.timeline = resample ? calendarOf(dates, resample).times : dates;
  }

  /** A calendar's own periods, from `from` on and before any resampling. */
  finestPeriods(calendar: Calendar): Periods {
    return this.sinceFrom(calendar.isPriced ? this.#periodsOfPrices(calendar.times) : this.#periodsOfReturns(calendar));
  }

  /** The same after resampling. */
  ownPeriods(calendar: Calendar): Periods {
    return this.resampled(this.finestPeriods(calendar));
  }

  sinceFrom(periods: Periods): Periods {
    return cutPeriods(periods, this.settings.from ?? -Infinity);
  }

  resampled(periods: Periods, unit = this.settings.resample): Periods {
    return unit ? joinPeriods(periods, this.#calendarPeriodsOf(periods.ends, unit)) : periods;
  }

  /** The periods per year of returns on these dates, where the settings need them. */
  yearOf(dates: Float64Array): Year | undefined {
    const { periodsPerYear } = this.settings;
    if (periodsPerYear !== undefined) return { periods: periodsPerYear, isUneven: false };
    return this.infersYear ? this.inferredYear(dates) : undefined;
  }

  /** The periods per year that these dates imply. */
  inferredYear(dates: Float64Array): Year {
    const { resample } = this.settings;
    // An asset without returns has no result to scale, and must not cause a refusal.
    const regular = dates.length === 0 ? 1 : regularFrequency(dates);
    if (regular) return { periods: regular, isUneven: false };
    const ofTable = regularFrequency(this.timeline) || (resample ? PER_YEAR[resample] : Number.NaN);
    const periods = unevenFrequency(dates, this.timeline, ofTable);
    return { periods, isUneven: periods !== ofTable };
  }

  #periodsOfReturns(calendar: Calendar): Periods {
    const valuations = valuationDates(calendar);
    if (valuations) return periodsBetween(valuations);
    const { times, isTradeLog } = calendar;
    const spacing = times.length > 1 ? times : this.table.times;
    return { dates: times, starts: times, ends: times, basis: isTradeLog ? "trades" : "returns", spacing };
  }

  #periodsOfPrices(times: Float64Array): Periods {
    const { gaps = "bridge" } = this.settings;
    if (gaps === "bridge" || times.length === 0) return periodsBetween(times);
    if (gaps === "missing") return withoutBridges(times, this.#priceDates);
    const last = times[times.length - 1];
    // A shared period may end after the asset's last price, and still takes that price.
    const end = gaps === "shared" ? (this.#priceDates[countBefore(this.#priceDates, last)] ?? last) : last;
    return periodsBetween(datesBetween(this.#priceDates, times[0], end));
  }

  /** Groups some dates by calendar period. It reuses the table's own grouping where it can. */
  #calendarPeriodsOf(dates: Float64Array, unit: CalendarUnit): CalendarPeriods {
    const whole = this.#calendarPeriods.get(unit) ?? calendarOf(this.table.times, unit);
    this.#calendarPeriods.set(unit, whole);
    const offset = rowOfView(this.table.times, dates);
    const first = countUpTo(whole.times, dates[0] - DAY);
    const ends: number[] = [];
    for (let row = 0, period = first; row < dates.length; period++) {
      const lastDay = whole.times[period];
      const end = offset >= 0 ? Math.min(whole.ends[period] - offset, dates.length) : countBefore(dates, lastDay + DAY);
      const firstOfTable = this.table.times[whole.ends[period - 1] ?? 0];
      // The dates skip a period of the table, or may lie in one that it lacks.
      const isApart = end <= row || (dates[row] < firstOfTable && periodStart(unit, lastDay) > dates[row]);
      if (isApart || lastDay === undefined) return calendarOf(dates, unit);
      ends.push(end);
      row = end;
    }
    return { times: whole.times.subarray(first, first + ends.length), ends };
  }
}

/** Only the periods that run from one date of the table to the next. */
function withoutBridges(times: Float64Array, table: Float64Array): Periods {
  const bridged = periodsBetween(times);
  if (rowOfView(table, times) >= 0) return bridged;
  const rows = exactRows(table, times);
  const isKept = (_: number, i: number): boolean => rows[i] >= 0 && rows[i + 1] === rows[i] + 1;
  const ends = bridged.ends.filter(isKept);
  const kept = { ...bridged, dates: ends, starts: bridged.starts.filter(isKept), ends };
  return { ...kept, kept };
}
