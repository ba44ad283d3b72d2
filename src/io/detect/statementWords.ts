/** The words of accounts' statements and logs of trades. A broker's word is one more alternative here. */

/** Headings of deposits and withdrawals. FLOW in capitals is a ticker, and does not match. */
export const FLOW_NAME =
  /^((net|cash|external)[ _]?)*([Ff]lows?|[Dd]eposits?|[Ww]ithdrawals?|[Cc]ontributions?)( ?[_/&] ?\w+)?$|^(Net|Cash|External)[ _]?[Ff]lows?$|^([现現]金流量?|出?入金|出金)$/;

export const WITHDRAWAL_NAME = /^[^/&]*(withdraw|auszahlung|出金)[^/&]*$/i;

/** Headings of all that has been paid in so far. */
export const PAID_IN_NAME =
  /(^|[^a-z])(invested|deposited|contributed|paid[ _]in|principal|cost[ _]basis|(total|cum\w*\.?)[ _](deposits?|contributions?|flows?|investment))($|[^a-z])/i;

/** Headings of what an account is worth. */
export const WORTH_NAME = /(^|[^a-z])(value|equity|balance|nav|net ?liq\w*|total)($|[^a-z])|[净淨]值|[余餘]额|餘額/i;

/** In a log, headings of the money in the account after each row, and of the sum of the profits so far. */
export const BALANCE_NAME = /(^|[^a-z])(balance|equity|capital)($|[^a-z])|[余餘][额額]/i;
export const RUNNING_NAME = /cum|running|累[计計]/i;

export const PROFIT_NAME = /profit|pnl|p ?[&/] ?l|^pl$|gain|^net$|result|gewinn|盈[亏虧]|損益/i;

/** Headings of a share or a distance, which is no amount of money. */
export const NOT_MONEY = /%|pct|percent|rat(e|io)|pips|ticks|points|bps|factor/i;

/** Headings that mention profit, but not that of a closed trade. */
export const NOT_REALISED = /unreali[sz]ed|floating|take|target/i;

/** Headings of what trading costs. A carry may be earned as well as paid, so it has its own sign. */
export const CARRY_NAME = /(^|[^a-z])(swaps?|funding|financing|rollover)($|[^a-z])/i;
export const COST_NAME =
  /(^|[^a-z])(comm(issions?)?|fees?|tax(es)?|brokerage|costs|charges|kommission|gebühr(en)?)($|[^a-z])|手[续續][费費]|佣金/i;

export const TRADE_DETAIL_NAME =
  /^(qty|quantity|size|lots?|shares|commissions?|fees?|swap|ticket|order|amount)$|price/i;

export const CLOSING_NAME = /exit|clos|sell|sold|end|[出平][场場仓倉]/i;

/** Headings of the columns that say what kind of row each is. */
export const TYPE_NAME =
  /^((deal|order|trade|transaction|entry)[ _]?)?(type|action|direction|operation|kind|side|event|typ|[类類]型)$/i;

/** What such a column says of a row that is no closed trade. The first that matches counts. */
export const ROW_TYPES = [
  ["withdrawal", /^((cash|funds?) )?(withdraw(als?|n)?|auszahlung|出金)$/i],
  [
    "transfer",
    /^(balance|((initial|cash|funds?) )?deposits?|((internal|cash) )?transfer( in| out)?|einzahlung|入金)$/i,
  ],
  ["entry", /^(entry|enter|einstieg|entrada|entrée)\b|[进進][场場]|エントリー/i],
] as const;

export type RowType = (typeof ROW_TYPES)[number][0] | "trade";

export function rowTypeOf(texts: string[]): RowType {
  return ROW_TYPES.find(([, pattern]) => texts.some((text) => pattern.test(text)))?.[0] ?? "trade";
}

export const isTransfer = ({ type }: { type: RowType }): boolean => type === "transfer" || type === "withdrawal";
