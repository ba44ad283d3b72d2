/** Several assets in one growth chart, over the time that all of them cover. */

import type { Loaded } from "../analysis/input/load.js";
import { Study } from "../analysis/study.js";
import { formatTime } from "../data/dates.js";
import { DownsideRiskError } from "../errors.js";
import { drawLines, type Line } from "./charts.js";
import { byId, count, element, ratio } from "./dom.js";
import { benchmarkNameOf, pairOf } from "./pair.js";
import { growthOf, type Held, narrowed, Subject, sampleNamed } from "./subject.js";

/** As many as there are colours in style.css. */
const MOST = 8;
const AT_FIRST = 4;

const adder = byId<HTMLSelectElement>("compare-add");
let current: { loaded: Loaded; held: Held; assets: string[] } | undefined;
let compared: string[] = [];

function linesOf(loaded: Loaded, held: Held): { lines: Line[]; study: Study } {
  const alone = narrowed(loaded, held, compared).study;
  const settings = { ...alone.settings, commonPeriod: true };
  const study = new Study({ ...loaded, settings }, settings, alone.purpose);
  const lines = compared.map((name) => growthOf(study, sampleNamed(study, name, [])));
  const pair = pairOf(new Subject(study.loaded, study.purpose.held, compared[0]));
  return { lines: pair ? [...lines, pair.benchmark.growth] : lines, study };
}

function entryOf(name: string, line: Line | undefined, className: string): HTMLElement {
  return element("span", `${name}${line ? ` ${count(Math.round(line.values.at(-1) as number))}` : ""}`, className);
}

function removable(name: string, line: Line | undefined, place: number): HTMLElement {
  const entry = entryOf(name, line, `series-${place}`);
  const button = Object.assign(element("button", "×", "on-screen"), { type: "button", ariaLabel: `Remove ${name}` });
  button.addEventListener("click", () => compare(compared.filter((each) => each !== name)));
  if (compared.length > 1) entry.append(button);
  return entry;
}

function compare(names: string[]): void {
  if (!current) return;
  const { loaded, held } = current;
  compared = names;
  adder.disabled = compared.length >= MOST;
  let lines: Line[] = [];
  try {
    const found = linesOf(loaded, held);
    lines = found.lines;
    const dates = found.study.isDated
      ? `, from ${[lines[0].times[1], lines[0].times[lines[0].times.length - 1]].map(formatTime).join(" to ")}`
      : "";
    byId("compare-caption").textContent = `Growth of 100 over the time that all of these cover${dates}`;
    const strokes = lines.map((_, i) => (i < compared.length ? `series-${i}` : "soft"));
    const names = [...compared, benchmarkNameOf(loaded)];
    drawLines("compare", lines, { isDated: found.study.isDated, format: ratio, isGrowth: true, strokes, names });
  } catch (error) {
    if (!(error instanceof DownsideRiskError)) throw error;
    byId("compare-caption").textContent = "These assets have no time in common. Remove one of them.";
  }
  byId("compare").hidden = lines.length === 0;
  const ofBenchmark = lines.slice(compared.length).map((line) => entryOf(benchmarkNameOf(loaded), line, "benchmark"));
  byId("compare-legend").replaceChildren(...compared.map((name, i) => removable(name, lines[i], i)), ...ofBenchmark);
}

/** `assets` are those with returns. The reader's choice among them stays. */
export function showComparison(loaded: Loaded, held: Held, assets: string[]): void {
  byId("compare-view").hidden = assets.length < 2;
  if (assets.length < 2) return;
  const isSame = assets.length === current?.assets.length && assets.every((name, i) => name === current?.assets[i]);
  if (!isSame) adder.replaceChildren(new Option("Add an asset", ""), ...assets.map((name) => new Option(name, name)));
  current = { loaded, held, assets };
  const kept = compared.filter((name) => assets.includes(name));
  compare(isSame || kept.length > 1 ? kept : assets.slice(0, AT_FIRST));
}

adder.addEventListener("input", () => {
  const name = adder.value;
  adder.value = "";
  if (name !== "" && !compared.includes(name)) compare([...compared, name]);
});
