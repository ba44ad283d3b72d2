import type { Panel } from "./panel.js";

/** One number per period. `NaN`, `null`, `undefined` and holes are missing. */
export type Series = readonly (number | null | undefined)[] | Float64Array | Float32Array;

/** An ISO 8601 string or a `Date`. Without a zone, a string is UTC. */
export type DateInput = string | Date;

type Matrix = readonly (readonly (number | null | undefined)[])[];
type Cell = number | null | undefined | DateInput;
type Column = Series | readonly DateInput[];

/** Every shape that holds returns: a series, named columns, row objects, a matrix of periods × assets, or a Panel. */
export type Returns =
  Series | Matrix | Panel | readonly { readonly [name: string]: Cell }[] | { readonly [name: string]: Column };

type Fields<T, Value> = object & { readonly [Key in keyof T]: Value };

/** `Returns`, and also rows and columns typed by an interface, which has no index signature. */
export type Input<T> = T &
  (Returns | (T extends readonly (infer Row)[] ? readonly Fields<Row, Cell>[] : Fields<T, Column>));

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

/** One number per asset: by name for named columns and rows, by position for a matrix, either way for a Panel. */
export type AssetValues = Series | { readonly [name: string]: number | null | undefined };

/** The minimum acceptable return per period: fixed, each asset's mean, one per period, or one per asset. */
export type Mar = number | "mean" | Series | Panel | { readonly perAsset: AssetValues };

/** Divide by all observations, or only by those below the target. */
export type Method = "full" | "subset";

/** Drop missing values per asset, turn that asset's result into NaN, or throw. */
export type Missing = "omit" | "propagate" | "error";
