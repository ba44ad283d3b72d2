/** The columns of an account's statement, and of a log of trades. */

import { asFlag, msg } from "../../message.js";
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { fieldKind } from "./fields.js";
import type { Profile } from "./profile.js";

/** Headings of deposits and withdrawals. FLOW in capitals is a ticker, and does not match. */
export const FLOW_NAME =
  /^((net|cash|external)[ _]?)*([Ff]lows?|[Dd]eposits?|[Ww]ithdrawals?|[Cc]ontributions?)( ?[_/&] ?\w+)?$|^(Net|Cash|External)[ _]?[Ff]lows?$/;

const BALANCE = /(^|[^a-z])(value|equity|balance|nav|net ?liq\w*|total)($|[^a-z])/i;
const PROFIT = /profit|pnl|p ?[&/] ?l|^pl$|gain|^net$|result|gewinn/i;
/** Headings that mention profit, but do not hold one trade's profit in money. */
const NO_PROFIT = /cum|running|unreali[sz]ed|%|pct|percent|ratio|pips|ticks|points|take|factor/i;
const OF_TRADE = /^(qty|quantity|size|lots?|shares|commissions?|fees?|swap|ticket|order|amount)$|price/i;
const CLOSING = /exit|clos|sell|sold|end/i;

/** The column of closing dates in a log of trades, since a profit counts when its trade closes. */
export function closingDates(columns: Profile[], { capital }: ReadSettings): Profile | undefined {
  const dates = capital === undefined ? [] : columns.filter((column) => column.mostly("date"));
  return dates.length > 1 ? dates.find(({ word }) => CLOSING.test(word)) : undefined;
}

function chosenAmong(columns: Profile[], what: string): Error {
  return ambiguous(
    msg`${what} could be in any of ${someNames(columns.map(({ name }) => name))}. Name the column with ${asFlag("valueColumn")}.`,
  );
}

function balanceAmong(columns: Profile[]): Profile[] {
  const named = columns.filter(({ word }) => BALANCE.test(word));
  if (named.length !== 1) throw chosenAmong(columns, "The account's value");
  return named;
}

function profitsAmong(columns: Profile[], isLong: boolean): Profile[] {
  const named = columns.filter(({ name }) => PROFIT.test(name) && !NO_PROFIT.test(name));
  const net = named.filter(({ name }) => /net/i.test(name));
  if (named.length === 1 || net.length === 1) return named.length === 1 ? named : net;
  const isOfTrade = ({ word }: Profile): boolean =>
    OF_TRADE.test(word) || NO_PROFIT.test(word) || fieldKind(word) !== undefined;
  if (isLong || columns.some(isOfTrade)) throw chosenAmong(columns, "The profits");
  return columns;
}

/** The columns of values under `flowColumn` or `capital`, and else undefined. */
export function accountValues(rest: Profile[], isLong: boolean, settings: ReadSettings): Profile[] | undefined {
  const { flowColumn, capital, columns, rates } = settings;
  if (flowColumn === undefined && capital === undefined) return undefined;
  const partners = isLong ? [] : rest.filter(({ name }) => rates.includes(name));
  const numeric = rest.filter((column) => column.kinds.some(isNumeric) && !partners.includes(column));
  const named = isLong ? [] : numeric.filter(({ name }) => columns?.includes(name));
  const candidates = named.length > 0 ? named : numeric;
  const isSettled = candidates.length === 1 || (named.length > 0 && capital !== undefined);
  if (candidates.length === 0) return undefined;
  if (isSettled) return [...candidates, ...partners];
  return [...(capital === undefined ? balanceAmong(candidates) : profitsAmong(candidates, isLong)), ...partners];
}
