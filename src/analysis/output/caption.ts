/** What a table says of itself: its target, and the dates that it covers. */

import { formatClock, formatTime } from "../../data/dates.js";
import { periodStart } from "../../series/calendar.js";
import { grouped, quote } from "../../text.js";
import { has } from "../options/settings.js";
import type { Study } from "../study.js";

const percent = (rate: number): string => `${Number((100 * rate).toPrecision(6))}%`;

function targetOf({ settings, loaded }: Study, usual: string): string {
  const { mar, annualMar, marColumn, yieldColumn } = settings;
  if (annualMar !== undefined) return `${percent(annualMar)} per year`;
  if (marColumn !== undefined) return `the column ${quote(marColumn)}`;
  if (has(settings, "yield", "yieldColumn"))
    return `the yields in ${quote(yieldColumn ?? loaded.yields?.data.names[0] ?? "")}`;
  if (mar === undefined) return usual;
  return mar === "mean" ? "the mean" : `${percent(mar)} per period`;
}

export const isAnnualised = ({ settings }: Pick<Study, "settings">): boolean =>
  has(settings, "annualize", "periodsPerYear");

/** What the tail measures mean under these settings. */
export function tailCaption({ settings: { model = "historical", level = 0.95 } }: Study): string {
  return `Value at risk and expected shortfall are losses: ${model}, at ${percent(level)}.`;
}

export function periodsCaption(
  { settings: { resample, log }, isDated, isWallClock, timeline }: Study,
  times = timeline,
  frequency?: string,
): string {
  const [first, last] = [times[0], times[times.length - 1]].map((time) => formatClock(time ?? 0, isWallClock));
  const span = isDated && times.length > 0 ? `, ${first} to ${last}` : "";
  return `${grouped(times.length)} ${frequency ?? `${resample ?? "period"}s of`} ${log ? "log " : ""}returns${span}.`;
}

/** Where the spans of `last` end, and what one without figures means. */
export function spansCaption({ settings: { last, every }, rowSpans }: Study): string[] {
  if (!last) return [];
  if (every) return ["Each span ends on its date. An asset has no row for one that it does not cover."];
  const end = formatTime(periodStart("day", rowSpans[0].to));
  return [`The spans end on ${end}. An asset has no figures for one that it, or its benchmark, does not cover.`];
}

interface CaptionLook {
  times?: Float64Array;
  /** What leads to the dates. */
  joiner?: string;
  /** Such as "monthly". */
  frequency?: string;
}

/** The caption of a table. `usual` describes the command's default target. */
export function captionOf(
  study: Study,
  usual: string,
  { times = study.timeline, joiner = ". ", frequency }: CaptionLook = {},
): string {
  const { halfLife, riskFree } = study.settings;
  const unit = isAnnualised(study) ? "year" : "period";
  const free = riskFree === undefined ? "" : `. Risk-free: ${percent(riskFree)} per ${unit}`;
  const decay = halfLife ? ` Half-life: ${halfLife} periods.` : "";
  return `Target: ${targetOf(study, usual)}${free}${joiner}${periodsCaption(study, times, frequency)}${decay}`;
}
