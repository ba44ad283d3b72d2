/** From a cohort's values to its returns over the periods of a schedule. */

import { countBefore, countUpTo } from "../../data/dates.js";
import { openSeries } from "../../kernel/series.js";
import { evaluateResample } from "../../series/resample.js";
import { type Cohort, type Columns, cut, newColumns } from "../input/cohort.js";
import { isRunOf, latestRows } from "../schedule/dates.js";
import { type Periods, periodsBetween } from "../schedule/periods.js";
import { columnsOn, tableOfColumns } from "./columns.js";

/** The returns from each price to the next. With `rows`, only the prices in those count. */
function ratiosOf({ times, columns, scratch }: Cohort, log: boolean, rows?: Float64Array): Float64Array[] {
  const count = (rows ?? times).length;
  const picked = rows?.length ?? 0;
  const { kernel, arrays } = openSeries({ prices: times.length, rows: picked, taken: picked, returns: count - 1 });
  const { prices, taken, returns } = arrays;
  if (rows) arrays.rows.set(rows);
  const found = newColumns(columns.length, count - 1, scratch).columns;
  for (const [asset, column] of columns.entries()) {
    prices.set(column);
    if (rows) kernel.takeRows(prices.byteOffset, arrays.rows.byteOffset, picked, Number.NaN, taken.byteOffset);
    kernel.toReturns((rows ? taken : prices).byteOffset, count, returns.byteOffset, false, log);
    found[asset].set(returns);
  }
  return found;
}

/** The returns between all prices of some columns, simple and logarithmic. A partner's serve every cohort. */
const KNOWN = [new WeakMap<object, Float64Array[]>(), new WeakMap<object, Float64Array[]>()];

/** Divides each period's last price by its first. The periods follow each other without a gap. */
function fromPrices(cohort: Cohort, { starts, ends }: Periods, log: boolean): Float64Array[] {
  const { times, columns } = cohort;
  const first = countUpTo(times, starts[0]) - 1;
  const end = countUpTo(times, ends[ends.length - 1]);
  if (end - first === ends.length + 1 && isRunOf(times, ends)) {
    const all = KNOWN[+log].get(columns) ?? ratiosOf(cohort, log);
    KNOWN[+log].set(columns, all);
    return all.map((returns) => returns.subarray(first, end - 1));
  }
  const rows = new Float64Array(ends.length + 1);
  rows.set(latestRows(times.subarray(first), ends), 1);
  return ratiosOf(cut(cohort, times[first], times[end - 1]), log, rows);
}

/** Compounds the returns that lie within each period. */
function fromReturns({ names, times, columns }: Columns, periods: Periods, log: boolean): Float64Array[] {
  const { starts, ends, basis } = periods;
  const first = basis === "values" ? countUpTo(times, starts[0]) : countBefore(times, starts[0]);
  const end = countUpTo(times, ends[ends.length - 1]);
  const inside = {
    names,
    times: times.subarray(first, end),
    columns: end - first === times.length ? columns : columns.map((column) => column.subarray(first, end)),
  };
  if (end - first === ends.length) return inside.columns;
  const calendar = { times: periods.dates, ends: periods.joined ?? [] };
  // Regroups the rows if the periods were joined from other dates than these.
  if (calendar.ends.at(-1) !== end - first)
    calendar.ends = Array.from(latestRows(inside.times, ends), (row) => row + 1);
  const found = newColumns(names.length, ends.length);
  evaluateResample(tableOfColumns(inside, true), { calendar, log }, [found.data]);
  return found.columns;
}

function columnsOver(cohort: Cohort, periods: Periods, log: boolean): Float64Array[] {
  const { names, times, isPriced } = cohort;
  if (periods.dates.length === 0) return newColumns(names.length, 0).columns;
  if (!isPriced) return fromReturns(cohort, periods, log);
  if (!periods.kept) return fromPrices(cohort, periods, log);
  const bridged = { times: times.subarray(1), columns: fromPrices(cohort, periodsBetween(times), log) };
  const { ends } = periods.kept;
  return fromReturns({ names, times: ends, columns: columnsOn(bridged, ends) }, periods, log);
}

/** With `log`, the result is logarithmic, and so are the cohort's values if they are returns. */
export function returnsOver(cohort: Cohort, periods: Periods, log = false): Columns {
  return { names: cohort.names, times: periods.dates, columns: columnsOver(cohort, periods, log) };
}
