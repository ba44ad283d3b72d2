/** Finds the two columns that a long table has beside its dates: the asset's name and the value. */

import { asFlag, msg } from "../../message.js";
import { isNumeric } from "../cells/kinds.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { fieldKind, pickField } from "./fields.js";
import { HOLDING_NAME, ID_NAMES, KEY_NAMES, OWNER_NAME, RETURN_NAMES, TICKER_NAME } from "./headings.js";
import { firstNamed, type Profile } from "./profile.js";
import type { SampleRow } from "./sample.js";
import { BALANCE_NAME, TYPE_NAME } from "./statementWords.js";

/** In a log, this share of the rows has a time of its own, whereas the assets of a long table share their dates. */
const OWN_TIMES = 0.8;

/** The column that names each row's asset, if the table is long. */
export function findKey(
  rest: Profile[],
  dates: Profile[],
  body: SampleRow[],
  { capital, valueColumn = "" }: ReadSettings,
): Profile | undefined {
  const distinctIn = (columns: Profile[]): number =>
    new Set(body.map(({ texts }) => columns.map(({ index }) => texts[index]).join())).size;
  const areDistinct = (columns: Profile[]): boolean => distinctIn(columns) === body.length;
  const datesRepeat = dates.length > 0 && !areDistinct(dates);
  // A column of fractions is an asset whatever its name. "NA" and "7203" are tickers, but unique ids are row numbers.
  const candidates = rest.filter((column) => {
    if (column.isEmpty && !TICKER_NAME.test(column.word)) return false;
    if (column.has("number") || column.has("date")) return false;
    if (column.has("text") || TICKER_NAME.test(column.word)) return true;
    return column.texts.length === body.length && (datesRepeat || !areDistinct([column]));
  });
  const isBalanceOfLog =
    BALANCE_NAME.test(valueColumn) &&
    firstNamed(candidates, [TYPE_NAME]) &&
    distinctIn(dates) > OWN_TIMES * body.length;
  // Trades share dates and have ids, so only a plain word can tell whose they are.
  if (capital !== undefined || isBalanceOfLog) return firstNamed(candidates, [OWNER_NAME]);
  const hasValueColumn = firstNamed(rest, RETURN_NAMES) || rest.some(({ word }) => fieldKind(word) === "close");
  // Under a heading such as "fund", whole numbers that change from date to date are that fund's prices.
  const holdsPrices = (column: Profile): boolean => {
    const changes = column.texts.filter((text, i, texts) => text !== texts[i - 1]).length;
    return HOLDING_NAME.test(column.word) && !column.has("text") && 2 * changes > body.length;
  };
  const mayBeWide = dates.length > 0 && !datesRepeat && !hasValueColumn;
  const named = firstNamed(mayBeWide ? candidates.filter((column) => !holdsPrices(column)) : candidates, KEY_NAMES);
  if (named && (dates.length > 0 || !areDistinct([named]))) return named;
  const separatesDates = (column: Profile): boolean =>
    column.has("text") && !areDistinct([column]) && areDistinct([...dates, column]);
  return datesRepeat ? candidates.find(separatesDates) : undefined;
}

/** A column of permanent ids beside a key of tickers. */
export function findId(key: Profile, rest: Profile[]): Profile | undefined {
  return TICKER_NAME.test(key.word)
    ? firstNamed(
        rest.filter(({ isEmpty }) => !isEmpty),
        ID_NAMES,
      )
    : undefined;
}

export function findValue(
  rest: Profile[],
  { prices, skipsAdjusted }: ReadSettings,
): { column: Profile; isPicked: boolean } {
  const numeric = rest.filter((column) => column.kinds.some(isNumeric) || (column.name !== "" && column.isEmpty));
  const fields = rest.map((column) => ({ column, kind: fieldKind(column.word) }));
  const closes = fields.filter(({ column, kind }) => kind !== "close" || /close/i.test(column.word));
  const close = (
    pickField(closes, { prices: true, skipsAdjusted }) ?? pickField(fields, { prices: true, skipsAdjusted })
  )?.column;
  const named = prices ? (close ?? firstNamed(rest, [/^value$/i])) : firstNamed(rest, RETURN_NAMES);
  const usable = numeric.filter((column) => !prices || fieldKind(column.word) !== "other");
  const column = named ?? (usable.length === 1 ? usable[0] : undefined);
  if (column) return { column, isPicked: column === close && numeric.length > 1 };
  const candidates = someNames((numeric.length > 0 ? numeric : rest).map(({ name }) => name));
  throw ambiguous(
    msg`The table is long, and its ${prices ? "prices" : "returns"} could be in any of ${candidates}. ${close ? msg`If it holds prices, use ${asFlag("prices")}. If not, name` : "Name"} the column with ${asFlag("valueColumn")}.`,
  );
}
