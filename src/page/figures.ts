/** How the page names each field, and writes its values and its unit. */

import { isRate, isYearly } from "../analysis/options/fields.js";
import { fieldNamed, type SummaryName } from "../analysis/options/summaryFields.js";
import type { Settings } from "../analysis/options/table.js";
import { isAnnualised } from "../analysis/output/caption.js";
import { describeFrequency, PER_YEAR, unitOf } from "../analysis/schedule/frequency.js";
import type { Study } from "../analysis/study.js";
import { formatTime } from "../data/dates.js";
import { readableHeading } from "../io/write/resultTable.js";
import { takes } from "../measures/compatibility.js";
import { count, percentsLike, ratio, share, small } from "./dom.js";

/** Where the terminal's heading is too terse for a reader who has no --help. */
const SPELLED_OUT: Record<string, string> = { upsidePotentialRatio: "Upside potential ratio" };

export const labelOf = (field: string): string =>
  SPELLED_OUT[field] ?? readableHeading(fieldNamed(field as SummaryName).heading);

/** The settings for labels. `resample` is the period that a return on these dates covers, where they tell. */
export function withUnit({ settings, isDated }: Study, times: Float64Array): Settings {
  const unit = isDated ? unitOf(times) : undefined;
  return { ...settings, resample: settings.resample ?? (unit === "intraday" ? undefined : unit) };
}

export const frequencyOf = ({ resample }: Settings): string | undefined =>
  resample && describeFrequency(PER_YEAR[resample]);

/** Such as "36 monthly returns". */
export const countOfReturns = (returns: number, settings: Settings): string =>
  [count(returns), frequencyOf(settings), returns === 1 ? "return" : "returns"].filter(Boolean).join(" ");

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
