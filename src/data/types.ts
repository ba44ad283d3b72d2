import type { Series } from "../guards.js";

/** An ISO 8601 string or a `Date`. Without a zone, a string is UTC. */
export type DateInput = string | Date;

export type Matrix = readonly (readonly (number | null | undefined)[])[];
type Cell = number | null | undefined | DateInput;
type Column = Series | readonly DateInput[];

/** Every shape that holds returns, but for a Panel. */
export type PlainReturns =
  Series | Matrix | readonly { readonly [name: string]: Cell }[] | { readonly [name: string]: Column };

type Fields<T, Value> = object & { readonly [Key in keyof T]: Value };

/** Rows or columns that are typed by an interface, which has no index signature. */
export type Declared<T> = T extends readonly (infer Row)[] ? readonly Fields<Row, Cell>[] : Fields<T, Column>;

/** One number per asset: by name for named columns and rows, by position for a matrix, either way for a Panel. */
export type AssetValues = Series | { readonly [name: string]: number | null | undefined };

/** Divide by all observations, or only by those below the target. */
export type Method = "full" | "subset";

/** Drop missing values per asset, turn that asset's result into NaN, or throw. */
export type Missing = "omit" | "propagate" | "error";
