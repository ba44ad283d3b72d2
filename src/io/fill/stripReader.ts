/** Puts each asset's strips together, oldest period first: as a column of all periods, or as a history of its own. */

import { KEEP_FIRST, STRETCH } from "../../kernel/constants.js";
import { Region } from "../../kernel/heap.js";
import type { Heap } from "../../kernel/read.js";
import { concatenated, greatestOf, sumOf } from "../../lists.js";
import { type Allocate, type Calendars, type History, largestSize } from "../../series/ownDates.js";
import type { Block } from "./block.js";
import { labelAt } from "./origin.js";
import { blockAt, type PackedStrips, type Strip, stripAt } from "./strips.js";

/** Where each asset's values lie. It is plain data, so another thread can read them if they are in shared memory. */
export interface StripIndex {
  strips: PackedStrips;
  /** Each asset's first strip, and the next of each strip. A list ends with −1. */
  links: { first: Int32Array; next: Int32Array };
  periods: number;
  /** Undefined for a file without dates, whose labels are the periods themselves. */
  labels: { periods: Int32Array; runEnds: Int32Array } | undefined;
  /** What becomes of a value whose period is taken already. */
  policy: number;
  /** Receives how many such values each asset had. */
  repeats: Float64Array;
}

/** A value whose period is taken already. */
export interface Repeat {
  asset: number;
  strip: Strip;
  /** Its place in the strip. */
  index: number;
  /** The value that was there first. */
  earlier: number;
  /** How many of the asset's values are repeats, and how many it has. */
  repeats: number;
  count: number;
}

/** Values of consecutive periods, from the period `start` on. */
interface Run {
  start: number;
  values: Float64Array;
}

const countOf = (all: { values: Float64Array }[]): number => sumOf(all, ({ values }) => values.length);
const endOf = ({ start, values }: Run): number => start + values.length;

/** Labels that break more often than once in so many values are placed one by one, in the kernel. */
const SHORTEST_RUN = 16;

/** The values of runs, side by side. Those that lie so already are not copied. */
function joinedValues(runs: Run[], allocate: Allocate): Float64Array {
  const first = runs[0].values;
  if (runs.length === 1) return first;
  let count = 0;
  let liesInPlace = true;
  for (const { values } of runs) {
    liesInPlace &&= values.buffer === first.buffer && values.byteOffset === first.byteOffset + 8 * count;
    count += values.length;
  }
  if (liesInPlace) return new Float64Array(first.buffer, first.byteOffset, count);
  const parts = runs.map(({ values }) => values);
  return concatenated(parts, allocate);
}

/** The first period of each stretch without a gap, and the period after it. */
function boundsOf(runs: Run[]): number[] {
  const bounds: number[] = [];
  for (const run of runs) {
    if (bounds[bounds.length - 1] === run.start) bounds[bounds.length - 1] = endOf(run);
    else bounds.push(run.start, endOf(run));
  }
  return bounds;
}

export class StripReader {
  readonly #index: StripIndex;
  readonly #heap: Heap;
  readonly #refuse: (repeat: Repeat) => Error;
  readonly #periodOfLabel: number;
  readonly #column: number;
  readonly #marks: number;
  readonly #stretches: number;

  constructor(index: StripIndex, heap: Heap, refuse = (_repeat: Repeat): Error => new Error("a date is repeated")) {
    const { labels, periods } = index;
    this.#index = index;
    this.#heap = heap;
    this.#refuse = refuse;
    this.#periodOfLabel = new Region(heap).reserve(4 * (labels?.periods.length ?? periods));
    if (labels) heap.intsAt(this.#periodOfLabel, labels.periods.length).set(labels.periods);
    else heap.kernel.countUp(this.#periodOfLabel, periods, 0);
    this.#stretches = Math.ceil(periods / STRETCH);
    this.#column = new Region(heap).reserve(8 * STRETCH * this.#stretches);
    this.#marks = new Region(heap).reserve(this.#stretches);
    heap.kernel.clear(this.#column, STRETCH * this.#stretches);
  }

  #stripsOf(asset: number): Strip[] {
    const { links, strips } = this.#index;
    const found: Strip[] = [];
    for (let strip = links.first[asset]; strip >= 0; strip = links.next[strip]) found.push(stripAt(strips, strip));
    return found;
  }

  /** The deferred blocks of some assets, in their order. A block is listed again only after another. */
  deferredBlocksOf(assets: Iterable<number>): Block[] {
    const { links, strips } = this.#index;
    const found: Block[] = [];
    for (const asset of assets) {
      for (let strip = links.first[asset]; strip >= 0; strip = links.next[strip]) {
        const block = blockAt(strips, strip);
        if (block.deferredLine !== undefined && block !== found[found.length - 1]) found.push(block);
      }
    }
    return found;
  }

  /** The strips as runs that follow each other in time, as those of a sorted table do. Otherwise undefined. */
  #runsOf(strips: Strip[]): Run[] | undefined {
    const { labels } = this.#index;
    const runs: Run[] = [];
    const mostRuns = strips.length + countOf(strips) / SHORTEST_RUN;
    let end = 0;
    for (const strip of strips) {
      const { values, block } = strip;
      if (block.labels) return undefined;
      const first = labelAt(strip, 0);
      for (let done = 0; done < values.length; ) {
        const label = first + done;
        const start = labels ? labels.periods[label] : label;
        const count = Math.min(labels ? labels.runEnds[label] - label : Infinity, values.length - done);
        if (start < end || runs.length >= mostRuns) return undefined;
        runs.push({ start, values: count === values.length ? values : values.subarray(done, done + count) });
        end = start + count;
        done += count;
      }
    }
    return runs;
  }

  /** Returns how many of the strip's values found their period taken, or under REFUSE, −1 − the index of the first. */
  #scatter({ values, block, labelsAt }: Strip, policy: number): number {
    const heap = this.#heap;
    const count = values.length;
    const labels = block.labels?.subarray(labelsAt, labelsAt + count);
    const valuesTo = heap.put("values", values);
    const labelsTo = labels ? heap.put("labels", labels) : heap.region("labels").reserve(4 * count);
    if (!labels) heap.kernel.countUp(labelsTo, count, (block.firstLabel ?? 0) + labelsAt);
    const periodOfLabel = this.#periodOfLabel + 4 * (block.shift?.label ?? 0);
    const width = labels?.BYTES_PER_ELEMENT ?? 4;
    const skipsMissing = !block.rows;
    return heap.kernel.place(
      valuesTo,
      labelsTo,
      width,
      count,
      periodOfLabel,
      this.#column,
      this.#marks,
      skipsMissing,
      policy,
    );
  }

  #repeatAt(asset: number, strips: Strip[], strip: Strip, index: number): Repeat {
    const heap = this.#heap;
    const { periods } = this.#index;
    const earlier = heap.doublesAt(this.#column, periods)[heap.int(this.#periodOfLabel, labelAt(strip, index))];
    heap.kernel.clear(this.#column, periods);
    const repeats = sumOf(strips, (each) => this.#scatter(each, KEEP_FIRST));
    return { asset, strip, index, earlier, repeats, count: countOf(strips) };
  }

  /** Writes an asset's values into the column, which must be clear. */
  #place(asset: number, strips: Strip[], runs: Run[] | undefined): void {
    const heap = this.#heap;
    for (const run of runs ?? []) {
      heap.doubles.set(run.values, this.#column / 8 + run.start);
      const firstMark = this.#marks + Math.floor(run.start / STRETCH);
      heap.bytes.fill(1, firstMark, this.#marks + Math.ceil(endOf(run) / STRETCH));
    }
    if (runs) return;
    let total = 0;
    for (const strip of strips) {
      const repeats = this.#scatter(strip, this.#index.policy);
      if (repeats < 0) throw this.#refuse(this.#repeatAt(asset, strips, strip, -1 - repeats));
      total += repeats;
    }
    this.#index.repeats[asset] = total;
  }

  /** The address of an asset's values in the kernel's memory. They last until the next call. Do not mix it with `history`. */
  column(asset: number): number {
    const strips = this.#stripsOf(asset);
    this.#heap.kernel.clear(this.#column, this.#index.periods);
    this.#place(asset, strips, this.#runsOf(strips));
    return this.#column;
  }

  /** An asset's own dates and values. Values that lie side by side already are not copied. */
  history(asset: number, calendars: Calendars, allocate: Allocate): History {
    const heap = this.#heap;
    const strips = this.#stripsOf(asset);
    const runs = this.#runsOf(strips);
    if (runs && runs.length > 0) {
      const joined = joinedValues(runs, allocate);
      const ofBlocks = greatestOf(strips, ({ block }) => block.largest ?? Number.NaN);
      const largest = ofBlocks || largestSize(joined);
      if (largest) return { times: calendars.between(boundsOf(runs)), values: joined, largest };
    }
    const most = countOf(strips);
    const values = heap.region("history").reserve(8 * most);
    const periods = heap.region("periods").reserve(4 * most);
    let count: number;
    try {
      this.#place(asset, strips, runs);
    } finally {
      count = heap.kernel.takePlaced(this.#column, this.#marks, this.#stretches, values, periods);
    }
    const copy = allocate(count);
    copy.set(heap.doublesAt(values, count));
    return { times: calendars.between(boundsOfRows(heap, periods, count)), values: copy };
  }
}

/** The same as `boundsOf`, for the ascending periods at an address. */
function boundsOfRows(heap: Heap, periods: number, count: number): number[] {
  const bounds: number[] = [];
  for (let row = 0; row < count; ) {
    const start = heap.int(periods, row);
    const length = heap.kernel.countingRun(periods + 4 * row, count - row, 1);
    bounds.push(start, start + length);
    row += length;
  }
  return bounds;
}
