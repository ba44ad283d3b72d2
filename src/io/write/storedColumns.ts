/** The columns of a result, its labels among them, for the formats that have types. */

import { DAY } from "../../data/dates.js";
import { mismatch } from "../../errors.js";
import type { WriteHeap } from "../../kernel/write.js";
import { quote } from "../../text.js";
import { copyRows, nameOf, type ResultColumn, type ResultTable } from "./resultTable.js";

/** How each type of number is stored: the bytes of a value, and for an integer, what 1 stands for. */
const STORAGE = {
  double: { bytes: 8, unit: undefined },
  integer: { bytes: 4, unit: 1 },
  day: { bytes: 4, unit: DAY },
  instant: { bytes: 8, unit: 1 },
  wallClock: { bytes: 8, unit: 1 },
};

export type NumberType = keyof typeof STORAGE;

export interface NumberColumn extends Pick<ResultColumn, "values" | "start"> {
  name: string;
  type: NumberType;
}

export type StoredColumn = NumberColumn | { name: string; type: "text"; cells: readonly string[] };

function timeTypeOf(times: Float64Array, isWallClock: boolean | undefined): NumberType {
  if (!times.some((time) => time % DAY)) return "day";
  return isWallClock ? "wallClock" : "instant";
}

function keyColumn({ key: name, labels, times, isWallClock }: ResultTable): StoredColumn {
  if (times) return { name, type: timeTypeOf(times, isWallClock), values: times };
  if (typeof labels[0] === "number") return { name, type: "integer", values: new Float64Array(labels as number[]) };
  return { name, type: "text", cells: labels as string[] };
}

function storedColumn(column: ResultColumn): StoredColumn {
  const { values, start, texts, moments, whole } = column;
  const name = nameOf(column);
  if (texts) return { name, type: "text", cells: Array.from(values, (index) => texts[index]) };
  const plainType = whole ? "integer" : "double";
  return { name, type: moments === "dates" ? timeTypeOf(values, column.isWallClock) : plainType, values, start };
}

/** The labels come first. It throws if an asset has the name of their column, which readers would confuse. */
export function storedColumns(result: ResultTable): StoredColumn[] {
  const { key, columns } = result;
  if (columns.some((column) => nameOf(column) === key))
    throw mismatch(`An asset is called ${quote(key)}, like the first column of the output. Rename it, or write JSON.`);
  return [keyColumn(result), ...columns.map(storedColumn)];
}

/** Some rows as they are stored. The views last until the next call. */
export interface StoredRows {
  /** A bit for each row, which is 0 for NaN. */
  validity: Uint8Array;
  nulls: number;
  values: Uint8Array;
}

/** With `keepsPlaces`, a null keeps its place among the values. */
export function storedRows(
  heap: WriteHeap,
  column: NumberColumn,
  from: number,
  to: number,
  keepsPlaces: boolean,
): StoredRows {
  const { kernel } = heap;
  const { bytes, unit } = STORAGE[column.type];
  const rows = to - from;
  const values = heap.region("values").reserve(8 * rows);
  const validity = heap.region("validity").reserve(Math.ceil(rows / 8));
  copyRows(column, from, to, heap.doubles, values / 8);
  const present = kernel.markPresent(values, rows, validity);
  const count = keepsPlaces ? rows : present;
  if (count < rows) kernel.closeNulls(values, rows);
  if (unit) kernel.toIntegers(values, count, unit, bytes);
  return {
    validity: heap.bytesAt(validity, Math.ceil(rows / 8)),
    nulls: rows - present,
    values: heap.bytesAt(values, bytes * count),
  };
}
