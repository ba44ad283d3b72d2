/** What the catalog's entries mean for an analysis: which partners and options each uses, and how a table shows it. */

import { invalidOption } from "../../errors.js";
import type { ResultColumn } from "../../io/write/resultTable.js";
import { type Obstacle, obstacleTo, takes } from "../../measures/compatibility.js";
import type { MeasureTraits } from "../../measures/measure.js";
import { anyOption, msg } from "../../message.js";
import type { Role } from "../schedule/scheduler.js";
import { has } from "./settings.js";
import { fieldNamed, type SummaryName } from "./summaryFields.js";
import type { OptionKey, Settings } from "./table.js";

export const BENCHMARK_OPTIONS: OptionKey[] = ["benchmark", "benchmarkColumn"];

/** Whether a measure uses the target. `riskFree` replaces it, but in the Sortino ratio only in the numerator. */
export function usesTarget(measure: MeasureTraits, settings: Settings): boolean {
  const isReplaced = has(settings, "riskFree") && takes(measure, "riskFree") && measure.name !== "sortinoRatio";
  return takes(measure, "mar") && !isReplaced;
}

export function rolesFor(measure: MeasureTraits, settings: Settings): Role[] {
  const uses = {
    target: usesTarget(measure, settings),
    benchmark: takes(measure, "benchmark"),
    styleIndex: takes(measure, "fit"),
  };
  return (Object.keys(uses) as Role[]).filter((role) => uses[role]);
}

/** The settings that stand for each option of the measures that can be an obstacle. */
const SETTINGS_FOR: Record<Obstacle["option"], OptionKey[]> = {
  benchmark: ["benchmarkColumn", "benchmark"],
  periodsPerYear: ["annualize", "periodsPerYear"],
  fit: ["fit"],
  periodWeights: ["halfLife"],
  order: ["order"],
};

export function obstacleUnder(settings: Settings, measure: MeasureTraits): Obstacle | undefined {
  return obstacleTo(measure, (option) => has(settings, ...SETTINGS_FOR[option]));
}

/** Refuses settings that a measure cannot honour. A missing `order` is left to the measure's own check. */
export function requirePossibleUnder(settings: Settings, measure: MeasureTraits): void {
  const obstacle = obstacleUnder(settings, measure);
  if (!obstacle || obstacle.option === "order") return;
  const options = anyOption(SETTINGS_FOR[obstacle.option]);
  throw invalidOption(msg`${measure.name} ${obstacle.isLacking ? "needs" : "does not go with"} ${options}.`);
}

export const isRate = ({ unit }: MeasureTraits): boolean => unit !== undefined && unit !== "count";

const isGeometricCapture = (measure: MeasureTraits, { capture }: Settings): boolean =>
  takes(measure, "capture") && capture === "geometric";

/** Whether a measure compounds the returns into a value. */
export const compounds = (measure: MeasureTraits, settings: Settings): boolean =>
  takes(measure, "capture") ? isGeometricCapture(measure, settings) : takes(measure, "log");

/** Whether the periods per year change a measure. */
export const usesYear = (measure: MeasureTraits, settings: Settings): boolean =>
  isYearly(measure) || measure.name === "years" || isGeometricCapture(measure, settings);

export const isYearly = ({ annualPower }: MeasureTraits): boolean => annualPower !== undefined;

/** Whether a measure annualises by compounding, and so depends on the years that an asset covers. */
export const compoundsPerYear = ({ annualPower }: MeasureTraits): boolean => annualPower === 0;

const UNIT_LABELS: Partial<Record<string, string>> = { rate: "/period", total: "overall" };

/** A field's column. Among annualised columns, its heading ends with its unit. */
export function fieldColumn(field: SummaryName, values: Float64Array, isAnnualised: boolean): ResultColumn {
  const measure = fieldNamed(field);
  const unit = isYearly(measure) ? "/year" : (UNIT_LABELS[measure.unit ?? ""] ?? "");
  return {
    path: [field],
    heading: isAnnualised ? [...measure.heading, unit] : measure.heading,
    values,
    whole: measure.unit === "count",
    isRate: isRate(measure),
  };
}
