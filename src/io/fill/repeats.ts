/** The option `duplicates`: what becomes of a name or a date that appears twice. */
import { grouped, quote } from "../../text.js";
import type { Settings } from "../options.js";
import { ambiguous } from "../problems.js";

export const KEEP_ONE = "Remove one, or use --duplicates first or --duplicates last to keep one.";

export function reportRepeats({ warn, duplicates }: Settings, count: number, what: string): void {
  if (count > 0) warn("DUPLICATES", `Skipped ${grouped(count)} repeated ${what}, keeping the ${duplicates} of each.`);
}

/** The positions that lose to another with the same key. A key of undefined claims nothing. */
export function losersAmong(
  keys: Iterable<unknown>,
  settings: Settings,
  what: string,
  conflict: (first: number, second: number) => string,
): Set<number> {
  const owners = new Map<unknown, number>();
  const losers = new Set<number>();
  let position = -1;
  for (const key of keys) {
    position++;
    const owner = owners.get(key);
    if (owner !== undefined && !settings.duplicates) throw ambiguous(conflict(owner, position));
    if (owner !== undefined) losers.add(settings.duplicates === "first" ? position : owner);
    if (key !== undefined && !losers.has(position)) owners.set(key, position);
  }
  reportRepeats(settings, losers.size, what);
  return losers;
}

/** Leaves each name once. A name that `columns` leaves out may repeat. */
export function distinctNames(names: (string | undefined)[], settings: Settings): (string | undefined)[] {
  const wanted = settings.columns && new Set<string | undefined>(settings.columns);
  const claims = wanted ? names.map((name) => (wanted.has(name) ? name : undefined)) : names;
  const losers = losersAmong(
    claims,
    settings,
    "names",
    (first) => `The name ${quote(names[first] ?? "")} appears twice. ${KEEP_ONE}`,
  );
  return names.map((name, position) => (losers.has(position) ? undefined : name));
}
