/** Settles all that depends on dates alone, once for each calendar. */
import { countBefore } from "../../data/dates.js";
import type { Yields } from "../../series/targetFromYield.js";
import { type Alignment, align, type Overlap } from "./alignment.js";
import { lengthOf, spanOf, yearsOf } from "./coverage.js";
import { freshDatesWith } from "./freshDates.js";
import type { Calendar, Periods } from "./periods.js";
import { type PeriodTarget, RateTarget } from "./rateTarget.js";
import type { Timeframe, Year } from "./timeframe.js";

/** What a partner is to the assets. */
export type Role = "target" | "benchmark" | "styleIndex";

export type ByRole<Value> = Partial<Record<Role, Value>>;

/** When some assets have a return, and what each of those is set against. */
export interface Schedule extends Overlap {
  periods: Periods;
  /** The periods of each partner in use. They are matched with the assets' by date. */
  partnerPeriods: ByRole<Periods>;
  /** The partners that leave out much of the assets' own time. */
  shortPartners: Role[];
  year: Year | undefined;
  /** The target, unless a partner gives it. */
  rateTarget: PeriodTarget;
}

/** A partner is short if it leaves out more than this share of the time. The last digits allow for rounding. */
export const MOST_LEFT_OUT = 0.1 + 1e-12;

export class Scheduler<Partner extends Calendar = Calendar> {
  readonly timeframe: Timeframe;
  readonly partners: ByRole<Partner>;
  readonly rateTarget: RateTarget;
  /** The function that finds fresh dates, for each set of partners. */
  readonly #freshDates = new Map<string, (asset: Calendar) => Float64Array>();

  constructor(timeframe: Timeframe, partners: ByRole<Partner>, yields: Yields | undefined) {
    this.timeframe = timeframe;
    this.partners = partners;
    this.rateTarget = new RateTarget(timeframe, yields);
  }

  /** For assets that are each measured alone, against the target and the partners in these roles. */
  scheduleOf(calendar: Calendar, roles: readonly Role[], year?: Year): Schedule {
    const present = roles.filter((role) => this.partners[role]);
    const alignment = this.#align(calendar, present);
    const schedule = this.complete(alignment, alignment.periods[0], roles, calendar.names[0], year);
    if (present.length > 0 && this.#losesMuch(calendar, alignment))
      schedule.shortPartners = present.filter((role) => this.#losesMuch(calendar, this.#align(calendar, [role])));
    return schedule;
  }

  /** Adds the year and the target to some periods. The last of the aligned calendars are the partners in these roles. */
  complete(alignment: Alignment, periods: Periods, roles: readonly Role[], asset: string, known?: Year): Schedule {
    const { common, keptShare, matchedShare } = alignment;
    const present = roles.filter((role) => this.partners[role]);
    const partnerPeriods: ByRole<Periods> = {};
    for (const [i, role] of present.entries()) partnerPeriods[role] = alignment.periods.at(i - present.length);
    const year = known ?? this.timeframe.yearOf(periods.dates);
    const takesRate = roles.includes("target") && !this.partners.target;
    const rateTarget = takesRate ? this.rateTarget.over(periods, year, asset) : undefined;
    return { periods, partnerPeriods, shortPartners: [], common, keptShare, matchedShare, year, rateTarget };
  }

  /** The years over which these periods' returns have grown, or NaN. A known `year`, or else `whole`, gives their frequency. */
  yearsOf(periods: Periods, whole = periods.dates, year?: Year): number {
    const { settings, table, timeline } = this.timeframe;
    const { length } = periods.dates;
    if (length === 0) return Number.NaN;
    if (settings.periodsPerYear !== undefined) return length / settings.periodsPerYear;
    if (!table.isDated) return Number.NaN;
    const canInfer = timeline.length > 1 || settings.resample !== undefined;
    const perYear = canInfer ? (year ?? this.timeframe.inferredYear(whole)).periods : Number.NaN;
    return yearsOf(periods, perYear, settings.resample);
  }

  #align(calendar: Calendar, roles: Role[]): Alignment {
    if (roles.length === 0) return align(this.timeframe, [calendar]);
    const partners = roles.map((role) => this.partners[role] as Calendar);
    return align(this.timeframe, [calendar, ...partners], (sharing) => {
      const key = roles.join();
      const sharingPartners = sharing.filter((each) => partners.includes(each));
      const freshDatesOf = this.#freshDates.get(key) ?? freshDatesWith(sharingPartners, this.timeframe.table.times);
      this.#freshDates.set(key, freshDatesOf);
      return freshDatesOf(sharing[0]);
    });
  }

  /**
   * Whether the periods that have a partner cover much less than the asset's own. No overlap at all is reported
   * elsewhere.
   */
  #losesMuch(calendar: Calendar, { periods: [periods], common }: Alignment): boolean {
    if (common.length === 0 || this.timeframe.settings.commonPeriod) return false;
    const own = this.timeframe.finestPeriods(calendar);
    const first = countBefore(periods.dates, common[0]);
    const last = countBefore(periods.dates, common[common.length - 1]);
    if (periods.starts[first] <= own.starts[0] && periods.ends[last] >= own.ends[own.ends.length - 1]) return false;
    return 1 - lengthOf(spanOf(periods, first, last)) / lengthOf(spanOf(own)) > MOST_LEFT_OUT;
  }
}
