/** What the catalog's entries mean for an analysis: which partners and options each uses, and how a table shows it. */
import type { ResultColumn } from "../../io/write/resultTable.js";
import { invalidOption } from "../../options.js";
import type { Role } from "../schedule/scheduler.js";
import { has, type Name, type Settings } from "./settings.js";
import type { FieldEntry, SummaryName } from "./summaryFields.js";
import { fieldNamed } from "./summaryFields.js";

export const takes = ({ options }: FieldEntry, option: string): boolean => options.some((each) => each === option);

/** The options that go to the measures as they are. */
export const OF_MEASURES: Name[] = ["method", "ddof", "riskFree", "level", "model"];

export const BENCHMARK_OPTIONS: Name[] = ["benchmark", "benchmarkColumn"];

/** `riskFree` replaces the target, but in the Sortino ratio only above the line. */
export function usesTarget(measure: FieldEntry, settings: Settings): boolean {
  const isReplaced = has(settings, "riskFree") && takes(measure, "riskFree") && measure.name !== "sortinoRatio";
  return takes(measure, "mar") && !isReplaced;
}

export function rolesFor(measure: FieldEntry, settings: Settings): Role[] {
  const uses = {
    target: usesTarget(measure, settings),
    benchmark: takes(measure, "benchmark"),
    styleIndex: takes(measure, "fit"),
  };
  return (Object.keys(uses) as Role[]).filter((role) => uses[role]);
}

/** What a measure may lack, or be unable to honour. */
const OBSTACLES: [applies: (measure: FieldEntry, settings: Settings) => unknown, words: string][] = [
  [
    (measure, settings) => takes(measure, "benchmark") && !has(settings, ...BENCHMARK_OPTIONS),
    "needs `benchmarkColumn` or `benchmark`",
  ],
  [
    ({ needsYear }, settings) => needsYear && !has(settings, "annualize", "periodsPerYear"),
    "needs `annualize` or `periodsPerYear`",
  ],
  [(measure, { fit }) => fit && !takes(measure, "fit"), "does not go with `fit`"],
  [(measure, { halfLife }) => halfLife && !takes(measure, "periodWeights"), "does not go with `halfLife`"],
];

export const obstacleTo = (measure: FieldEntry, settings: Settings): string | undefined =>
  OBSTACLES.find(([applies]) => applies(measure, settings))?.[1];

export function requirePossible(measure: FieldEntry, settings: Settings): void {
  const obstacle = obstacleTo(measure, settings);
  if (obstacle) throw invalidOption(`${measure.name} ${obstacle}.`);
}

export const isRate = ({ unit }: FieldEntry): boolean => unit !== undefined && unit !== "count";

export const isYearly = ({ annualPower }: FieldEntry): boolean => annualPower !== undefined;

/** Whether annualising it takes a root of the growth, so that it rests on the years. */
export const compoundsPerYear = ({ annualPower }: FieldEntry): boolean => annualPower === 0;

/** Beside yearly columns, a last line of the heading tells them from the others. */
export function fieldColumn(field: SummaryName, values: Float64Array, isAnnualised: boolean): ResultColumn {
  const measure = fieldNamed(field);
  const unit = isYearly(measure)
    ? "/year"
    : measure.unit === "rate"
      ? "/period"
      : measure.unit === "total"
        ? "overall"
        : "";
  return {
    path: [field],
    heading: isAnnualised ? [...measure.heading, unit] : measure.heading,
    values,
    whole: measure.unit === "count",
    isRate: isRate(measure),
  };
}
