/** Arranges what was read into an asset-major panel, oldest period first. */
import { unknownAsset } from "../../data/names.js";
import { Panel } from "../../data/panel.js";
import { grouped, quote } from "../../text.js";
import type { Settings } from "../options.js";
import { ambiguous, some } from "../problems.js";
import { type Body, LONG } from "./body.js";
import { allocatePanel, scatter } from "./grid.js";
import type { Layout } from "./layout.js";

const KEEP_ONE = "Remove one, or use --duplicates first or --duplicates last to keep one.";

function reportDuplicates({ warn, duplicates }: Settings, count: number, what: string): void {
  if (count > 0) warn("DUPLICATES", `Skipped ${grouped(count)} repeated ${what}, keeping the ${duplicates} of each.`);
}

/** Gives each of `count` places to one claimant. Returns the place of each claimant, or −1. */
function settle(
  claims: ArrayLike<number>,
  count: number,
  settings: Settings,
  what: string,
  conflict: (a: number, b: number) => string,
): Int32Array {
  const owners = new Int32Array(count).fill(-1);
  const places = Int32Array.from(claims);
  let dropped = 0;
  for (let i = 0; i < places.length; i++) {
    const place = places[i];
    if (place < 0) continue;
    const owner = owners[place];
    if (owner >= 0 && !settings.duplicates) throw ambiguous(conflict(owner, i));
    if (owner >= 0) {
      dropped++;
      places[settings.duplicates === "first" ? i : owner] = -1;
    }
    if (places[i] >= 0) owners[place] = i;
  }
  reportDuplicates(settings, dropped, what);
  return places;
}

/** The assets of the result, and where each name found goes. A name of undefined is left out. */
function placeAssets(
  found: readonly (string | undefined)[],
  settings: Settings,
): { names: readonly string[]; places: Int32Array } {
  const known = new Set(found.filter((name) => name !== undefined));
  const names = settings.columns ?? [...known];
  const absent = names.find((name) => !known.has(name));
  if (absent !== undefined) throw unknownAsset(absent, [...known]);
  const positions = new Map<string | undefined, number>(names.map((name, asset) => [name, asset]));
  const claims = found.map((name) => positions.get(name) ?? -1);
  return {
    names,
    places: settle(
      claims,
      names.length,
      settings,
      "names",
      (a) => `The name ${quote(found[a] ?? "")} appears twice. ${KEEP_ONE}`,
    ),
  };
}

/** In a long table, a slip in one name splits an asset in two. Real tickers can be that alike, so they stay apart. */
function warnOfTwins(names: readonly string[], { warn }: Settings): void {
  const byLetters = new Map<string, string>();
  const twins = names.flatMap((name) => {
    const letters = name
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, "");
    const twin = byLetters.get(letters);
    byLetters.set(letters, name);
    return twin === undefined ? [] : [`${quote(twin)} and ${quote(name)}`];
  });
  if (twins.length > 0)
    warn("NAMES", `These names differ only in case or punctuation, and were read as different assets: ${some(twins)}.`);
}

function assembleLong(body: Body, settings: Settings): Panel {
  warnOfTwins(body.keys, settings);
  const { names, places } = placeAssets(body.keys, settings);
  const { count: periods, times, periodOf } = body.labels.resolve(settings);
  const data = allocatePanel(names.length, periods).fill(Number.NaN);
  const taken = new Uint8Array(data.length);
  let dropped = 0;
  body.grid.each((chunk, _, rows) => {
    for (let at = 0; at < 4 * rows; at += 4) {
      const cell = places[chunk[at + LONG.asset]] * periods + periodOf[chunk[at + LONG.label]];
      if (taken[cell] && !settings.duplicates) {
        const [name, date] = [body.keys[chunk[at + LONG.asset]], body.labels.texts[chunk[at + LONG.label]]];
        throw ambiguous(
          `The date ${quote(date)} appears twice for ${quote(name)}, the second time on line ${chunk[at + LONG.line]}. ${KEEP_ONE}`,
        );
      }
      dropped += taken[cell];
      if (!taken[cell] || settings.duplicates === "last") data[cell] = chunk[at + LONG.value];
      taken[cell] = 1;
    }
  });
  reportDuplicates(settings, dropped, "dates");
  return Panel.of({ assets: names.length, periods, names, times }, data);
}

/** `columnNames` has one entry for each column of the grid, undefined for those that turned out to be no asset. */
export function assemble(body: Body, layout: Layout, columnNames: (string | undefined)[], settings: Settings): Panel {
  if (layout.form === "long") return assembleLong(body, settings);
  const { grid, labels, rowLabels, rowLines } = body;
  const across = layout.form === "across";
  const { names, places } = placeAssets(across ? body.keys : columnNames, settings);
  const dated = across || layout.dates.length > 0 ? labels.resolve(settings) : undefined;
  const periods = dated ? dated.count : grid.rows;

  const conflict = (a: number, b: number): string => {
    const where = across ? "in the header" : `on lines ${rowLines[a]} and ${rowLines[b]}`;
    const long = across ? "" : " If a column names the asset of each line, use --asset-column.";
    return `The date ${quote(labels.texts[rowLabels[b]])} appears twice, ${where}. ${KEEP_ONE}${long}`;
  };
  const periodAt = dated
    ? settle(
        rowLabels.map((label) => dated.periodOf[label]),
        periods,
        settings,
        "dates",
        conflict,
      )
    : new Int32Array(periods).map((_, period) => period);
  const data = allocatePanel(names.length, periods);
  const assetAt = places.map((asset) => (asset < 0 ? -1 : asset * periods));
  if (across) scatter(grid, assetAt, periodAt, data);
  else scatter(grid, periodAt, assetAt, data);
  return Panel.of({ assets: names.length, periods, names, times: dated?.times }, data);
}
