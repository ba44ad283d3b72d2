/**
 * A cohort's samples for the spans of its rows. Each is what `from` and `to` would give, with the periods per year of
 * the whole history. Mostly that is a slice of the whole sample, which copies nothing.
 */

import { countBefore, countUpTo } from "../../data/dates.js";
import { periodStart } from "../../series/calendar.js";
import { YEAR } from "../../series/frequency.js";
import type { Cohort } from "../input/cohort.js";
import { has } from "../options/settings.js";
import { lengthOf, spanOf } from "../schedule/coverage.js";
import { FRESH_FOR } from "../schedule/freshDates.js";
import { type Calendar, cutPeriods, type Periods } from "../schedule/periods.js";
import { covers, type RowSpan, reachOf, WHOLE } from "../schedule/rowSpans.js";
import type { Role, Scheduler } from "../schedule/scheduler.js";
import type { Year } from "../schedule/timeframe.js";
import type { Study } from "../study.js";
import { returnsOver } from "./periodReturns.js";
import { type Sample, sampleOf } from "./sample.js";

/** A span of so many months or years has just that length, unless its returns cover more than both of these apart from it. */
const NOMINAL_LENGTH = { share: 0.01, years: (2 * FRESH_FOR) / YEAR };

/** One span of a cohort. */
export interface CohortSpan {
  span: RowSpan;
  /** The span's place among those of the study. */
  place: number;
  /** Whether the assets' own history covers it. */
  isCovered: boolean;
  /** The dates of the first price or return in it, and of the last. */
  start: number | undefined;
  end: number | undefined;
  /** For a span that is no slice: the cohort and its scheduler as they would be under its `from` and `to`. */
  cut: { scheduler: Scheduler<Cohort>; cohort: Cohort } | undefined;
}

/** Whether the span's edges are also those of resampled periods, and nothing is charged or matched by part periods. */
function keepsResampledPeriods({ settings, scheduler, timeframe }: Study, { from, to }: RowSpan): boolean {
  const { resample } = settings;
  if (!resample) return true;
  const hasPartners =
    Object.values(scheduler.partners).some(Boolean) || has(settings, "annualMar", "yield", "yieldColumn");
  const startsPeriod = from === -Infinity || periodStart(resample, from) === from;
  const endsPeriod =
    to >= timeframe.table.times[timeframe.table.times.length - 1] || periodStart(resample, to + 1) === to + 1;
  return startsPeriod && endsPeriod && !hasPartners;
}

/** Whether cutting at a span's edges would leave the returns within it as they are. */
function canSlice(study: Study, cohort: Calendar, span: RowSpan): boolean {
  const { gaps, resample, rebalance = "period", styleColumn } = study.settings;
  // A portfolio that drifts is bought at the start of the cut.
  const isHeld = study.isHeld(cohort.names[0]);
  const drifts = isHeld && (rebalance !== "period" || resample !== undefined || !cohort.opening);
  const movesPrices = gaps === "carry" || gaps === "shared";
  return span === WHOLE || (!drifts && !movesPrices && !styleColumn && keepsResampledPeriods(study, span));
}

function slicePeriods(periods: Periods, first: number, end: number): Periods {
  const { dates, starts, ends, basis, spacing } = periods;
  const own = ends.subarray(first, end);
  return {
    dates: dates === ends ? own : dates.subarray(first, end),
    starts: starts.subarray(first, end),
    ends: own,
    basis,
    spacing,
  };
}

function slice(whole: Sample, { from, to }: RowSpan): Sample {
  const { returns, mar, benchmark, schedule } = whole;
  const first = countBefore(schedule.periods.ends, from);
  const end = countUpTo(schedule.periods.ends, to);
  const periods = slicePeriods(schedule.periods, first, end);
  return {
    ...whole,
    schedule: { ...schedule, periods },
    returns: {
      names: returns.names,
      times: periods.dates,
      columns: returns.columns.map((column) => column.subarray(first, end)),
    },
    mar: typeof mar === "object" ? mar.subarray(first, end) : mar,
    benchmark: benchmark?.subarray(first, end),
  };
}

export class SpanSamples {
  /** The spans for which the cohort has a row. */
  readonly spans: CohortSpan[] = [];
  readonly #study: Study;
  readonly #cohort: Cohort;

  constructor(study: Study, cohort: Cohort) {
    const { timeframe, rowSpans } = study;
    const finest = timeframe.finestPeriods(cohort);
    const reach = study.settings.last && reachOf(finest);
    this.#study = study;
    this.#cohort = cohort;
    for (let place = 0; place < rowSpans.length; place++) {
      const span = rowSpans[place];
      const hasReturns = (from: number): boolean => countBefore(finest.ends, from) < countUpTo(finest.ends, span.to);
      const isCovered = covers(reach, span, timeframe.table.times, cohort.isWipedOut);
      if (span.periodStart !== undefined && !(isCovered && hasReturns(span.periodStart))) continue;
      const cut = canSlice(study, cohort, span) || !hasReturns(span.from) ? undefined : study.within(cohort, span);
      const { starts, ends } = cut?.scheduler.timeframe.finestPeriods(cut.cohort) ?? finest;
      const first = countBefore(ends, span.from);
      const last = countUpTo(ends, span.to) - 1;
      this.spans.push({
        span,
        place,
        isCovered,
        start: first <= last ? starts[first] : undefined,
        end: first <= last ? ends[last] : undefined,
        cut,
      });
    }
  }

  /** Each span's sample with the partners in these roles, and whether both the assets and those cover the span. */
  withPartners(roles: readonly Role[]): { sample: Sample; isCovered: boolean }[] {
    const study = this.#study;
    const whole = study.sampleOf(this.#cohort, roles);
    const { periods, common, partnerPeriods, year } = whole.schedule;
    const matched = study.settings.last && (partnerPeriods.benchmark || partnerPeriods.target);
    const reach = matched && reachOf(periods, common);
    return this.spans.map(({ span, cut, isCovered: assetsCover }) => {
      const partnersCover = !matched || covers(reach, span, study.timeframe.table.times, this.#cohort.isWipedOut);
      const isCovered = assetsCover && partnersCover;
      if (!cut) return { sample: span === WHOLE ? whole : slice(whole, span), isCovered };
      const schedule = cut.scheduler.scheduleOf(cut.cohort, roles, year);
      const returns = returnsOver({ ...cut.cohort, scratch: undefined }, schedule.periods, study.settings.log);
      return { sample: sampleOf(cut.scheduler, schedule, returns), isCovered };
    });
  }

  /** The years over which the returns of some periods in a span have grown, or NaN. `year` is that of the whole history. */
  yearsOf(periods: Periods, span: RowSpan, year?: Year): number {
    const { scheduler, timeframe } = this.#study;
    if (span.years && periods.dates.length > 0) {
      const apart = Math.abs(lengthOf(spanOf(periods)) / YEAR - span.years);
      if (apart <= Math.max(NOMINAL_LENGTH.share * span.years, NOMINAL_LENGTH.years)) return span.years;
    }
    return scheduler.yearsOf(periods, year ? undefined : timeframe.ownPeriods(this.#cohort).dates, year);
  }

  /** The same for the assets' own periods, without a partner. */
  ownYears({ span, cut }: CohortSpan): number {
    const { scheduler, cohort } = cut ?? { scheduler: this.#study.scheduler, cohort: this.#cohort };
    const { timeframe } = scheduler;
    return this.yearsOf(timeframe.resampled(cutPeriods(timeframe.finestPeriods(cohort), span.from, span.to)), span);
  }
}
