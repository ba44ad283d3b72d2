import type { ReportColumn } from "../../io/write/report.js";
import { SUMMARY_FIELDS, type Summary, type SummaryField } from "../../measures/downsideSummary.js";

const HEADINGS: Record<SummaryField, string[]> = {
  observations: ["n"],
  mean: ["mean"],
  downsideDeviation: ["downside", "deviation"],
  downsideVariance: ["downside", "variance"],
  downsidePotential: ["downside", "potential"],
  downsideFrequency: ["downside", "frequency"],
  semiDeviation: ["semi-", "deviation"],
  semiVariance: ["semi-", "variance"],
  sortinoRatio: ["Sortino", "ratio"],
  omegaRatio: ["omega", "ratio"],
  upsidePotentialRatio: ["upside pot.", "ratio"],
};

export function summaryColumns(summary: Summary<Float64Array>): ReportColumn[] {
  return SUMMARY_FIELDS.map((field) => ({
    path: [field],
    heading: HEADINGS[field],
    values: summary[field],
    whole: field === "observations",
  }));
}

export const ERROR_FIELDS = ["downsideDeviation", "semiDeviation", "sortinoRatio"] as const;

export function errorColumns(field: SummaryField, errors: Record<"IFiid" | "IFcor", Float64Array>): ReportColumn[] {
  return (["IFiid", "IFcor"] as const).map((method) => ({
    path: ["standardErrors", field, method],
    heading: [...HEADINGS[field], `SE ${method}`],
    values: errors[method],
  }));
}
