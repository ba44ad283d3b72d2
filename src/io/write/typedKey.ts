/** The first column of a report, for the formats that have types. */
import { DAY } from "../../data/dates.js";
import { DownsideRiskError } from "../../errors.js";
import { quote } from "../../text.js";
import { nameOf, type Report } from "./report.js";

export type KeyType = "name" | "period" | "day" | "instant";

/** It refuses a report in which an asset has the name of that column, because readers would take one for the other. */
export function keyTypeOf({ key, labels, times, columns }: Report): KeyType {
  if (columns.some((column) => nameOf(column) === key)) {
    throw new DownsideRiskError(
      "MISMATCH",
      `An asset is called ${quote(key)}, like the first column of the output. Rename it, or write JSON.`,
    );
  }
  if (times) return times.every((time) => time % DAY === 0) ? "day" : "instant";
  return typeof labels[0] === "number" ? "period" : "name";
}
