/** A sample is a schedule filled in with values: returns that are ready for a function of the main entry. */
import type { Benchmark } from "../../data/target.js";
import type { Cohort, Columns } from "../input/cohort.js";
import { unitOf } from "../schedule/frequency.js";
import type { PeriodTarget } from "../schedule/rateTarget.js";
import type { Role, Schedule, Scheduler } from "../schedule/scheduler.js";
import { columnsOn } from "./columns.js";
import { returnsOver } from "./periodReturns.js";

export interface Sample {
  schedule: Schedule;
  /** The series below have the same dates, and NaN where they lack one. */
  returns: Columns;
  mar: PeriodTarget;
  benchmark: Float64Array | undefined;
  styleIndex: Benchmark | undefined;
  /** What annualises the results, if they are to be. */
  periodsPerYear: number | undefined;
}

/** A style index's whole history, resampled to periods as long as those on these dates. */
function wholeHistory({ timeframe }: Scheduler<Cohort>, index: Cohort, dates: Float64Array): Float64Array {
  const { settings, table } = timeframe;
  const own = timeframe.finestPeriods(index);
  const unit = table.isDated && unitOf(dates) !== unitOf(own.dates) ? unitOf(dates) : undefined;
  const periods = timeframe.resampled(own, settings.resample ?? (unit === "intraday" ? undefined : unit));
  return returnsOver(index, periods, settings.log).columns[0];
}

/** Adds the partners' returns to those of the assets. */
export function sampleOf(scheduler: Scheduler<Cohort>, schedule: Schedule, returns: Columns): Sample {
  const { partners, timeframe } = scheduler;
  const { log, annualize, periodsPerYear } = timeframe.settings;
  const seriesOf = (role: Role): Float64Array | undefined => {
    const periods = schedule.partnerPeriods[role];
    return periods && columnsOn(returnsOver(partners[role] as Cohort, periods, log), returns.times)[0];
  };
  const aligned = seriesOf("styleIndex");
  const whole = aligned && wholeHistory(scheduler, partners.styleIndex as Cohort, returns.times);
  return {
    schedule,
    returns,
    mar: seriesOf("target") ?? schedule.rateTarget,
    benchmark: seriesOf("benchmark"),
    styleIndex: aligned && whole && { whole, aligned, unmatched: [], hasGaps: true },
    periodsPerYear: annualize ? schedule.year?.periods : periodsPerYear,
  };
}
