/** Warns of options that change nothing, because none of the measures at hand takes them. */

import type { MeasureTraits } from "../../measures/measure.js";
import { asFlag, msg } from "../../message.js";
import { BENCHMARK_OPTIONS, usesTarget, usesYear } from "../options/fields.js";
import { has } from "../options/settings.js";
import { OF_MEASURES, type OptionKey, type Settings, SHARED_OPTIONS } from "../options/table.js";
import type { Messages } from "./messages.js";

export const TARGET_OPTIONS: OptionKey[] = ["mar", "annualMar", "marColumn", "yield", "yieldColumn"];

/** Warns of options that no chosen measure takes. A default that may serve another command draws no warning. */
export function warnOfUnused(
  { settings, messages }: { settings: Settings; messages: Messages },
  given: Settings,
  measures: MeasureTraits[],
  takes: (measure: MeasureTraits, option: string) => boolean,
): void {
  const hasTarget = measures.some((measure) => usesTarget(measure, settings));
  const isTaken = (option: string): boolean => measures.some((measure) => takes(measure, option));
  const annualises = measures.some((measure) => usesYear(measure, settings));
  const uses: [OptionKey[], isUsed: boolean][] = [
    [TARGET_OPTIONS, hasTarget],
    [["annualize"], annualises],
    [["periodsPerYear"], annualises || (hasTarget && has(settings, "annualMar", "yield", "yieldColumn"))],
    [BENCHMARK_OPTIONS, isTaken("benchmark")],
    ...OF_MEASURES.map((name): [OptionKey[], boolean] => [[name], isTaken(name)]),
  ];
  for (const [names, isUsed] of uses) {
    const unused = isUsed
      ? undefined
      : names.find((name) => has(SHARED_OPTIONS.includes(name) ? settings : given, name));
    if (unused)
      messages.warn(
        "UNUSED_OPTION",
        msg`${asFlag(unused)} changes nothing in ${measures.map(({ name }) => name).join(", ")}.`,
      );
  }
}
