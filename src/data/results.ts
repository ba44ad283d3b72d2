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
type ByName<T, Value = number> = { [Key in AssetName<KeysOfAny<T>>]: Value };

/** One number per asset, in the shape that input `T` calls for. */
export type PerAsset<T> = T extends Series
  ? number
  : T extends Panel | Matrix
    ? Float64Array
    : T extends readonly (infer Row)[]
      ? ByName<Row>
      : ByName<T>;

/** The same for any other value. */
export type EachAsset<T, Value> = T extends Series
  ? Value
  : T extends Panel | Matrix
    ? Value[]
    : T extends readonly (infer Row)[]
      ? ByName<Row, Value>
      : ByName<T, Value>;

/** One number per asset and period, in the shape that input `T` calls for. */
export type TimeSeries<T> = T extends Series ? Float64Array : Panel;

export type Shaped = number | Float64Array | Record<string, number>;

export const perAsset = eachAsset as (table: Table, values: Float64Array) => Shaped;

export function eachAsset<Value>(table: Table, values: ArrayLike<Value>): unknown {
  const { shape, names } = table.frame;
  if (shape === "series") return values[0];
  if (shape !== "named" || !names) return values;
  // Without a prototype, "__proto__" is a key like any other. The finished record gets the usual one.
  const record: Record<string, Value> = Object.create(null);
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

/** `data` is asset-major. */
export function timeSeries({ frame }: Table, data: Float64Array): Float64Array | Panel {
  return frame.shape === "series" ? data : Panel.of(frame, data);
}
