/** The returns of a log of trades: each date's profit over the equity before it. */

import { invalidValue } from "../../errors.js";
import { sumOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import type { History } from "../../series/ownDates.js";
import { BALANCE_NAME, PROFIT_NAME, RUNNING_NAME } from "../detect/statementWords.js";
import { ambiguous } from "../problems.js";
import { type Account, EMPTY_WITHIN, type Payment, type Settled } from "./accountReturns.js";

/** The first deposit may differ from the capital by this share. */
const SAME_CAPITAL = 0.01;

/** Profits change by more than their own size from one to the next. A balance or a running sum changes by less than this share. */
const LEVEL_CHANGE = 0.4;
const LEAST_FOR_LEVELS = 5;

function looksLikeLevels(values: Float64Array): boolean {
  const size = sumOf(values, Math.abs);
  const change = values.reduce((sum, value, i) => sum + (i > 0 ? Math.abs(value - values[i - 1]) : 0), 0);
  return change > 0 && change < LEVEL_CHANGE * size;
}

/** Refuses an equity curve or a running sum of profits. Where only the numbers suggest one, it warns. */
export function checkProfits({ times, values }: History, heading: string, { say, warn }: Account): void {
  const isBalance = BALANCE_NAME.test(heading) && !PROFIT_NAME.test(heading);
  const isNamedSo = isBalance || RUNNING_NAME.test(heading);
  const ifBalance = msg`If it is the account's value, use ${asFlag("prices")} in place of ${asFlag("capital")}`;
  const ifRunning = msg`If it is a running sum, name each trade's own profit with ${asFlag("valueColumn")}, or add the capital to it and use ${asFlag("prices")}`;
  const advice = isBalance ? msg`${ifBalance}. ${ifRunning}` : msg`${ifRunning}. ${ifBalance}`;
  const problem = say(times[0], msg`starts a series that looks like a level, and not like single profits. ${advice}`);
  const isLevel = looksLikeLevels(values);
  if (isNamedSo && isLevel) throw ambiguous(problem);
  if (isNamedSo || (isLevel && values.length >= LEAST_FOR_LEVELS)) warn("LOOKS_LIKE_PRICES", problem);
}

/** The transfers that change the equity. Those up to the first trade are the capital itself. */
function laterTransfers(transfers: Payment[], first: number, capital: number, { say, warn }: Account): Payment[] {
  const before = transfers.filter(([time]) => time < first);
  const opening = before.length > 0 ? before : transfers.filter(([time, amount]) => time === first && amount > 0);
  const deposited = sumOf(opening, ([, amount]) => amount);
  if (opening.length > 0 && Math.abs(deposited / capital - 1) > SAME_CAPITAL) {
    const problem = msg`has a transfer of ${deposited} before its first trade, which was not added to the capital of ${capital}. Check ${asFlag("capital")}`;
    warn("LOOKS_LIKE_FLOWS", say(opening[0][0], problem));
  }
  return transfers.filter((transfer) => !opening.includes(transfer)).sort((a, b) => a[0] - b[0]);
}

export function logReturns(profits: History, transfers: Payment[], capital: number, account: Account): Settled {
  const { say, flowTiming } = account;
  const waiting = laterTransfers(transfers, profits.times[0], capital, account);
  const times: number[] = [];
  const values: number[] = [];
  const empty: Settled["empty"] = [];
  let equity = capital;
  let next = 0;
  let emptiedAt: number | undefined;

  function transfer([time, amount]: Payment): void {
    equity += amount;
    if (Math.abs(equity) <= EMPTY_WITHIN * Math.abs(amount)) equity = 0;
    if (equity < 0)
      throw invalidValue(
        say(
          time,
          msg`pays out ${-amount}, which is more than its equity. Check ${asFlag("capital")}, and whether the profits are net of costs`,
        ),
      );
    if (emptiedAt !== undefined && equity > 0) empty.push([emptiedAt, time]);
    emptiedAt = equity === 0 ? (emptiedAt ?? time) : undefined;
  }

  for (const [i, profit] of profits.values.entries()) {
    const time = profits.times[i];
    // A trade needs money, so in an empty account the deposit of its date came first.
    const comesFirst = (at: number): boolean => at < time || (at === time && (flowTiming === "start" || equity === 0));
    while (next < waiting.length && comesFirst(waiting[next][0])) transfer(waiting[next++]);
    if (equity === 0 && profit === 0) continue;
    if (equity === 0)
      throw invalidValue(say(time, msg`has a profit of ${profit} and no money. Check ${asFlag("capital")}`));
    times.push(time);
    values.push(profit / equity);
    equity += profit;
    if (equity <= 0)
      throw invalidValue(say(time, msg`has lost all of its capital of ${capital}. Check ${asFlag("capital")}`));
  }
  return { times: Float64Array.from(times), values: Float64Array.from(values), empty };
}
