/** The target that does not come from a column: a fixed one, or each period's part of a yearly rate. */

import { areFinite } from "../../series/ownDates.js";
import { noYield, ratePerPeriod, type Yields, yieldsAt } from "../../series/targetFromYield.js";
import { quote } from "../../text.js";
import { columnsOn } from "../samples/columns.js";
import { type PartPeriod, partPeriodsOf } from "./coverage.js";
import type { Periods } from "./periods.js";
import type { Timeframe, Year } from "./timeframe.js";

/** One target for all periods, or one for each. */
export type PeriodTarget = number | "mean" | Float64Array | undefined;

export class RateTarget {
  readonly yields: Yields | undefined;
  readonly #timeframe: Timeframe;
  /** Caches the target on each date of the table, or NaN, for each number of periods per year. */
  readonly #ofTable = new Map<number, Float64Array>();

  constructor(timeframe: Timeframe, yields: Yields | undefined) {
    this.#timeframe = timeframe;
    this.yields = yields;
  }

  /** The periods that are charged only their share of the target. */
  partPeriodsOf(periods: Periods): PartPeriod[] {
    const { annualMar, resample } = this.#timeframe.settings;
    return annualMar !== undefined || this.yields ? partPeriodsOf(periods, resample) : [];
  }

  /** The target of each period. Yields are looked up on `yieldDates`, and `asset` is for messages. */
  over(periods: Periods, year: Year | undefined, asset: string, yieldDates = periods.ends): PeriodTarget {
    const { settings } = this.#timeframe;
    const { annualMar, mar, fit } = settings;
    const perYear = year?.periods ?? 1;
    const parts = this.partPeriodsOf(periods);
    const count = periods.dates.length;
    if (annualMar !== undefined) {
      // A fitted distribution has no periods, so it takes one of the mean length.
      const meanShare = parts.reduce((mean, { share }) => mean - (1 - share) / count, 1);
      if (parts.length === 0 || fit) return ratePerPeriod(annualMar, perYear / meanShare, settings);
      const targets = new Float64Array(count).fill(ratePerPeriod(annualMar, perYear, settings));
      for (const { period, share } of parts) targets[period] = ratePerPeriod(annualMar, perYear / share, settings);
      return targets;
    }
    if (!this.yields) return mar;
    const known = parts.length === 0 && !year?.isUneven ? this.#fromTable(yieldDates, perYear) : undefined;
    if (known) return known;
    const yearly = yieldsAt(this.yields, yieldDates);
    const targets = new Float64Array(count);
    for (let period = 0; period < count; period++) {
      if (Number.isNaN(yearly[period])) throw noYield(this.yields, yieldDates[period], `asset ${quote(asset)}`);
      targets[period] = ratePerPeriod(yearly[period], perYear, settings);
    }
    for (const { period, share } of parts) targets[period] = ratePerPeriod(yearly[period], perYear / share, settings);
    return targets;
  }

  /** The targets from those of the table. Undefined unless it has all of the dates, and a target for each. */
  #fromTable(dates: Float64Array, perYear: number): Float64Array | undefined {
    const { table, settings } = this.#timeframe;

    const targetOf = (rate: number): number => (rate > -1 ? ratePerPeriod(rate, perYear, settings) : Number.NaN);
    const whole = this.#ofTable.get(perYear) ?? yieldsAt(this.yields as Yields, table.times).map(targetOf);
    this.#ofTable.set(perYear, whole);
    const [targets] = columnsOn({ times: table.times, columns: [whole] }, dates);
    return areFinite(targets) ? targets : undefined;
  }
}
