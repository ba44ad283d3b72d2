/** Puts each asset's strips together, oldest period first: as a column of all periods, or as a history of its own. */

import { ranked } from "../../data/dates.js";
import { ADD_UP, DROPPED, KEEP_FIRST, KEEP_LAST, REFUSE, STRETCH } from "../../kernel/constants.js";
import { Region } from "../../kernel/read.js";
import { asFlag, msg } from "../../message.js";
import { type Calendars, type History, hasMissing } from "../../series/ownDates.js";
import { quote } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit, type Warn } from "../problems.js";
import { type Block, originOf } from "./block.js";
import type { Collection } from "./collection.js";
import { areFew, KEEP_ONE, reportRepeats, SAME_WALL_CLOCK } from "./repeats.js";
import type { Strip } from "./strips.js";

const POLICIES = { first: KEEP_FIRST, last: KEEP_LAST };

/** Two values that differ by less than this share are taken for two downloads of one series. */
const REVISION = 0.05;
const FILES_DIFFER = msg`Many dates do, with different values. If the files hold different assets, rename their columns, or use ${asFlag("valueColumn")}, which names each after its file.`;
const ROWS_DIFFER = msg`Many dates do, with different values, so another column must tell those rows apart. If it names the asset, use ${asFlag("assetColumn")}. If not, keep only the rows of one series. If they are trades with their profits, use ${asFlag("capital")}.`;

/** A strip, and its first period if its periods are consecutive, or else −1. */
interface Located {
  strip: Strip;
  start: number;
}

/** Gives an array for a copy. */
export type Allocate = (count: number) => Float64Array;

const countOf = (strips: Located[]): number => strips.reduce((sum, { strip }) => sum + strip.values.length, 0);

const endOf = ({ strip, start }: Located): number => start + strip.values.length;

/** The values of strips that follow each other in time. Those that do so in memory too are not copied. */
function asOneRun(strips: Located[], allocate: Allocate): Float64Array | undefined {
  const [first] = strips;
  if (!first || first.start < 0 || strips.some(({ start }, i) => i > 0 && start !== endOf(strips[i - 1])))
    return undefined;
  const { buffer, byteOffset } = first.strip.values;
  const count = endOf(strips[strips.length - 1]) - first.start;
  const liesInPlace = ({ strip: { values }, start }: Located): boolean =>
    values.buffer === buffer && values.byteOffset === byteOffset + 8 * (start - first.start);
  if (strips.every(liesInPlace)) return new Float64Array(buffer, byteOffset, count);
  const run = allocate(count);
  for (const { strip, start } of strips) run.set(strip.values, start - first.start);
  return run;
}

export class Assembler {
  readonly names: readonly string[];
  readonly periods: number;
  readonly times: Float64Array | undefined;
  /** The time of each period, even where that is only an order. */
  readonly order: Float64Array | undefined;
  /** The array that a panel of all assets may take over, if each strip already lies where the panel needs it. */
  readonly matrix: Float64Array | undefined;
  readonly #collection: Collection;
  readonly #settings: ReadSettings;
  readonly #links: { first: Int32Array; next: Int32Array };
  readonly #periodOfLabel: number;
  /** Numbers the runs of labels whose periods are consecutive. */
  readonly #runOfLabel: Int32Array | undefined;
  /** Whether a block's labels go up one by one. */
  readonly #isRegular = new Map<Block, boolean>();
  readonly #column: number;
  readonly #marks: number;
  readonly #stretches: number;
  /** The values that each asset had twice. */
  readonly #repeats: Float64Array;

  constructor(collection: Collection, settings: ReadSettings) {
    const { heap, labels, slots, strips, pending, undatedPeriods } = collection;
    pending.flush();
    this.#collection = collection;
    this.#settings = settings;
    this.names = slots.assets();
    const positions = new Map<string | undefined, number>(this.names.map((name, asset) => [name, asset]));
    const assetOfSlot = new Int32Array(slots.count).map((_, slot) => positions.get(slots.nameOf(slot)) ?? -1);
    this.#links = strips.linkByAsset(this.names.length, assetOfSlot);
    this.matrix = assetOfSlot.every((asset, slot) => asset === slot) ? strips.matrix : undefined;
    this.#repeats = new Float64Array(this.names.length);

    const { times, ranks } = ranked(labels.times);
    checkLimit("periods", times.length, "periods");
    this.periods = undatedPeriods ?? times.length;
    this.order = undatedPeriods === undefined ? times : undefined;
    this.times = undatedPeriods === undefined && labels.areDates ? times : undefined;
    this.#periodOfLabel = new Region(heap).reserve(4 * (undatedPeriods ?? ranks.length));
    if (undatedPeriods === undefined) heap.intsAt(this.#periodOfLabel, ranks.length).set(ranks);
    else heap.kernel.countUp(this.#periodOfLabel, undatedPeriods, 0);
    let run = 0;
    this.#runOfLabel =
      undatedPeriods === undefined
        ? ranks.map((rank, label) => (rank === ranks[label - 1] + 1 ? run : ++run))
        : undefined;
    this.#stretches = Math.ceil(this.periods / STRETCH);
    this.#column = new Region(heap).reserve(8 * STRETCH * this.#stretches);
    this.#marks = new Region(heap).reserve(this.#stretches);
    heap.kernel.clear(this.#column, STRETCH * this.#stretches);
  }

  /** The first period of a strip whose periods are consecutive, and else −1. */
  #startOf({ values, block, labelsAt }: Strip): number {
    const { heap } = this.#collection;
    const { labels } = block;
    if (labels && !this.#isRegular.has(block)) {
      // The lines above and below a table are DROPPED, and do not count.
      const first = labels.findIndex((label) => label !== DROPPED);
      const last = (labels as Int32Array).findLastIndex((label: number) => label !== DROPPED);
      this.#isRegular.set(
        block,
        labels.subarray(first, last + 1).every((label, i) => label === labels[first] + i),
      );
    }
    const dropsAnEnd = labels?.[labelsAt] === DROPPED || labels?.[labelsAt + values.length - 1] === DROPPED;
    if (labels && (!this.#isRegular.get(block) || dropsAnEnd)) return -1;
    const first = (labels ? labels[labelsAt] : labelsAt) + (block.shift?.label ?? 0);
    return this.#runOfLabel?.[first] === this.#runOfLabel?.[first + values.length - 1]
      ? heap.int(this.#periodOfLabel, first)
      : -1;
  }

  /** Returns how many of the strip's values found their period taken, or under REFUSE, −1 − the index of the first. */
  #scatter({ values, block, labelsAt }: Strip, policy: number): number {
    const { heap } = this.#collection;
    const count = values.length;
    const labels = block.labels?.subarray(labelsAt, labelsAt + count);
    const valuesTo = heap.put("values", values);
    const labelsTo = labels ? heap.put("labels", labels) : heap.region("labels").reserve(4 * count);
    if (!labels) heap.kernel.countUp(labelsTo, count, labelsAt);
    const periodOfLabel = this.#periodOfLabel + 4 * (block.shift?.label ?? 0);
    const width = labels?.BYTES_PER_ELEMENT ?? 4;
    return heap.kernel.place(
      valuesTo,
      labelsTo,
      width,
      count,
      periodOfLabel,
      this.#column,
      this.#marks,
      !block.rows,
      policy,
    );
  }

  /** The error for a value whose period is taken already. `index` is its place in the strip. */
  #repeated(asset: number, strips: Located[], { slot, values, block, labelsAt }: Strip, index: number): Error {
    const { heap, labels } = this.#collection;
    const label = (block.labels?.[labelsAt + index] ?? labelsAt + index) + (block.shift?.label ?? 0);
    const earlier = heap.doublesAt(this.#column, this.periods)[heap.int(this.#periodOfLabel, label)];
    heap.kernel.clear(this.#column, this.periods);
    const repeats = strips.reduce((sum, { strip }) => sum + this.#scatter(strip, KEEP_FIRST), 0);
    const isRevision = !block.rows && Math.abs(earlier / values[index] - 1) < REVISION;
    const isRealRepeat = Object.is(earlier, values[index]) || isRevision || areFew(repeats, countOf(strips));
    const ifTwoSeries = block.rows ? ROWS_DIFFER : FILES_DIFFER;
    const wayOut = isRealRepeat ? KEEP_ONE : ifTwoSeries;
    const date = labels.textOf(label);
    const hasTwin = labels.times.some((time, other) => time === labels.times[label] && labels.textOf(other) !== date);
    return ambiguous(
      msg`The date ${quote(date)} appears twice for ${quote(this.names[asset])}, the second time ${originOf(block, slot, index)}. ${this.#settings.timeZone && hasTwin ? SAME_WALL_CLOCK : wayOut}`,
    );
  }

  #stripsOf(asset: number): Located[] {
    const found: Located[] = [];
    for (let index = this.#links.first[asset]; index >= 0; index = this.#links.next[index]) {
      const strip = this.#collection.strips.at(index);
      found.push({ strip, start: this.#startOf(strip) });
    }
    return found;
  }

  /** Writes an asset's values into the column, which must be clear. In a sorted table its strips are simply copied. */
  #place(asset: number, strips: Located[]): void {
    const { heap } = this.#collection;
    const { duplicates, capital } = this.#settings;
    const chosen = duplicates ? POLICIES[duplicates] : REFUSE;
    const policy = capital ? ADD_UP : chosen;
    const isInOrder = strips.every(({ start }, i) => start >= (i > 0 ? endOf(strips[i - 1]) : 0));
    this.#repeats[asset] = 0;
    for (const each of strips) {
      if (isInOrder) {
        heap.doubles.set(each.strip.values, this.#column / 8 + each.start);
        heap.bytes.fill(
          1,
          this.#marks + Math.floor(each.start / STRETCH),
          this.#marks + Math.ceil(endOf(each) / STRETCH),
        );
        continue;
      }
      const repeats = this.#scatter(each.strip, policy);
      if (repeats < 0) throw this.#repeated(asset, strips, each.strip, -1 - repeats);
      this.#repeats[asset] += repeats;
    }
  }

  /** The address of an asset's values in the kernel's memory. They last until the next call. Do not mix it with `history`. */
  column(asset: number): number {
    this.#collection.heap.kernel.clear(this.#column, this.periods);
    this.#place(asset, this.#stripsOf(asset));
    return this.#column;
  }

  /** An asset's own dates and values. Values that lie side by side already are not copied. */
  history(asset: number, calendars: Calendars, allocate: Allocate): History {
    const { heap } = this.#collection;
    const strips = this.#stripsOf(asset);
    const run = asOneRun(strips, allocate);
    if (run && !hasMissing(run)) return { times: calendars.run(strips[0].start, run.length), values: run };

    const most = countOf(strips);
    const values = heap.region("history").reserve(8 * most);
    const periods = heap.region("periods").reserve(4 * most);
    let count: number;
    try {
      this.#place(asset, strips);
    } finally {
      count = heap.kernel.takePlaced(this.#column, this.#marks, this.#stretches, values, periods);
    }
    const copy = allocate(count);
    copy.set(heap.doublesAt(values, count));
    return { times: calendars.of(heap.intsAt(periods, count)), values: copy };
  }

  report(warn: Warn): void {
    const count = this.#repeats.reduce((sum, repeats) => sum + repeats, 0);
    reportRepeats({ ...this.#settings, warn }, count, "dates");
  }
}
