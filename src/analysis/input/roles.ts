import { has } from "../options/settings.js";
import type { Settings } from "../options/table.js";

/** The columns that serve as a target, a benchmark or an index, each with its description for messages. */
export function rolesOf(settings: Settings): Map<string, string> {
  const named = Object.entries({
    benchmark: has(settings, "benchmark") ? undefined : settings.benchmarkColumn,
    "style index": settings.styleColumn,
    target: settings.marColumn,
    yield: has(settings, "yield") ? undefined : settings.yieldColumn,
  });
  return new Map(named.flatMap(([role, name]) => (name === undefined ? [] : [[name, role]])));
}
