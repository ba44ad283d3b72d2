/** From an account's values or profits to its returns, and from the days with a row to all days. */

import { DAY, formatTime, weekdayOf } from "../../data/dates.js";
import { Heap } from "../../kernel/read.js";
import { asFlag, msg } from "../../message.js";
import { periodStart } from "../../series/calendar.js";
import { Calendars, type History } from "../../series/ownDates.js";
import { quote } from "../../text.js";
import { isTransfer } from "../detect/statementWords.js";
import { Assembler } from "../fill/assembler.js";
import { type AccountDates, Collection } from "../fill/collection.js";
import type { Booking, LogRow } from "../fill/ledger.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit } from "../problems.js";
import { type Account, accountReturns, type Payment, type Settled } from "./accountReturns.js";
import { checkProfits, logReturns } from "./logReturns.js";
import { amountOf, checkedRows } from "./logRows.js";

/** A weekend's own rows stay. An idle day has a return of 0, or among prices, the price before it. */
function onAllDays({ times, values, empty }: Settled, { idle, prices, areLogs }: ReadSettings): History {
  const days: number[] = [];
  const found: number[] = [];
  const join = (first: number, then: number): number => (prices ? then : first + then + (areLogs ? 0 : first * then));
  for (const [i, value] of values.entries()) {
    const day = Math.floor(times[i] / DAY) * DAY;
    const last = days.length - 1;
    if (day === days[last]) {
      found[last] = join(found[last], value);
      continue;
    }
    checkLimit("periods", (day - days[0]) / DAY || 0, "dates");
    for (let between = days[last] + DAY; between < day; between += DAY) {
      if (idle === "weekdays" && weekdayOf(between) % 6 === 0) continue;
      if (empty.some(([from, to]) => between > from && between < to)) continue;
      days.push(between);
      found.push(prices ? found[last] : 0);
    }
    days.push(day);
    found.push(value);
  }
  return { times: Float64Array.from(days), values: Float64Array.from(found) };
}

function timeOf({ labels, undatedPeriods }: Collection, { label }: Booking): number {
  return undatedPeriods === undefined ? labels.times[label] : label;
}

/** The rows of the logs that count, by their asset. */
function logRowsOf(read: Collection, settings: ReadSettings): Map<string | undefined, LogRow[]> {
  const byName = new Map<string | undefined, LogRow[]>();
  for (const log of read.ledger.logs) {
    for (const [slot, rows] of checkedRows(log, (row) => timeOf(read, row), settings)) {
      const name = read.slots.nameOf(slot);
      byName.set(name, (byName.get(name) ?? []).concat(rows));
    }
  }
  return byName;
}

/** A history of profits, with more of them added on their dates. */
function withProfits(history: History, more: Payment[]): History {
  if (more.length === 0) return history;
  const sums = new Map(Array.from(history.times, (time, i) => [time, history.values[i]]));
  for (const [time, profit] of more) sums.set(time, profit + (sums.get(time) ?? 0));
  const times = Float64Array.from(sums.keys()).sort();
  return { times, values: times.map((time) => sums.get(time) as number) };
}

/** The flows of each asset, by their time. */
function flowsOf(read: Collection, { duplicates }: ReadSettings): Map<string | undefined, Map<number, number>> {
  const byName = new Map<string | undefined, Map<number, number>>();
  for (const flow of read.ledger.flows) {
    const { amount } = flow;
    const name = read.slots.nameOf(flow.slot);
    const own = byName.get(name) ?? new Map<number, number>();
    const time = timeOf(read, flow);
    const earlier = own.get(time);
    if (!duplicates) own.set(time, (earlier ?? 0) + amount);
    else if (duplicates !== "first" || earlier === undefined) own.set(time, amount);
    byName.set(name, own);
  }
  return byName;
}

/** What the returns no longer show of their dates. `history` has the idle days too. */
function datesOf({ opening, empty }: Settled, history: History, { idle }: ReadSettings): AccountDates {
  // The time in which an account was empty is no part of any return.
  if (empty.length > 0) return {};
  const start = opening !== undefined && idle ? periodStart("day", opening) : opening;
  // Under `idle`, the first return may share its day with the first value.
  return start !== undefined && start < history.times[0] ? { opening: start } : { isTradeLog: true };
}

export const isAccount = ({ flowColumn, capital, idle }: ReadSettings): boolean =>
  (flowColumn ?? capital ?? idle) !== undefined;

/** The collection that a file of the returns themselves would have given. */
export function settleAccounts(read: Collection, settings: ReadSettings): Collection {
  const { flowColumn, capital, idle, rates, benchmark } = settings;
  const table = new Assembler(read, settings);
  if (read.labels.openOrder) throw ambiguous(read.labels.openOrder);
  if (idle && !table.times)
    throw ambiguous(
      msg`${asFlag("idle")} needs dates, but there are none, or their order of day and month is open (${asFlag("dateOrder")}).`,
    );
  const order = table.order ?? new Float64Array(table.periods).map((_, period) => period);
  const flows = flowsOf(read, settings);
  const logRows = logRowsOf(read, settings);

  function returnsOfLog(history: History, name: string, account: Account): Settled {
    const paymentsOf = (rows: LogRow[]): Payment[] => rows.map((row) => [timeOf(read, row), amountOf(row)]);
    const rows = logRows.get(name) ?? [];
    const profits = withProfits(history, paymentsOf(rows.filter((row) => !isTransfer(row))));
    if (profits.times.length > 0) checkProfits(profits, settings.valueColumn ?? name, account);
    return logReturns(profits, paymentsOf(rows.filter(isTransfer)), capital as number, account);
  }
  const settled = new Collection(new Heap(), settings);
  const { labels, slots, strips } = settled;
  labels.areDates = table.times !== undefined;

  for (const [asset, name] of table.names.entries()) {
    const say: Account["say"] = (time, problem) =>
      msg`${table.times ? `On ${formatTime(time)}` : `In period ${order.indexOf(time)}`}, ${quote(name)} ${problem}.`;
    const account = { ...settings, say };
    const given = table.reader.history(asset, new Calendars(order), (count) => new Float64Array(count));
    // A target or a yield stays as it is. Beside an account, a benchmark may be the level of an index.
    const isPartner = rates.includes(name);
    const isLevel = !isPartner || (name === benchmark && given.values.every((value) => value > 1));
    const isValued = flowColumn !== undefined && isLevel;
    let returns: Settled = { ...given, empty: [] };
    if (isValued) returns = accountReturns(given, [...(flows.get(name) ?? [])], account);
    if (capital && !isPartner) returns = returnsOfLog(given, name, account);
    const history = idle && !isPartner ? onAllDays(returns, settings) : returns;
    if (table.times && (isValued || !isPartner)) settled.accounts.set(name, datesOf(returns, history, settings));

    const slot = slots.open();
    slots.assign(slot, name);
    if (isPartner && read.slots.inPercent.has(name)) slots.inPercent.add(name);
    const block = { labels: Int32Array.from(history.times, (time) => labels.labelOf(time, 0) as number) };
    if (history.values.length > 0) strips.add(slot, strips.keep(history.values), history.values.length, block, 0);
  }
  labels.endFile();
  table.report(settings.warn);
  return settled;
}
