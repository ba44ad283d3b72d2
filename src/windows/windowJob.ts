/** The options that `rolling` and `periodic` share. */

import { invalidOption } from "../errors.js";
import { isRecord } from "../guards.js";
import { type MeasureName, type MeasureOptions, measureNamed, type RelativeName } from "../measures/catalog.js";
import { optionsOf, requirePossible, WHOLE_HISTORY } from "../measures/compatibility.js";
import { readField } from "../measures/job.js";
import type { Field, MeasureJob } from "../measures/measure.js";
import { checkMeasure } from "../measures/names.js";
import type { AnyMeasureOptions } from "../measures/options.js";
import { asOption, msg } from "../message.js";
import { type Options, readOptions } from "../options.js";

type InWindow<Name extends MeasureName> = Omit<MeasureOptions[Name], (typeof WHOLE_HISTORY)[number]> &
  (Name extends RelativeName ? Pick<AnyMeasureOptions, "benchmark"> : unknown);

/** A measure, by default the downside deviation, with its own options. */
export type WindowMeasure<Names extends MeasureName = MeasureName> =
  | ({ measure?: undefined } & InWindow<"downsideDeviation">)
  | { [Name in Names]: { measure: Name } & InWindow<Name> }[Names];

export interface RollingJob extends MeasureJob {
  window: number;
  minPeriods: number;
  skipMissing: boolean;
}

export function readWindowMeasure(
  given: unknown,
  own: string[],
  caller: string,
  names: readonly MeasureName[],
): { field: Field; options: Options } {
  const chosen = isRecord(given) ? given : {};
  const measure = measureNamed(
    chosen.measure === undefined ? "downsideDeviation" : checkMeasure("measure", chosen.measure, names),
  );
  const unsupported = WHOLE_HISTORY.find((name) => chosen[name] !== undefined);
  if (unsupported)
    throw invalidOption(
      msg`${caller} does not support ${asOption(unsupported)}. Call ${measure.name} on each window to use it.`,
    );
  const taken = optionsOf(measure).filter((name) => !WHOLE_HISTORY.some((each) => each === name));
  const options = readOptions(given, [...own, "measure", "minPeriods", ...taken], `${caller} ${measure.name}`);
  requirePossible(measure, options);
  return { field: readField(measure, options), options };
}
