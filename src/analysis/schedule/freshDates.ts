/** The dates on which partners are valued together: each has a new price, and none has a stale one. */

import { countBefore, DAY } from "../../data/dates.js";
import { type CalendarUnit, periodStart } from "../../series/calendar.js";
import { refreshTimes } from "../../series/ownDates.js";
import { asViewOf, exactRows, rowOfView } from "./dates.js";
import { longUnitOf } from "./frequency.js";
import { type Calendar, valuationDates } from "./periods.js";

/** How long a price stands for the asset's value. That spans a weekend with holidays on both sides. */
export const FRESH_FOR = 5 * DAY;

/**
 * The unit of spacing that all calendars share, if it is a month or longer. It checks the partners, which come last,
 * first.
 */
function commonLongUnit(calendars: Float64Array[]): CalendarUnit | undefined {
  const unit = longUnitOf(calendars[calendars.length - 1]);
  return unit && unit !== "week" && calendars.every((dates) => longUnitOf(dates) === unit) ? unit : undefined;
}

/** The fresh dates of some calendars, all of which must have valuation dates. */
export function freshDates(calendars: Calendar[]): Float64Array {
  const distinct = [...new Map(calendars.map((calendar) => [calendar.times, calendar])).values()];
  const dates = distinct.map((calendar) => valuationDates(calendar) as Float64Array);
  // Partners that have a price on each date of the first calendar leave all of those fresh.
  if (dates.slice(1).every((partner) => !exactRows(partner, dates[0]).includes(-1))) return dates[0];
  const unit = commonLongUnit(dates);
  const isFresh = (calendar: number, row: number, time: number): boolean => {
    const priced = dates[calendar][row];
    if (time - priced <= FRESH_FOR) return true;
    if (distinct[calendar].isWipedOut && row === dates[calendar].length - 1) return true;
    return unit !== undefined && time < periodStart(unit, priced, 1);
  };
  return asViewOf(dates[0], refreshTimes(dates, isFresh));
}

/**
 * Returns a function that gives an asset's fresh dates with these partners. It finds them once for the whole table, and
 * slices that for an asset without gaps.
 */
export function freshDatesWith(partners: Calendar[], table: Float64Array): (asset: Calendar) => Float64Array {
  // Beside monthly partners the result depends on the asset's own spacing, so no slice will do.
  const canSlice = commonLongUnit(partners.map(({ times }) => times)) === undefined;
  let whole: Float64Array | undefined;

  function sliceFor({ times, isPriced, isWipedOut }: Calendar): Float64Array | undefined {
    const isStretchOfTable = isPriced && !isWipedOut && rowOfView(table, times) >= 0;
    if (!canSlice || !isStretchOfTable) return undefined;
    whole ??= freshDates([{ names: [], times: table, isPriced: true }, ...partners]);
    const first = countBefore(whole, times[0]);
    const last = countBefore(whole, times[times.length - 1]);
    const fits = times.length > 0 && whole[first] === times[0] && whole[last] === times[times.length - 1];
    return fits ? whole.subarray(first, last + 1) : undefined;
  }
  return (asset) => sliceFor(asset) ?? freshDates([asset, ...partners]);
}
