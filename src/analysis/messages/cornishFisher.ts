/** The warning for the model "modified", which rests on results and not on samples. */
import { someNames } from "../../io/problems.js";
import { isMonotone } from "../../measures/cornishFisher.js";
import { takes } from "../options/fields.js";
import type { Settings } from "../options/settings.js";
import type { FieldEntry } from "../options/summaryFields.js";
import type { Messages } from "./messages.js";

export const SHAPE_FIELDS = ["skewness", "excessKurtosis"] as const;

export const isModified = (measures: FieldEntry[], { model }: Settings): boolean =>
  model === "modified" && measures.some((measure) => takes(measure, "model"));

/** A series without a shape is not expanded. */
export const breaksExpansion = (skewness: number, kurtosis: number): boolean =>
  !Number.isNaN(skewness) && !isMonotone(skewness, kurtosis);

export function warnOfExpansion(messages: Messages, assets: readonly string[]): void {
  if (assets.length === 0) return;
  messages.warn(
    "NOT_MONOTONE",
    `The skewness and kurtosis of ${someNames(assets)} lie outside the range in which --model modified is monotone, so its figures may be far off. Compare them with --model historical.`,
    assets,
  );
}
