/** The fields that a summary can give: those of the catalog, and those that say which time a row covers. */

import { FIELD_NAMES, type FieldName, measureNamed } from "../../measures/catalog.js";
import { takes } from "../../measures/compatibility.js";
import { OVERVIEW_FIELDS } from "../../measures/downsideSummary.js";
import type { MeasureTraits } from "../../measures/measure.js";

/** These fields come from the dates alone, so they can stand beside weights or a fit. */
const BESIDE_ANY = ["periodWeights", "fit"] as const;

const TIME_FIELDS = {
  start: { meaning: "the date of the first price, or else of the first return", options: BESIDE_ANY },
  end: { meaning: "the last real date", options: BESIDE_ANY },
  years: { meaning: "the years over which the returns have grown", options: BESIDE_ANY },
} satisfies Record<string, Partial<MeasureTraits>>;

export type TimeFieldName = keyof typeof TIME_FIELDS;

export type SummaryName = FieldName | TimeFieldName;

export const isTimeField = (name: string): name is TimeFieldName => Object.hasOwn(TIME_FIELDS, name);

/** Those that "all" stands for, where the settings allow them. */
export const MEASURED_NAMES = FIELD_NAMES.filter((name) => !takes(measureNamed(name), "order"));

export const fieldsOfSet = (set: "all" | "overview"): readonly FieldName[] =>
  set === "all" ? MEASURED_NAMES : OVERVIEW_FIELDS;

export const SUMMARY_NAMES: SummaryName[] = [...MEASURED_NAMES, ...(Object.keys(TIME_FIELDS) as TimeFieldName[])];

export function fieldNamed(name: SummaryName): MeasureTraits {
  return isTimeField(name) ? { name, heading: [name], ...TIME_FIELDS[name] } : measureNamed(name);
}
