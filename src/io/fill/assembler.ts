/** Settles the assets and the periods of a collection, and finds where each asset's values lie. */

import { ranked } from "../../data/dates.js";
import { ADD_UP, KEEP_FIRST, KEEP_LAST, REFUSE } from "../../kernel/constants.js";
import { sumOf } from "../../lists.js";
import { asFlag, msg } from "../../message.js";
import { quote, typeTag } from "../../text.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, checkLimit, type Warn } from "../problems.js";
import type { Collection } from "./collection.js";
import { labelAt, originOf } from "./origin.js";
import { areFew, KEEP_ONE, reportRepeats, SAME_WALL_CLOCK } from "./repeats.js";
import { type Repeat, type StripIndex, StripReader } from "./stripReader.js";

const POLICIES = { first: KEEP_FIRST, last: KEEP_LAST };

/** Two values that differ by less than this share are taken for two downloads of one series. */
const REVISION = 0.05;

const FILES_DIFFER = msg`Many dates do, with different values. If the files hold different assets, rename their columns, or use ${asFlag("valueColumn")}, which names each after its file.`;
const ROWS_DIFFER = msg`Many dates do, with different values, so another column must tell those rows apart. If it names the asset, use ${asFlag("assetColumn")}. If not, keep only the rows of one series. If they are trades with their profits, use ${asFlag("capital")}.`;

/** For each label, the first later one whose period does not follow on. */
function runEndsOf(periods: Int32Array): Int32Array {
  const ends = new Int32Array(periods.length);
  for (let label = periods.length - 1; label >= 0; label--)
    ends[label] = periods[label + 1] === periods[label] + 1 ? ends[label + 1] : label + 1;
  return ends;
}

export class Assembler {
  readonly names: readonly string[];
  readonly positions: Map<string, number>;
  readonly periods: number;
  readonly times: Float64Array | undefined;
  /** The time of each period, even where that is only an order. */
  readonly order: Float64Array | undefined;
  /** The array that a panel of all assets may take over, if each strip already lies where the panel needs it. */
  readonly matrix: Float64Array | undefined;
  readonly reader: StripReader;
  readonly #index: StripIndex;
  readonly #collection: Collection;
  readonly #settings: ReadSettings;

  constructor(collection: Collection, settings: ReadSettings) {
    const { heap, labels, slots, strips, pending, undatedPeriods } = collection;
    const { duplicates, capital } = settings;
    pending.flush();
    this.#collection = collection;
    this.#settings = settings;
    this.positions = slots.assets();
    this.names = [...this.positions.keys()];
    const assetOfSlot = new Int32Array(slots.count).map(
      (_, slot) => this.positions.get(slots.nameOf(slot) as string) ?? -1,
    );
    this.matrix = assetOfSlot.every((asset, slot) => asset === slot) ? strips.matrix : undefined;

    const { times, ranks } = ranked(labels.times);
    checkLimit("periods", times.length, "periods");
    const hasLabels = undatedPeriods === undefined;
    this.periods = undatedPeriods ?? times.length;
    this.order = hasLabels ? times : undefined;
    this.times = hasLabels && labels.areDates ? times : undefined;

    const chosen = duplicates ? POLICIES[duplicates] : REFUSE;
    this.#index = {
      strips: strips.pack(),
      links: strips.linkByAsset(this.names.length, assetOfSlot),
      periods: this.periods,
      labels: hasLabels ? { periods: ranks, runEnds: runEndsOf(ranks) } : undefined,
      policy: capital ? ADD_UP : chosen,
      repeats: strips.allocate(this.names.length),
    };
    this.reader = new StripReader(this.#index, heap, (repeat) => this.#repeated(repeat));
  }

  /** The index for other threads, if they can reach its values. It leaves out what only messages need. */
  get shared(): StripIndex | undefined {
    const { strips, repeats } = this.#index;
    const arrays = [...strips.slabs, ...strips.blocks.flatMap(({ values }) => values ?? []), repeats];
    if (arrays.some(({ buffer }) => typeTag(buffer) !== "SharedArrayBuffer")) return undefined;
    const blocks = strips.blocks.map((block) => ({ ...block, rows: block.rows && { batches: [], valuesAt: 0 } }));
    return { ...this.#index, strips: { ...strips, blocks } };
  }

  #repeated({ asset, strip, index, earlier, repeats, count }: Repeat): Error {
    const { labels } = this.#collection;
    const { values, block } = strip;
    const label = labelAt(strip, index);
    const isRevision = !block.rows && Math.abs(earlier / values[index] - 1) < REVISION;
    const isRealRepeat = Object.is(earlier, values[index]) || isRevision || areFew(repeats, count);
    const ifTwoSeries = block.rows ? ROWS_DIFFER : FILES_DIFFER;
    const wayOut = isRealRepeat ? KEEP_ONE : ifTwoSeries;
    const date = labels.textOf(label);
    const hasTwin = labels.times.some((time, other) => time === labels.times[label] && labels.textOf(other) !== date);
    return ambiguous(
      msg`The date ${quote(date)} appears twice for ${quote(this.names[asset])}, the second time ${originOf(strip, index)}. ${this.#settings.timeZone && hasTwin ? SAME_WALL_CLOCK : wayOut}`,
    );
  }

  report(warn: Warn): void {
    const count = sumOf(this.#index.repeats);
    reportRepeats({ ...this.#settings, warn }, count, "dates");
  }
}
