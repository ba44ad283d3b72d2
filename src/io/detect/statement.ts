/** The columns of an account's statement, and of a log of trades. */

import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import type { Term } from "./columnSum.js";
import { fieldKind } from "./fields.js";
import { indicesOf, type Profile } from "./profile.js";
import {
  BALANCE_NAME,
  CARRY_NAME,
  CLOSING_NAME,
  COST_NAME,
  FLOW_NAME,
  NOT_MONEY,
  NOT_REALISED,
  PAID_IN_NAME,
  PROFIT_NAME,
  RUNNING_NAME,
  TRADE_DETAIL_NAME,
  TYPE_NAME,
  WORTH_NAME,
} from "./statementWords.js";

/** The columns that are read beside the first column of values. */
export interface Statement {
  /** The terms of that value, where it is a sum. The first is the column itself. */
  sum: Term[];
  /** The terms of an account's flow. */
  flow: Term[];
  /** Columns that may belong in that flow, or beside a profit, in its sum. */
  leftOut: number[];
  /** In a log: the columns that tell trades from transfers, and one that dates a row without a closing date. */
  types: number[];
  openingDate?: number;
  /** In a log: its own balance, or else its running sum of profits. */
  running?: number;
}

/** The columns that a statement reads, beside those of the values. */
export function columnsOfStatement({ sum, flow, leftOut, types, openingDate, running }: Statement): number[] {
  const terms = [...sum.slice(1), ...flow].map(({ column }) => column);
  return [...new Set([...terms, ...leftOut, ...types, openingDate, running])].filter((column) => column !== undefined);
}

const datesAmong = (columns: Profile[]): Profile[] => columns.filter((column) => column.mostly("date"));

/** The column of closing dates in a log of trades, since a profit counts when its trade closes. */
export function closingDates(columns: Profile[], { capital }: ReadSettings): Profile | undefined {
  const dates = capital === undefined ? [] : datesAmong(columns);
  if (dates.length < 2) return undefined;
  // MetaTrader heads both the opening and the closing with "Time".
  return dates.find(({ word }) => CLOSING_NAME.test(word)) ?? dates.slice(1).find(({ name }) => name === dates[0].name);
}

function chosenAmong(columns: Profile[], what: string): Error {
  return ambiguous(
    msg`${what} could be in any of ${someNames(columns.map(({ name }) => name))}. Name the column with ${asFlag("valueColumn")}.`,
  );
}

function balanceAmong(columns: Profile[]): Profile[] {
  const named = columns.filter(({ word }) => WORTH_NAME.test(word) && !PAID_IN_NAME.test(word));
  if (named.length !== 1) throw chosenAmong(columns, "The account's value");
  return named;
}

const isNoProfit = (name: string): boolean => [RUNNING_NAME, NOT_MONEY, NOT_REALISED].some((words) => words.test(name));

function profitsAmong(columns: Profile[], isLong: boolean): Profile[] {
  const named = columns.filter(({ name }) => PROFIT_NAME.test(name) && !isNoProfit(name));
  const net = named.filter(({ name }) => /net/i.test(name));
  if (named.length === 1 || net.length === 1) return named.length === 1 ? named : net;
  const isOfTrade = ({ word }: Profile): boolean =>
    TRADE_DETAIL_NAME.test(word) || isNoProfit(word) || fieldKind(word) !== undefined;
  if (!isLong && !columns.some(isOfTrade)) return columns;
  const level = named.length === 0 && columns.find(({ word }) => BALANCE_NAME.test(word));
  if (!level) throw chosenAmong(named.length > 1 ? named : columns, "The profits");
  throw ambiguous(
    msg`No column seems to hold profits. If ${quote(level.name)} is the account's value, use ${asFlag("prices")} in place of ${asFlag("capital")}, with ${asFlag("valueColumn")} ${quote(level.name)}. Otherwise name the profits with ${asFlag("valueColumn")}.`,
  );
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

function logColumns(profit: Profile, others: Profile[]): Omit<Statement, "sum" | "flow"> {
  const amounts = others.filter(
    (column) => !NOT_MONEY.test(column.name) && !column.mostly("text") && !column.has("date"),
  );
  const isCost = ({ name }: Profile): boolean =>
    (COST_NAME.test(name) || CARRY_NAME.test(name)) && !RUNNING_NAME.test(name) && !BALANCE_NAME.test(name);
  const filled = amounts.filter(({ isEmpty }) => !isEmpty);
  const running =
    filled.find(({ name }) => BALANCE_NAME.test(name) && !/before|start|initial|used|risk/i.test(name)) ??
    filled.find(({ name }) => RUNNING_NAME.test(name) && PROFIT_NAME.test(name));
  return {
    leftOut: /net/i.test(profit.name) ? [] : indicesOf(amounts.filter(isCost)),
    types: indicesOf(others.filter((column) => TYPE_NAME.test(column.word) && column.has("text"))),
    openingDate: datesAmong(others)[0]?.index,
    running: running?.index,
  };
}

/** Undefined for a plain table. `others` are the file's columns that neither date nor name its rows. */
export function statementOf(
  others: Profile[],
  values: number[],
  terms: Pick<Statement, "sum" | "flow">,
  { capital, rates }: ReadSettings,
): Statement | undefined {
  const { sum, flow } = terms;
  const isPlain = flow.length === 0 && sum.length === 0;
  if (isPlain && capital === undefined) return undefined;
  const isValue = new Set(values);
  const used = new Set([...values, ...[...sum, ...flow].map(({ column }) => column)]);
  const unused = others.filter(({ index }) => !used.has(index));
  const own = others.filter(({ index, name }) => isValue.has(index) && !rates.includes(name));
  if (capital !== undefined && own.length === 1) return { ...terms, ...logColumns(own[0], unused) };
  if (isPlain) return undefined;
  const otherFlows = flow.length > 0 ? unused.filter(({ word }) => FLOW_NAME.test(word)) : [];
  return { ...terms, leftOut: indicesOf(otherFlows), types: [] };
}
