/** Warns of options that change nothing, because none of the measures at hand takes them. */
import { BENCHMARK_OPTIONS, isYearly, OF_MEASURES, usesTarget } from "../options/fields.js";
import { has, type Name, type Settings, SHARED_OPTIONS } from "../options/settings.js";
import type { FieldEntry } from "../options/summaryFields.js";
import type { Messages } from "./messages.js";
import { flagOf } from "./wording.js";

export const TARGET_OPTIONS: Name[] = ["mar", "annualMar", "marColumn", "yield", "yieldColumn"];

/** A default may be meant for another command, unless it is one that all of them share. */
export function warnOfUnused(
  { settings, messages }: { settings: Settings; messages: Messages },
  given: Settings,
  measures: FieldEntry[],
  takes: (measure: FieldEntry, option: string) => boolean,
): void {
  const hasTarget = measures.some((measure) => usesTarget(measure, settings));
  const isTaken = (option: string): boolean => measures.some((measure) => takes(measure, option));
  const annualises = measures.some((measure) => isYearly(measure) || measure.name === "years");
  const uses: [Name[], isUsed: boolean][] = [
    [TARGET_OPTIONS, hasTarget],
    [["annualize"], annualises],
    [["periodsPerYear"], annualises || (hasTarget && has(settings, "annualMar", "yield", "yieldColumn"))],
    [BENCHMARK_OPTIONS, isTaken("benchmark")],
    ...OF_MEASURES.map((name): [Name[], boolean] => [[name], isTaken(name)]),
  ];
  for (const [names, isUsed] of uses) {
    const unused = isUsed
      ? undefined
      : names.find((name) => has(SHARED_OPTIONS.includes(name) ? settings : given, name));
    if (unused)
      messages.warn(
        "UNUSED_OPTION",
        `${flagOf(unused)} changes nothing in ${measures.map(({ name }) => name).join(", ")}.`,
      );
  }
}
