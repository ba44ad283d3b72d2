/** The first column of a result, for the formats that have types. */
import { DAY } from "../../data/dates.js";
import { mismatch } from "../../errors.js";
import { quote } from "../../text.js";
import { nameOf, type ResultTable } from "./resultTable.js";

export type KeyType = "name" | "period" | "day" | "instant";

export const timeTypeOf = (times: Float64Array): KeyType => (times.some((time) => time % DAY) ? "instant" : "day");

/** The type of the first column. It throws if an asset has that column's name, which readers would confuse. */
export function keyTypeOf({ key, labels, times, columns }: ResultTable): KeyType {
  if (columns.some((column) => nameOf(column) === key)) {
    throw mismatch(`An asset is called ${quote(key)}, like the first column of the output. Rename it, or write JSON.`);
  }
  if (times) return timeTypeOf(times);
  return typeof labels[0] === "number" ? "period" : "name";
}
