/** Headers of several rows, which give each column an asset and a field. */
import { fieldKind, type Labelled } from "./fields.js";
import { namesNoAsset } from "./headings.js";
import { UNIT } from "./outline.js";
import type { SampleRow } from "./sample.js";

export interface StackedHeader {
  columns: Labelled[];
  /** All of its lines. */
  lines: number[];
}

const MOST_ROWS = 4;
/** Such as PX_LAST or TR.PriceClose. */
export const FIELD_CODE = /^((PX|TOT|DAY|FUND|YLD|CHG|CUR|EQY)_[A-Z0-9_]+|TR\.\w+)$/;
/** What stands at the left end of a row of tickers. Anything else there is a title, or labels a setting. */
const TICKER_LABEL = /^(|tickers?|symbols?|names?|securit(y|ies)|assets?|instruments?|ric|price|dates?)$/i;

const isGeneric = (text: string): boolean => !UNIT.test(text) && namesNoAsset(text);
const isField = (text: string): boolean => fieldKind(text) !== undefined || FIELD_CODE.test(text) || isGeneric(text);

/** A merged cell holds its text in its first column only. */
function spread({ texts }: SampleRow, columns: number[]): string[] {
  let latest = "";
  return columns.map((column) => {
    latest = texts[column] || latest;
    return latest;
  });
}

/** `above` are the rows over the data, and `values` the columns of numbers. */
export function findStackedHeader(above: SampleRow[], values: number[]): StackedHeader | undefined {
  const rows = above.slice(-MOST_ROWS).reverse();
  const namesIn = (row: SampleRow): string[] =>
    values.map((column) => row.texts[column] ?? "").filter((text) => text !== "");
  const holdsFields = (row: SampleRow): boolean => {
    const names = namesIn(row);
    return names.length > 0 && 2 * names.filter(isField).length > names.length;
  };
  const namesAssets = (row: SampleRow): boolean => !holdsFields(row) && !namesIn(row).every((name) => UNIT.test(name));
  if (rows.length < 2) return undefined;
  const fieldRow = rows.find(holdsFields);
  const assetRow = rows.find(namesAssets);
  if (!fieldRow || !assetRow) return undefined;

  const fields = spread(fieldRow, values);
  const assets = spread(assetRow, values);
  const fieldsRepeat = new Set(fields).size < fields.length;
  const isNoTitle = namesIn(assetRow).length > 1 || assetRow.texts[0] !== "" || FIELD_CODE.test(fields[0]);
  const isLoneAsset = new Set(assets).size === 1 && TICKER_LABEL.test(assetRow.texts[0]) && isNoTitle;
  if (assets.includes("") || !(fieldsRepeat || isLoneAsset)) return undefined;
  const top = Math.min(fieldRow.line, assetRow.line);
  return {
    columns: values.map((index, i) => ({ index, asset: assets[i], field: fields[i], kind: fieldKind(fields[i]) })),
    lines: rows.map(({ line }) => line).filter((line) => line >= top),
  };
}
