/** From an account's values or profits to its returns, and from the days with a row to all days. */
import { DAY, formatTime, weekdayOf } from "../../data/dates.js";
import { invalidValue } from "../../errors.js";
import { Heap } from "../../kernel/read.js";
import type { Wording } from "../../message.js";
import { asFlag, msg } from "../../message.js";
import { periodStart } from "../../series/calendar.js";
import { Calendars, type History } from "../../series/ownDates.js";
import { quote } from "../../text.js";
import { Assembler } from "../fill/assembler.js";
import { Collection } from "../fill/collection.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit } from "../problems.js";

/** The error for what is wrong with an asset at some time. */
type Refuse = (time: number, problem: Wording) => Error;

function afterFlows({ times, values }: History, flows: Map<number, number>, refuse: Refuse): History {
  const valued = new Set(times);
  for (const [time, flow] of flows)
    if (flow !== 0 && !valued.has(time))
      throw refuse(
        time,
        `has a flow of ${flow} and no value. Add the value, or move the flow to the next date that has one`,
      );
  const returns = values.map((value, i) => {
    const before = i > 0 ? value - (flows.get(times[i]) ?? 0) : value;
    if (value <= 0)
      throw refuse(times[i], `is worth ${value}. An account has returns only while it is worth more than 0`);
    if (before <= 0)
      throw refuse(
        times[i],
        `is worth ${before} before its flow. The value must include that date's flow, and a deposit is positive`,
      );
    return before / values[i - 1] - 1;
  });
  return { times: times.subarray(1), values: returns.subarray(1) };
}

function onCapital({ times, values }: History, capital: number, refuse: Refuse): History {
  let equity = capital;
  const returns = values.map((profit, i) => {
    const before = equity;
    equity += profit;
    if (equity <= 0) throw refuse(times[i], msg`has lost all of its capital of ${capital}. Check ${asFlag("capital")}`);
    return profit / before;
  });
  return { times, values: returns };
}

/** A weekend's own rows stay. An idle day has a return of 0, or among prices, the price before it. */
function onAllDays({ times, values }: History, { idle, prices, areLogs }: ReadSettings): History {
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
      days.push(between);
      found.push(prices ? found[last] : 0);
    }
    days.push(day);
    found.push(value);
  }
  return { times: Float64Array.from(days), values: Float64Array.from(found) };
}

/** The flows of each asset, by their time. */
function flowsOf(
  { flows, slots, labels, undatedPeriods }: Collection,
  { duplicates }: ReadSettings,
): Map<string | undefined, Map<number, number>> {
  const byName = new Map<string | undefined, Map<number, number>>();
  for (const { slot, label, amount } of flows) {
    const own = byName.get(slots.nameOf(slot)) ?? new Map<number, number>();
    const time = undatedPeriods === undefined ? labels.times[label] : label;
    const earlier = own.get(time);
    if (!duplicates) own.set(time, (earlier ?? 0) + amount);
    else if (duplicates !== "first" || earlier === undefined) own.set(time, amount);
    byName.set(slots.nameOf(slot), own);
  }
  return byName;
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
  const settled = new Collection(new Heap(), settings);
  const { labels, slots, strips } = settled;
  labels.areDates = table.times !== undefined;

  for (const [asset, name] of table.names.entries()) {
    const refuse: Refuse = (time, problem) =>
      invalidValue(
        msg`${table.times ? `On ${formatTime(time)}` : `In period ${order.indexOf(time)}`}, ${quote(name)} ${problem}.`,
      );
    let history = table.reader.history(asset, new Calendars(order), (count) => new Float64Array(count));
    // A target or a yield stays as it is. Beside an account, a benchmark may be the level of an index.
    const isPartner = rates.includes(name);
    const isLevel = !isPartner || (name === benchmark && history.values.every((value) => value > 1));
    const isValued = flowColumn !== undefined && isLevel;
    const opening = idle ? periodStart("day", history.times[0]) : history.times[0];
    if (isValued) history = afterFlows(history, flows.get(name) ?? new Map(), refuse);
    if (capital && !isPartner) history = onCapital(history, capital, refuse);
    if (idle && !isPartner) history = onAllDays(history, settings);

    // Under `idle`, the first return may share its day with the first value.
    const account = isValued && opening < history.times[0] ? { opening } : { isTradeLog: true };
    if (table.times && (isValued || !isPartner)) settled.accounts.set(name, account);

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
