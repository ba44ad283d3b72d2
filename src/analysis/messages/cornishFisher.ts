/** The warning for the model "modified", which rests on results and not on samples. */
import { someNames } from "../../io/problems.js";
import { takes } from "../../measures/compatibility.js";
import { isMonotone } from "../../measures/cornishFisher.js";
import type { MeasureTraits } from "../../measures/measure.js";
import { asFlag, msg } from "../../message.js";
import type { Settings } from "../options/table.js";
import type { Messages } from "./messages.js";

export const SHAPE_FIELDS = ["skewness", "excessKurtosis"] as const;

export const isModified = (measures: MeasureTraits[], { model }: Settings): boolean =>
  model === "modified" && measures.some((measure) => takes(measure, "model"));

/** Whether the Cornish–Fisher expansion is invalid here. It is not used for a constant series. */
export const breaksExpansion = (skewness: number, kurtosis: number): boolean =>
  !Number.isNaN(skewness) && !isMonotone(skewness, kurtosis);

export function warnOfExpansion(messages: Messages, assets: readonly string[]): void {
  if (assets.length === 0) return;
  messages.warn(
    "NOT_MONOTONE",
    msg`The skewness and kurtosis of ${someNames(assets)} lie outside the range in which ${asFlag("model")} modified is monotone, so its figures may be far off. Compare them with ${asFlag("model")} historical.`,
    assets,
  );
}
