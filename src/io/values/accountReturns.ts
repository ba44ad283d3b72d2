/** An account's returns, from its values and the money that was paid in and out. */

import { invalidValue } from "../../errors.js";
import { asFlag, msg, type Wording } from "../../message.js";
import type { History } from "../../series/ownDates.js";
import type { ReadSettings } from "../options.js";

/** The returns of an account or a log. */
export interface Settled extends History {
  /** The date of the value that the first return starts from. */
  opening?: number;
  /** The times from which it was empty, each with the time at which it had money again. */
  empty: [from: number, to: number][];
}

/** What settling one series needs beside its amounts. */
export interface Account extends Pick<ReadSettings, "flowTiming" | "warn"> {
  /** A sentence about the series at some time. */
  say(time: number, problem: Wording): Wording;
}

/** An amount of money at a time. A deposit is positive. */
export type Payment = [time: number, amount: number];

/** Two timings of a flow that give returns this far apart need a choice. */
const TIMING_MATTERS = 0.05;

/** An account within this share of its flows is empty, since sums of cents do not cancel exactly. */
export const EMPTY_WITHIN = 1e-9;

interface Period {
  start: number;
  end: number;
  previous: number;
  value: number;
  flows: Payment[];
}

/**
 * Modified Dietz: what the money grew to, and what was at work. Each flow counts by the share of the period that is
 * still to come. One on the closing date counts by `atEnd`.
 */
function growthOf({ start, end, previous, value, flows }: Period, atEnd: 0 | 1): { grown: number; atWork: number } {
  // An account that is emptied is at work only until its last withdrawal.
  const last = value === 0 && flows.length > 0 ? flows[flows.length - 1][0] : end;
  let grown = value;
  let atWork = previous;
  for (const [time, amount] of flows) {
    const share = time === end && value > 0 ? atEnd : (last - time) / (last - start);
    grown -= (1 - share) * amount;
    atWork += share * amount;
  }
  return { grown, atWork };
}

function periodsOf({ times, values }: History, flows: Payment[]): Period[] {
  let next = flows.findLastIndex(([time]) => time <= times[0]) + 1;
  return Array.from(times.subarray(1), (end, i) => {
    const first = next;
    while (next < flows.length && flows[next][0] <= end) next++;
    return { start: times[i], end, previous: values[i], value: values[i + 1], flows: flows.slice(first, next) };
  });
}

/** The sum of the sizes of the returns. It is infinite if one of them is impossible. */
function roughnessOf(periods: Period[]): number {
  return periods.reduce((sum, period) => {
    const { grown, atWork } = growthOf(period, 0);
    return period.previous === 0
      ? sum
      : sum + (grown > 0 && atWork > 0 ? Math.abs(Math.log(grown / atWork)) : Infinity);
  }, 0);
}

/** The periods with their flows. If those are a running total, its changes give far smoother returns. */
function periodsWithFlows(history: History, given: Payment[], { say, warn }: Account): Period[] {
  const flows = given.filter(([, amount]) => amount !== 0).sort((a, b) => a[0] - b[0]);
  const periods = periodsOf(history, flows);
  if (periods.length < 2 || periods.some((period) => period.flows.length === 0)) return periods;
  const changes = periodsOf(
    history,
    flows.map(([time, total], i) => [time, total - (flows[i - 1]?.[1] ?? 0)]),
  );
  if (!(4 * roughnessOf(changes) < roughnessOf(periods))) return periods;
  warn(
    "LOOKS_LIKE_FLOWS",
    say(flows[0][0], "starts a running total of deposits, so the changes of that total were taken as its flows"),
  );
  return changes;
}

function warnOfTiming(periods: Period[], { say, warn }: Account): void {
  const percent = (rate: number): string => `${(100 * rate).toFixed(1)}%`;
  for (const period of periods) {
    const [atEnd, atStart] = ([0, 1] as const).map((share) => growthOf(period, share));
    const [late, early] = [atEnd, atStart].map(({ grown, atWork }) => grown / atWork - 1);
    if (period.previous === 0 || atStart.atWork <= 0 || Math.abs(late - early) <= TIMING_MATTERS) continue;
    const choice = msg`Say which with ${asFlag("flowTiming")} end or ${asFlag("flowTiming")} start`;
    warn(
      "LOOKS_LIKE_FLOWS",
      say(
        period.end,
        msg`has a return of ${percent(late)} if its flow came at the end of the period, as was assumed, and ${percent(early)} if at its start. ${choice}`,
      ),
    );
    return;
  }
}

/** The return of a period, or undefined if it starts without money. */
function returnOf(period: Period, { flowTiming, say }: Account): number | undefined {
  const early = flowTiming === "start" ? growthOf(period, 1) : undefined;
  if (period.previous === 0 && !(early && period.flows.some(([time]) => time === period.end))) return undefined;
  // More than the account held cannot have been taken out at the start.
  const { grown, atWork } = early && early.atWork > 0 ? early : growthOf(period, 0);
  if (period.previous === 0 && atWork <= 0) return undefined;
  if (grown > 0 && atWork > 0) return grown / atWork - 1;
  const ifEarly =
    flowTiming || period.flows.length === 0 ? "" : msg`If the flow came first, use ${asFlag("flowTiming")} start. `;
  const problem =
    period.flows.length === 0
      ? "is worth 0, and nothing was taken out. Add the withdrawal as a negative flow"
      : msg`is worth ${grown} before its flow. ${ifEarly}The value must include that date's flow, and a deposit is positive`;
  throw invalidValue(say(period.end, problem));
}

export function accountReturns(history: History, flows: Payment[], account: Account): Settled {
  const inDebt = history.values.findIndex((value) => value < 0);
  if (inDebt >= 0)
    throw invalidValue(
      account.say(
        history.times[inDebt],
        `is worth ${history.values[inDebt]}. An account has no returns while it is in debt`,
      ),
    );
  const periods = periodsWithFlows(history, flows, account);
  const returns = periods.map((period) => returnOf(period, account));
  if (!account.flowTiming) warnOfTiming(periods, account);
  const kept = periods.filter((_, i) => returns[i] !== undefined);
  const idle = periods.filter(({ start }, i) => returns[i] === undefined && start > kept[0]?.start);
  return {
    times: Float64Array.from(kept, ({ end }) => end),
    values: Float64Array.from(returns.filter((each) => each !== undefined)),
    opening: kept[0]?.start ?? history.times[0],
    empty: idle.filter(({ end }) => end < kept[kept.length - 1].end).map(({ start, end }) => [start, end + 1]),
  };
}
