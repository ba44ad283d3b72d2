/** The fields that the summary can give, and how a terminal shows each. */
import type { ReportColumn } from "../../io/write/report.js";
import { MEASURES, type MeasureName } from "../../measures/catalog.js";

/** A heading in two lines, and whether the field is a rate or a share, which people read as a percentage. */
const LOOKS = {
  observations: [["n"], false],
  mean: [["mean"], true],
  downsideDeviation: [["downside", "deviation"], true],
  downsideVariance: [["downside", "variance"], false],
  downsidePotential: [["downside", "potential"], true],
  downsideFrequency: [["downside", "frequency"], true],
  semiDeviation: [["semi-", "deviation"], true],
  semiSD: [["semi-", "SD"], true],
  semiVariance: [["semi-", "variance"], false],
  sortinoRatio: [["Sortino", "ratio"], false],
  omegaRatio: [["omega", "ratio"], false],
  upsidePotentialRatio: [["upside pot.", "ratio"], false],
  upsideDeviation: [["upside", "deviation"], true],
  downsideBeta: [["downside", "beta"], false],
} satisfies Record<string, [heading: string[], isRate: boolean]>;

export type FieldName = keyof typeof LOOKS;

export const FIELD_NAMES = Object.keys(LOOKS) as FieldName[];

export const isRateField = (name: string): boolean => LOOKS[name as FieldName]?.[1] === true;

/** Beside yearly columns, a last line of the heading tells them from those per period. */
export function fieldColumn(field: FieldName, values: Float64Array, isAnnualised: boolean): ReportColumn {
  const [words, isRate] = LOOKS[field];
  const isYearly = MEASURES[field as MeasureName]?.annualPower !== undefined;
  const unit = isYearly ? "/year" : field === "mean" || field === "downsidePotential" ? "/period" : "";
  return {
    path: [field],
    heading: isAnnualised ? [...words, unit] : words,
    values,
    whole: field === "observations",
    isRate,
  };
}

/** The fields that get standard errors and intervals, unless others are picked. */
export const ERROR_FIELDS = ["downsideDeviation", "semiDeviation", "sortinoRatio"] as const;

const ERROR_HEADINGS = {
  standardErrors: { IFiid: "SE IFiid", IFcor: "SE IFcor" },
  intervals: { lower: "lower", upper: "upper" },
};

export function errorColumns(
  kind: keyof typeof ERROR_HEADINGS,
  field: FieldName,
  results: Record<string, Float64Array>,
  isAnnualised: boolean,
): ReportColumn[] {
  return Object.entries(ERROR_HEADINGS[kind]).map(([part, words]) => {
    const column = fieldColumn(field, results[part], isAnnualised);
    return {
      ...column,
      path: [kind, field, part],
      heading: [...LOOKS[field][0], [words, ...column.heading.slice(2)].join(" ")],
    };
  });
}
