/** Which options a measure takes, needs, and cannot honour. Every caller that picks measures by name asks here. */

import { invalidOption } from "../errors.js";
import { asOption, msg } from "../message.js";
import { badOption, type Options } from "../options.js";
import type { MeasureTraits } from "./measure.js";

export const takes = ({ options }: MeasureTraits, option: string): boolean => options.some((each) => each === option);

/** In a summary, `method` reaches neither the `semi*` fields nor those that default to "subset", so "full" changes nothing. */
export function takesInSummary(measure: MeasureTraits, option: string): boolean {
  const hasOwnMethod = measure.aroundMean || measure.subset;
  return takes(measure, option) && !(option === "method" && hasOwnMethod);
}

/** Options that apply to a whole history. No window takes one, and in a summary all fields must take it. */
export const WHOLE_HISTORY = ["fit", "styleIndex", "periodWeights"] as const;

/** All the options that a measure's own function takes. */
export function optionsOf(measure: MeasureTraits): string[] {
  return [...measure.options, ...(takes(measure, "fit") ? ["styleIndex"] : []), "missing"];
}

/** An option that a measure needs and lacks, or that it has and cannot honour. */
export interface Obstacle {
  option: "benchmark" | "periodsPerYear" | "fit" | "periodWeights" | "order";
  isLacking: boolean;
}

const OBSTACLES: (Obstacle & { concerns(measure: MeasureTraits): unknown })[] = [
  { option: "benchmark", isLacking: true, concerns: (measure) => takes(measure, "benchmark") },
  { option: "periodsPerYear", isLacking: true, concerns: (measure) => measure.needsYear },
  { option: "fit", isLacking: false, concerns: (measure) => !takes(measure, "fit") },
  { option: "periodWeights", isLacking: false, concerns: (measure) => !takes(measure, "periodWeights") },
  { option: "order", isLacking: true, concerns: (measure) => takes(measure, "order") },
];

/** What stands in a measure's way in a call that has some options, if anything does. */
export function obstacleTo(measure: MeasureTraits, has: (option: Obstacle["option"]) => boolean): Obstacle | undefined {
  return OBSTACLES.find(({ option, isLacking, concerns }) => concerns(measure) && has(option) !== isLacking);
}

/** Refuses an option that a measure cannot honour, and the lack of a benchmark. Its `settle` asks for any other. */
export function requirePossible(measure: MeasureTraits, options: Options): void {
  const { option, isLacking } = obstacleTo(measure, (name) => options[name] !== undefined) ?? {};
  if (option === "benchmark") throw badOption(option, undefined, `a series or a one-asset Panel, for ${measure.name}`);
  if (option && !isLacking)
    throw invalidOption(msg`${measure.name} does not take ${asOption(option)}. Remove one of them.`);
}
