/** How the page names each field, and writes its values and its unit. */

import { isRate, isYearly } from "../analysis/options/fields.js";
import type { SummaryName } from "../analysis/options/summaryFields.js";
import { fieldNamed } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { isAnnualised } from "../analysis/output/caption.js";
import { formatTime } from "../data/dates.js";
import { takes } from "../measures/compatibility.js";
import { capitalised, count, percentsLike, ratio, share, small } from "./dom.js";

/** Where the terminal's heading is too terse for a reader who has no --help. */
const SPELLED_OUT: Record<string, string> = { observations: "Count", upsidePotentialRatio: "Upside potential ratio" };

export const labelOf = (field: string): string =>
  SPELLED_OUT[field] ??
  capitalised(
    fieldNamed(field as SummaryName)
      .heading.join(" ")
      .replace(/(?<=[Ss]emi)- /, "")
      .replace("- ", "-"),
  );

export function unitLabelOf(field: SummaryName, settings: Settings): string {
  const measure = fieldNamed(field);
  const perPeriod = `per ${settings.resample ?? "period"}`;
  if (takes(measure, "level")) return `${perPeriod}, at ${Number((100 * (settings.level ?? 0.95)).toPrecision(6))}%`;
  if (isYearly(measure)) return isAnnualised({ settings }) ? "a year" : perPeriod;
  return measure.unit === "rate" ? perPeriod : "";
}

/** One format for all these values. */
export function formatOf(field: SummaryName, values: Float64Array): (value: number) => string {
  const measure = fieldNamed(field);
  if (measure.unit === "count") return count;
  if (measure.unit === "share") return share;
  if (isRate(measure)) return percentsLike(values);
  return /Variance/.test(field) ? small : ratio;
}

export function formatOfMoments(moments: "dates" | "periods"): (time: number) => string {
  return (time) => (moments === "periods" || Number.isNaN(time) ? count(time) : formatTime(time));
}
