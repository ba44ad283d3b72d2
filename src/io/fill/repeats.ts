/** The option `duplicates`: what becomes of a name or a date that appears twice. */

import { asFlag, msg, type Wording } from "../../message.js";
import { grouped, quote } from "../../text.js";
import { fieldKind } from "../detect/fields.js";
import type { ReadSettings } from "../options.js";
import { ambiguous } from "../problems.js";

export const KEEP_ONE = msg`Remove one, or use ${asFlag("duplicates")} first or ${asFlag("duplicates")} last to keep one.`;

export const SAME_WALL_CLOCK = msg`The clocks go back then, so two instants share a time of day. Leave out ${asFlag("timeZone")}, or name a zone of fixed offset, such as Etc/GMT+5.`;

/** Whether the repeats are few enough to be slips. Many suggest different series, of which keeping one would lose data. */
export function areFew(repeats: number, total: number): boolean {
  return repeats <= Math.max(2, total / 5);
}

export function reportRepeats({ warn, duplicates }: ReadSettings, count: number, what: string): void {
  if (count > 0) warn("DUPLICATES", `Skipped ${grouped(count)} repeated ${what}, keeping the ${duplicates} of each.`);
}

/** The positions to drop, because another with the same key is kept. An undefined key is ignored. */
export function losersAmong(
  keys: Iterable<unknown>,
  settings: ReadSettings,
  what: string,
  conflict: (first: number, second: number) => Wording,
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
export function distinctNames(names: (string | undefined)[], settings: ReadSettings): (string | undefined)[] {
  const wanted = settings.columns && new Set<string | undefined>(settings.columns);
  const claims = wanted ? names.map((name) => (wanted.has(name) ? name : undefined)) : names;
  const losers = losersAmong(claims, settings, "names", (first) => {
    const name = names[first] ?? "";
    const named = names.filter((each) => each !== undefined);
    const isTrue =
      !fieldKind(name) &&
      named.filter((each) => each === name).length <= 3 &&
      areFew(named.length - new Set(named).size, named.length);
    return msg`The name ${quote(name)} appears twice. ${isTrue ? KEEP_ONE : msg`It seems to head different series. Give each column its own name, or if another line does, pick that with ${asFlag("header")}.`} ${asFlag("columns")} can leave both out.`;
  });
  return names.map((name, position) => (losers.has(position) ? undefined : name));
}
