/** The options that `rolling` and `periodic` share. */
import { DownsideRiskError } from "../errors.js";
import { isRecord } from "../guards.js";
import { type Field, MEASURE_NAMES, MEASURES, type MeasureName, readField } from "../measures/catalog.js";
import type { MeasureJob } from "../measures/job.js";
import type { MeasureOptions } from "../measures/options.js";
import { choice, type Options, readOptions } from "../options.js";

const WHOLE_HISTORY = ["fit", "styleIndex", "periodWeights"] as const;

type InWindow<Name extends MeasureName> = Omit<MeasureOptions[Name], (typeof WHOLE_HISTORY)[number]>;

/** A measure, by default the downside deviation, with its own options. */
export type WindowMeasure =
  | ({ measure?: undefined } & InWindow<"downsideDeviation">)
  | { [Name in MeasureName]: { measure: Name } & InWindow<Name> }[MeasureName];

export interface RollingJob extends MeasureJob {
  window: number;
  minPeriods: number;
  skipMissing: boolean;
}

export function readWindowMeasure(given: unknown, own: string[], caller: string): { field: Field; options: Options } {
  const chosen = isRecord(given) ? given : {};
  const measure = choice("measure", chosen.measure, MEASURE_NAMES) ?? "downsideDeviation";
  const unsupported = WHOLE_HISTORY.find((name) => chosen[name] !== undefined);
  if (unsupported) {
    throw new DownsideRiskError(
      "INVALID_OPTION",
      `${caller} does not support \`${unsupported}\`. Call ${measure} on each window to use it.`,
    );
  }
  const taken = MEASURES[measure].options.filter((name) => !WHOLE_HISTORY.some((each) => each === name));
  const options = readOptions(given, [...own, "measure", "minPeriods", ...taken], `${caller} ${measure}`);
  return { field: readField(measure, options), options };
}
