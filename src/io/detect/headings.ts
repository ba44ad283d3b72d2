/** What the name of a column says about it. A vendor's word for one of these is one more alternative here. */

import { bareName } from "./fields.js";

export const DATE_NAME =
  /^(trad(e|ing)|as.?of|price|nav|report(ing)?|observation|end|period|month|cal|(mth|dly)cal|data|open|close|start|local|gmt|utc|unix|epoch)?[ _]?(unix|epoch|dtyyyymmdd|date[ _/]time|date|dates|datum|fecha|data|dt|datetime|time|timestamp|day|tag|month|monat|mois|period|periode|quarter|week|year|jahr|année|yyyymm(dd)?|日付|日期|年月日|基準日|날짜|일자|дата)([ _]?(end(ing)?|utc|gmt)|_[mun]?s)?$/i;

export const DATE_PART_NAMES = { year: /^(year|jahr)$/i, month: /^(month|monat)$/i, day: /^(day|tag)$/i };

/** What writers call a column of row numbers that had no name. */
export const NO_NAME = /^(#|unnamed: \d+|__index_level_\d+__|\.\.\.1|row\.?(names?|id)?|obs)$/i;

export const COUNTER_NAME = /^(index|idx|id|no\.?|nr\.?|n|t|x|num(ber)?|line)$/i;

export const TICKER_NAME = /^(ticker|symbol|asset|tic|ric|unique_id)$/i;

/** Columns that name the asset of a row. Like the next two lists, it starts with the likeliest. */
export const KEY_NAMES = [
  TICKER_NAME,
  /^(permno|isin|cusip|sedol|gvkey|(asset|fund|security)[ _]?(id|name))$/i,
  /^(fund|fonds|security|stock|instrument|name|series|variable|id|code)$/i,
];

/** In a log of profits, columns that name whose capital a row belongs to. */
export const OWNER_NAME = /^(account|strategy|portfolio|fund|asset|trader|book)([ _]?(id|name))?$/i;

export const RETURN_NAMES = [/^(total[ _])?(returns?|ret|rendite|value)$/i];

/** Ids that outlast a change of ticker. */
export const ID_NAMES = [
  /^(l?permno|perm_?id|(asset|fund|security)[ _]?id)$/i,
  /^(gvkey|(composite_?)?figi|isin)$/i,
  /^(cusip|sedol)$/i,
];

/** Words that say what a series is, and not whose it is. */
const SERIES_WORD =
  /^(returns?|rets?|r|rendite|values?|close|closing|last|prices?|prc|px|nav|kurs|level|change|chg|perf(ormance)?|pct|percent|adj(usted)?|total|net|gross|log|simple|excess|daily|weekly|monthly|quarterly|annual|yearly|adjclose|)$/;

/** Whether a heading such as "daily_return" or "Adj Close" leaves open which asset its column belongs to. */
export function namesNoAsset(heading: string): boolean {
  // A short word in capitals is a ticker: R and NET are companies.
  if (/^[A-Z]{1,3}$/.test(heading) && !/^(RET|PRC|NAV)$/.test(heading)) return false;
  const words = heading.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  return words.split(/[^\p{L}\d]+/u).every((word) => SERIES_WORD.test(word));
}

/** The label of a row or a column that sums up the others. */
export const SUMMARY_LABEL =
  /^(total|sum|summe|gesamt|average|avg|mean|mittelwert|durchschnitt|median|std\.? ?dev\w*|min|max|count|cumulative|ytd)\b/i;

/** When a row was written, which is not the date that it is about. */
export const LOAD_TIME_NAME =
  /(^|[^a-z])(load|ingest|insert|creat|updat|modif|extract|etl|process|retriev|fetch|download|import|export|sync|scrap)/i;

/** What central banks put beside a series, to mark its special values. */
export const FLAG_NAME = /_FLAGS?$|^OBS_(STATUS|CONF|COMMENT)$/;

/** Labels of the lines that statistical offices put under the names. */
export const METADATA_LABEL =
  /^((pre)?units?( multiplier)?|einheit|dimension|multiplier|scale|decimals|dezimalstellen|currency|währung|frequency|frequenz|type|source|quelle|category|kategorie|base year|basisjahr|time format code|format der zeitangabe|last update|stand vom|(publication|release) date|next release|(important )?notes?|comments?( \(.*\))?|bemerkung(en)?( \(.*\))?):?$/i;

const ROLE_NAMES = new RegExp(
  [/^$/, DATE_NAME, NO_NAME, COUNTER_NAME, ...KEY_NAMES, ...ID_NAMES].map(({ source }) => source).join("|"),
  "i",
);

/** Whether a heading may give a column of numbers another role than that of an asset. */
export function suggestsRole(heading: string): boolean {
  return ROLE_NAMES.test(bareName(heading));
}

/** These head the names of a long table, but may as well be the name of one asset. */
export const HOLDING_NAME = /^(asset|fund|fonds|security|stock|instrument|series)$/i;
