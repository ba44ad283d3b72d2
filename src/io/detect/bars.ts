/** Among the columns of a wide table, those that are assets: not the other fields of price bars. */

import { asFlag, msg } from "../../message.js";
import { quote } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, someNames } from "../problems.js";
import { type FieldKind, fieldKind, type Labelled, pickField, splitHeading } from "./fields.js";
import type { Profile } from "./profile.js";
import { FLOW_NAME } from "./statementWords.js";

export interface PickedColumns {
  values: number[];
  /** The asset in each of them, or "" for one that is named after its file. */
  assets?: string[];
  /** The fields that stand for the assets, where there was a choice. */
  fields?: string[];
  field?: string;
}

/** One column for each asset. */
export function onePerAsset(columns: Labelled[], settings: ReadSettings): PickedColumns {
  const { prices, valueColumn } = settings;
  const byAsset = new Map<string, Labelled[]>();
  for (const column of columns) byAsset.set(column.asset, [...(byAsset.get(column.asset) ?? []), column]);
  const picked = [...byAsset].flatMap(([asset, own]) => {
    const isUsable = own.length === 1 && !(prices && own[0].kind === "other");
    const best =
      valueColumn === undefined
        ? (pickField(own, settings) ?? (isUsable ? own[0] : undefined))
        : own.find(({ field }) => field === valueColumn);
    // Two columns of one field repeat the asset's name, which has its own rule.
    if (best) return own.filter(({ field }) => field === best.field);
    if (valueColumn === undefined && own.length > 1 && own.every(({ field }) => field === own[0].field)) return own;
    const fields = someNames(own.map(({ field }) => field));
    throw ambiguous(
      msg`${asset ? quote(asset) : "The file"} has the fields ${fields}, and none is ${valueColumn === undefined ? "known as its close or its return" : quote(valueColumn)}. Name one with ${asFlag("valueColumn")}.`,
    );
  });
  const fields =
    picked.length < columns.length && valueColumn === undefined
      ? [...new Set(picked.map(({ field }) => field))]
      : undefined;
  return {
    values: picked.map(({ index }) => index),
    assets: picked.map(({ asset }) => asset),
    fields,
    field: picked[0]?.field,
  };
}

/** Whether some columns are price bars: a close and another field, or three other prices. LOW and OPEN are tickers too. */
function areBars(columns: { kind: FieldKind | undefined }[]): boolean {
  const known = columns.filter(({ kind }) => kind !== undefined);
  const hasPrices =
    pickField(known, { prices: true }) !== undefined || known.filter(({ kind }) => kind === "price").length >= 3;
  return hasPrices && known.length > 1 && 2 * known.length >= columns.length;
}

function labelled({ index, word }: Profile): Labelled {
  const own = fieldKind(word);
  const parts = own && own !== "other" ? undefined : splitHeading(word);
  // "AAPL Volume" has two parts, and "Volume BTC" beside a plain "Close" has one.
  return parts && !own
    ? { index, ...parts, kind: fieldKind(parts.field) }
    : { index, asset: "", field: word, kind: own };
}

/** Words that are no ticker and no fund's name, even where the table is not made of bars. */
const NO_PRICE =
  /^(.*[._ ])?(volume|dividends|(stock )?splits)$|^(volume[._ ].*|dividend|change( ?%)?|vol\.|dd|max ?dd)$|draw.?down|underwater/i;

export function pickBars(columns: Profile[], settings: ReadSettings): PickedColumns {
  const { prices, isListed, rates } = settings;
  const isNamed = ({ name }: Profile): boolean => settings.columns?.includes(name) === true || rates.includes(name);
  const everything = { values: columns.map(({ index }) => index) };
  const areTuples =
    columns.length > 0 && columns.every(({ name }) => /^\('.+', '.+'\)$/.test(name) && splitHeading(name));
  if (!prices && !isListed && !areTuples) return everything;

  // Thousands of plain tickers need no closer look.
  const fields = columns.map((column): Labelled => {
    const isTicker = /^([ -~]{0,2}|[A-Z]+\d+)$/.test(column.word);
    return isTicker ? { index: column.index, asset: "", field: column.word, kind: undefined } : labelled(column);
  });
  const isBars = areBars(fields);
  const picksFields = isBars && isListed && !columns.some(isNamed);
  if (areTuples || picksFields) {
    const owners = new Set(
      fields.filter(({ kind }) => kind !== undefined && kind !== "other").map(({ asset }) => asset),
    );
    return onePerAsset(areTuples ? columns.map(tupleOf) : fields.filter(({ asset }) => owners.has(asset)), settings);
  }
  if (!prices) return everything;
  const hasBars = columns.length < 200 && areBars(fields.filter(({ kind }) => kind));
  const isOtherField = (i: number): boolean => isBars && (fields[i].kind === "other" || fields[i].kind === "return");
  // Charts export each indicator under the one heading "Plot".
  const isIndicator = (column: Profile, i: number): boolean =>
    hasBars && !fields[i].kind && columns.some((other) => other !== column && other.name === column.name);
  const saysNoPrice = (column: Profile): boolean =>
    [NO_PRICE, FLOW_NAME].some((words) => words.test(column.word)) || column.always(/%$/);
  const isNoPrice = (column: Profile, i: number): boolean =>
    isOtherField(i) || isIndicator(column, i) || saysNoPrice(column);
  const kept = columns.filter((column, i) => isNamed(column) || !isNoPrice(column, i));
  if (kept.length > 0 || columns.length === 0) return { values: kept.map(({ index }) => index) };
  // One of several files may hold just the rate that a target is taken from.
  if (isListed && rates.length > 0) return everything;
  throw ambiguous(
    msg`No column holds prices: ${someNames(columns.map(({ name }) => name))} cannot be any. If the file holds returns, leave out ${asFlag("prices")}.`,
  );
}

function tupleOf({ index, name }: Profile): Labelled {
  const parts = splitHeading(name) as Labelled;
  return { ...parts, index, kind: fieldKind(parts.field) };
}
