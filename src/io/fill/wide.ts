/** A table with an asset per column. */
import { DROPPED } from "../../kernel/constants.js";
import type { Heap } from "../../kernel/read.js";
import { asFlag, msg, type Wording } from "../../message.js";
import { quote } from "../../text.js";
import { namesNoAsset } from "../detect/headings.js";
import { someNames } from "../problems.js";
import type { Block } from "./block.js";
import type { Filling, Form } from "./form.js";
import { type Lines, lineAt, linesOf } from "./place.js";
import { areFew, distinctNames, KEEP_ONE, losersAmong, SAME_WALL_CLOCK } from "./repeats.js";

interface Part {
  labels: Int32Array;
  block: Block;
  lines: Lines;
  /** The first row that any strip has, and the row after the last. */
  used: { start: number; end: number };
}

/** Frees a block of its labels where they go up one by one. In a folder they would take half as much memory as the values. */
function dropRegularLabels({ labels, block, used: { start, end } }: Part, heap: Heap): void {
  if (start >= end || labels[start] === DROPPED) return;
  const address = heap.put("labels", labels.subarray(start, end));
  if (heap.kernel.countingRun(address, end - start, 1) < end - start) return;
  block.labels = undefined;
  block.firstLabel = labels[start] - start;
}

/** Whether the times only rise or only fall, so that none can repeat. */
function isOrdered(parts: Part[], times: number[]): boolean {
  let previous = Number.NaN;
  let rises = false;
  let falls = false;
  for (const { labels } of parts) {
    for (let row = 0; row < labels.length; row++) {
      if (labels[row] === DROPPED) continue;
      const time = times[labels[row]];
      rises ||= time >= previous;
      falls ||= time <= previous;
      previous = time;
    }
  }
  return !(rises && falls);
}

/** Drops rows whose date repeats, as `duplicates` says. The row that is kept is kept whole. */
function dropRepeatedRows(parts: Part[], { collection, settings }: Filling): void {
  const { times } = collection.labels;
  if (isOrdered(parts, times)) return;
  const labels = parts.flatMap((part) => [...part.labels]);
  const locate = (position: number): [Part, number] => {
    let part = 0;
    let row = position;
    while (row >= parts[part].labels.length) row -= parts[part++].labels.length;
    return [parts[part], row];
  };
  const conflict = (first: number, second: number): Wording => {
    const places = [first, second].map(locate);
    const texts = [first, second].map((i) => collection.labels.textOf(labels[i]));
    const lines = places.map(([part, row]) => lineAt(part.lines, row));
    const [one, other] = places.map(([part, row]) => collection.strips.rowOf(part.block, row).join());
    const dated = labels.filter((label) => label !== DROPPED).map((label) => times[label]);
    const isTrue = one === other || areFew(dated.length - new Set(dated).size, dated.length);
    const ifNamed = msg`If a column names the asset of each line, use ${asFlag("assetColumn")}. If the lines are trades with their profits, use ${asFlag("capital")}.`;
    const wayOut = isTrue
      ? msg`${KEEP_ONE} ${ifNamed}`
      : msg`Many dates do, with different values. ${ifNamed} If the lines differ in their time of day, add it to the dates.`;
    return msg`The date ${quote(texts[1])} appears twice, on lines ${lines.join(" and ")}. ${settings.timeZone && texts[0] !== texts[1] ? SAME_WALL_CLOCK : wayOut}`;
  };
  const losers = losersAmong(
    labels.map((label) => times[label]),
    settings,
    "dates",
    conflict,
  );
  for (const [part, row] of Array.from(losers, locate)) part.labels[row] = DROPPED;
}

/** The asset in each value column, or undefined where the column turned out to hold only text, or nothing. */
function assetNames({ plan, settings, numbers, file }: Filling): (string | undefined)[] {
  const { values, headings, headerLine } = plan;
  if (plan.assets) {
    for (const column of values) numbers.refuseText(column);
    return plan.assets.map((name) => name || (file?.series ?? "0"));
  }
  const wanted = new Set(settings.columns);
  for (const column of values) if (wanted.has(headings[column])) numbers.refuseText(column);
  const isAsset = (column: number): boolean =>
    !numbers.hasText(column) && (headings[column] !== "" || numbers.hasNumbers(column));
  const assets = values.filter(isAsset);
  const isLoneSeries = assets.length === 1 && values.length === plan.candidates.length;
  const isNamedByFile = isLoneSeries && (settings.valueColumn !== undefined || namesNoAsset(headings[assets[0]]));
  if (file && isNamedByFile) return values.map((column) => (isAsset(column) ? file.series : undefined));

  const unnamed: string[] = [];
  const names = values.map((column) => {
    if (!isAsset(column)) return undefined;
    if (headings[column] === "")
      unnamed.push(headerLine === undefined ? String(unnamed.length) : `column ${column + 1}`);
    return headings[column] || unnamed[unnamed.length - 1];
  });
  if (headerLine !== undefined && unnamed.length > 0)
    settings.warn("NAMES", `Columns without a name are called ${someNames(unnamed)}.`);
  return names;
}

/** The most values for which the panel is reserved in advance. A larger table is likely to be mostly empty. */
const LARGEST_MATRIX = 2 ** 27;

/**
 * Where a lone file tells its size in advance, the values are held where they will lie in the panel, which can then take
 * that memory over. Fresh memory costs more than decoding does. `lead` rows come before the first period: the first prices.
 */
function openMatrix({ plan, settings, collection, rows = 0 }: Filling): { lead: number; periods: number } | undefined {
  const lead = +(Boolean(settings.prices) && !settings.forAnalysis);
  const size = plan.values.length * (rows - lead);
  if (!(size > 0 && size <= LARGEST_MATRIX)) return undefined;
  collection.strips.reserveMatrix(size);
  return { lead, periods: rows - lead };
}

export function wideForm(filling: Filling): Form {
  const { plan, settings, collection, file } = filling;
  const { heap, slots, strips } = collection;
  // Strips must stay in the order of the files, for `duplicates`.
  collection.pending.flush();
  const firstSlot = slots.open(plan.values.length);
  const parts: Part[] = [];
  const matrix = openMatrix(filling);
  let rowsBefore = 0;

  return {
    firstSlot,
    slotOf: () => 0,
    takeRows(batch, rows) {
      const labels = heap.intsAt(rows.labels, batch.rows).slice();
      const block = { labels, file: file?.name };
      const firstRow = rowsBefore;
      rowsBefore += labels.length;
      const used = { start: labels.length, end: 0 };
      parts.push({ labels, block, lines: linesOf(batch), used });
      return (position, values) => {
        const end = heap.kernel.pastLastPresent(values, labels.length);
        let start = heap.kernel.firstPresent(values, end);
        if (start === end) return;
        used.start = Math.min(used.start, start);
        used.end = Math.max(used.end, end);
        const add = (to: number, home?: number): void => {
          if (to <= start) return;
          const valuesAt = strips.keep(heap.doublesAt(values + 8 * start, to - start), home);
          strips.add(firstSlot + position, valuesAt, to - start, block, start);
          start = to;
        };
        if (!matrix) return add(end);
        add(Math.min(end, matrix.lead - firstRow));
        add(end, position * matrix.periods + firstRow + start - matrix.lead);
      };
    },
    hasHad: (label) => parts.some(({ labels }) => labels.includes(label)),
    finish() {
      for (const [i, name] of distinctNames(assetNames(filling), settings).entries()) {
        if (name === undefined) continue;
        slots.assign(firstSlot + i, name);
        if (filling.numbers.isInPercent(plan.values[i])) slots.inPercent.add(name);
      }
      collection.labels.endFile();
      if (plan.dates.length > 0 && !settings.capital) dropRepeatedRows(parts, filling);
      for (const part of parts) dropRegularLabels(part, heap);
    },
  };
}
