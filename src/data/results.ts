/** Gives results the shape that the caller's input calls for. */

import type { Series } from "../guards.js";
import { Panel } from "./panel.js";
import type { Table } from "./table.js";
import type { Matrix } from "./types.js";

type KeysOfAny<T> = T extends unknown ? keyof T : never;
type AssetName<Key> = Key extends string
  ? Lowercase<Key> extends "date"
    ? never
    : Key
  : Key extends number
    ? Key
    : never;
type ByName<T> = { [Key in AssetName<KeysOfAny<T>>]: number };

/** One number per asset, in the shape that input `T` calls for. */
export type PerAsset<T> = T extends Series
  ? number
  : T extends Panel | Matrix
    ? Float64Array
    : T extends readonly (infer Row)[]
      ? ByName<Row>
      : ByName<T>;

/** One number per asset and period, in the shape that input `T` calls for. */
export type TimeSeries<T> = T extends Series ? Float64Array : Panel;

export type Shaped = number | Float64Array | Record<string, number>;

export function perAsset(table: Table, values: Float64Array): Shaped {
  const { shape, names } = table.frame;
  if (shape === "series") return values[0];
  if (shape !== "named" || !names) return values;
  // Without a prototype, "__proto__" is a key like any other. The finished record gets the usual one.
  const record: Record<string, number> = Object.create(null);
  for (let asset = 0; asset < names.length; asset++) record[names[asset]] = values[asset];
  return Object.setPrototypeOf(record, Object.prototype);
}

export function perAssetFields(
  table: Table,
  fields: readonly string[],
  values: Float64Array[],
): Record<string, Shaped> {
  return Object.fromEntries(fields.map((field, i) => [field, perAsset(table, values[i])]));
}

/** `data` is asset-major and covers the table's periods from `from` on. */
export function timeSeries(table: Table, data: Float64Array, from = 0): Float64Array | Panel {
  const { shape, assets, periods, names, times } = table.frame;
  if (shape === "series") return data;
  return Panel.of({ assets, periods: Math.max(periods - from, 0), names, times: times?.subarray(from) }, data);
}
