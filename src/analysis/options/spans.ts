/** How the spans of the option `last` are written. */

import { invalidOption } from "../../errors.js";
import { asOption, msg } from "../../message.js";
import { badOption } from "../../options.js";
import type { CalendarUnit } from "../../series/calendar.js";
import { describe } from "../../text.js";

/** So many months or years, the month, quarter or year to date, or the whole history. */
export type SpanName = `${number}m` | `${number}y` | "mtd" | "qtd" | "ytd" | "all";

export const EVERY = ["week", "month", "quarter", "year"] as const;

export const TO_DATE: Partial<Record<SpanName, CalendarUnit>> = { mtd: "month", qtd: "quarter", ytd: "year" };

/** The months of a span such as "6m" or "3y". Undefined for any other. */
export function monthsOf(span: string): number | undefined {
  const [, count, unit] = /^([1-9]\d{0,4})([my])$/.exec(span) ?? [];
  return (unit && Number(count) * (unit === "y" ? 12 : 1)) || undefined;
}

export const SPAN_SPELLING = "such as 6m, 3y, mtd, qtd, ytd or all";

function aSpan(option: string, value: unknown): SpanName {
  const span = typeof value === "string" ? value.toLowerCase() : "";
  if (span === "all" || Object.hasOwn(TO_DATE, span) || monthsOf(span)) return span as SpanName;
  throw invalidOption(
    msg`${asOption(option)} cannot read ${describe(value)}. Write each span as a count of months or years from 1 on, or as a word: ${SPAN_SPELLING}.`,
  );
}

export function someSpans(option: string, value: unknown): SpanName[] {
  if (Array.isArray(value) && value.length > 0) return [...new Set(value.map((span) => aSpan(option, span)))];
  throw badOption(option, value, `an array of spans, ${SPAN_SPELLING}`);
}
