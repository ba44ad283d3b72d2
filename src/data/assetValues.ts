import { mismatch } from "../errors.js";
import { isRecord, isSeries, type Series } from "../guards.js";
import { msg, type Wording } from "../message.js";
import { describe, quote } from "../text.js";
import { asDoubles, checkSeries } from "./series.js";
import type { Table } from "./table.js";

function byName(record: Record<string, unknown>, table: Table, what: Wording, absent?: number): Series {
  const names = table.allNames();
  const lacking = names.find((name) => !Object.hasOwn(record, name));
  if (lacking !== undefined && absent === undefined) {
    throw mismatch(msg`${what} has no value for asset ${quote(lacking)}. Give one for each asset.`);
  }
  const keys = Object.keys(record);
  const known = new Set(lacking !== undefined || keys.length > names.length ? names : undefined);
  const extra = known.size > 0 || names.length === 0 ? keys.find((key) => !known.has(key)) : undefined;
  if (extra !== undefined) {
    throw mismatch(msg`${what} names ${quote(extra)}, which is not among the assets. Remove it.`);
  }
  return names.map((name) => (Object.hasOwn(record, name) ? record[name] : absent)) as Series;
}

/** One value per asset, in the table's order, with NaN for missing ones. With `absent`, a record may leave assets out. */
export function readAssetValues(input: unknown, table: Table, what: Wording, absent?: number): Float64Array {
  const { shape, assets } = table.frame;
  const takesSeries = shape !== "named";
  const takesRecord = shape === "named" || shape === "panel";
  let values: Series;
  if (takesSeries && isSeries(input)) values = input;
  else if (takesRecord && isRecord(input)) values = byName(input, table, what, absent);
  else {
    const series = takesRecord ? "an array or a record by name" : "an array, because these returns have no names";
    const expected = takesSeries
      ? series
      : "a record by name, because JavaScript may reorder the keys of named returns";
    throw mismatch(msg`${what} is ${describe(input)}. It must be ${expected}.`);
  }
  if (values.length !== assets) {
    throw mismatch(msg`${what} has ${values.length} values for ${assets} assets. Give one for each asset.`);
  }
  checkSeries(values, (asset) => msg`${what}, ${table.describeAsset(asset)}`);
  return asDoubles(values);
}
