/** From a cohort's prices to its returns. */
import { countUpTo } from "../../data/dates.js";
import { convertPrices } from "../../io/values/priceReader.js";
import { PriceConverter } from "../../series/priceConverter.js";
import { quote } from "../../text.js";
import { type Cohort, columnsOn, cut, latestRows, newColumns, timesBetween } from "../input/cohort.js";
import { describeTime } from "../input/histories.js";
import type { Study } from "../study.js";

/** The returns between the latest prices at these times, or without them, between the cohort's own prices. */
export function returnsAt(
  { settings, isDated }: Pick<Study, "isDated" | "settings">,
  cohort: Cohort,
  at?: Float64Array,
): Cohort {
  const { log = false, totalLoss = false } = settings;
  const { names, times } = cohort;
  const ends = (at ?? times).subarray(1);
  const converter = new PriceConverter(times.length, { log, totalLoss, gaps: "bridge" }, at && latestRows(times, at));
  const { columns } = newColumns(names.length, ends.length, cohort.room);
  for (const [i, prices] of cohort.columns.entries()) {
    converter.prices.set(prices);
    columns[i].set(convertPrices(converter, (row) => `asset ${quote(names[i])}, ${describeTime(times[row], isDated)}`));
  }
  return { names, times: ends, columns, isPriced: false };
}

/** Only the prices that returns at these times need. */
export function neededFor(cohort: Cohort, at: Float64Array): Cohort {
  return at.length === 0
    ? cut(cohort, Infinity)
    : cut(cohort, cohort.times[countUpTo(cohort.times, at[0]) - 1], at[at.length - 1]);
}

/** Only the returns that start at the table's previous date. */
function withoutBridges(returns: Cohort, priced: Float64Array, table: Float64Array): Cohort {
  const rows = latestRows(table, priced);
  const isInTable = (i: number): boolean => table[rows[i]] === priced[i];
  const times = returns.times.filter((_, i) => rows[i + 1] === rows[i] + 1 && isInTable(i) && isInTable(i + 1));
  return { ...returns, times, columns: columnsOn(returns, times) };
}

/** The returns that `gaps` asks for, where no partner has a say. */
export function ownReturns(study: Study, cohort: Cohort): Cohort {
  const [{ gaps }, { priceTimes }, { times }] = [study.settings, study, cohort];
  if (gaps === "carry" && times.length > 0)
    return returnsAt(study, cohort, timesBetween(priceTimes, times[0], times[times.length - 1]));
  if (gaps === "shared" && times.length > 0) return returnsAt(study, cohort, priceTimes);
  const bridged = returnsAt(study, cohort);
  return gaps === "missing" ? withoutBridges(bridged, times, priceTimes) : bridged;
}
