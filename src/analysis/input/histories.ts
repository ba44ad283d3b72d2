/** The first step: each asset's values, gathered into cohorts and checked for what looks wrong. */

import { countBefore, DAY, describeTime } from "../../data/dates.js";
import { unknownAsset } from "../../data/names.js";
import type { Warn } from "../../io/problems.js";
import { PriceCheck, withAdviceOnReturns } from "../../io/values/priceReader.js";
import { type Survey, UnitCheck } from "../../io/values/units.js";
import { Heap } from "../../kernel/read.js";
import { Calendars, type History } from "../../series/ownDates.js";
import { PriceConverter } from "../../series/priceConverter.js";
import { quote } from "../../text.js";
import { pick } from "../options/settings.js";
import type { Settings } from "../options/table.js";
import { type Cohort, cut, PIECE_VALUES } from "./cohort.js";
import type { Data } from "./data.js";
import { ScratchMemory } from "./scratchMemory.js";

/** Ends a history at its total loss, which counts as a price of 0, however many prices of 0 or less follow. */
function untilTotalLoss({ times, values }: History): History {
  let count = values.length;
  while (values[count - 2] <= 0) count--;
  return { times: times.subarray(0, count), values: values.slice(0, count).fill(0, count - 1) };
}

/** An asset's bookkeeping takes as much memory as this many values. */
export const ASSET_VALUES = 256;

/** It is shared by all studies, because a program may start thousands of small ones. */
let heap: Heap | undefined;

/** What the checks have found, by the name of the asset. */
export interface ValueFindings {
  surveys: Map<string, Survey>;
  longBridges: Map<string, string>;
  spikes: Map<string, string>;
}

export class Histories {
  /** The checked assets that may have a return of −100% or less. The test for ruin skips all others. */
  readonly mayBeRuined = new Set<string>();
  readonly #data: Data;
  readonly #settings: Settings;
  readonly #warn: Warn;

  readonly #heap: Heap;
  readonly #units: UnitCheck;
  readonly #prices = new PriceCheck();
  readonly #scratch = new ScratchMemory(4 * PIECE_VALUES);

  constructor(data: Data, settings: Settings, warn: Warn) {
    this.#data = data;
    this.#settings = settings;
    this.#warn = warn;

    heap ??= new Heap();
    this.#heap = heap;
    this.#units = new UnitCheck(this.#heap, { ...pick(settings, ["percent", "capital", "flowColumn"]), warn });
  }

  positionOf(name: string): number {
    const asset = this.#data.positions.get(name);
    if (asset === undefined) throw unknownAsset(name, this.#data.names);
    return asset;
  }

  /** One column up to `to`. */
  column(name: string, to?: number): Cohort {
    const [[cohort]] = this.pieces([name], to);
    return cohort;
  }

  /**
   * The cohorts of a few assets at a time, up to `to`. With `reuses`, what comes of one piece lasts only until the next
   * is asked for.
   */
  *pieces(names: readonly string[], to: number | undefined, reuses = false): Generator<Cohort[]> {
    const { prices: isPriced = false, totalLoss } = this.#settings;
    const scratch = reuses ? this.#scratch : undefined;
    const allocate = (count: number): Float64Array => scratch?.take(count) ?? new Float64Array(count);
    for (let next = 0; next < names.length; ) {
      const calendars = new Calendars(this.#data.times);
      const cohorts = new Map<Float64Array | string, Cohort>();
      scratch?.clear();
      const first = next;
      for (let size = 0; next < names.length && size < PIECE_VALUES; next++) {
        const name = names[next];
        const history = this.#data.history(this.positionOf(name), calendars, allocate);
        const isWipedOut = Boolean(totalLoss) && history.values[history.values.length - 1] <= 0;
        const { times, values } = isWipedOut ? untilTotalLoss(history) : history;
        const account = this.#data.accounts.get(name);
        // Accounts with returns on the same dates may still have opened on different ones.
        const key = account ? name : times;
        let cohort = cohorts.get(key);
        if (!cohort) {
          cohort = {
            names: [],
            places: [],
            times,
            columns: [],
            largest: [],
            isPriced,
            isWipedOut,
            scratch,
            ...account,
          };
          cohorts.set(key, cohort);
        }
        cohort.names.push(name);
        cohort.places.push(next - first);
        cohort.columns.push(values);
        cohort.largest?.push(history.largest);
        size += values.length + ASSET_VALUES;
      }
      yield Array.from(cohorts.values(), (cohort) => cut(cohort, undefined, to));
    }
  }

  /** Refuses a bad price, notes what looks wrong, and returns the cohort. Spikes count from `from` on. */
  check(cohort: Cohort, from = -Infinity): Cohort {
    if (cohort.isPriced) this.#checkPrices(cohort, from);
    else this.#checkReturns(cohort);
    return cohort;
  }

  #checkReturns({ names, times, columns, largest }: Cohort): void {
    const address = this.#heap.region("values").reserve(8 * times.length);
    for (let i = 0; i < names.length; i++) {
      if (this.#units.areOrdinary(largest?.[i])) continue;
      this.#heap.doubles.set(columns[i], address / 8);
      const lowest = this.#units.add(names[i], address, times.length);
      if (lowest <= -1) this.mayBeRuined.add(names[i]);
    }
  }

  #checkPrices({ names, times, columns, isWipedOut }: Cohort, from: number): void {
    const { isDated } = this.#data;
    const { gaps = "bridge", log = false, totalLoss = false } = this.#settings;
    const converter = new PriceConverter(times.length, { gaps, log, totalLoss });
    const dateOf = (row: number): string => describeTime(times[row], isDated);
    converter.setTimes(isDated ? times : times.map((period) => period * DAY));
    // A spike at the last price before `from` still moves the first return.
    const firstUsed = countBefore(times, from) - 1;
    for (const [i, name] of names.entries()) {
      converter.prices.set(columns[i]);
      withAdviceOnReturns(converter, () => converter.requireSound((row) => `asset ${quote(name)}, ${dateOf(row)}`));
      this.#prices.findSpike(name, converter, dateOf, firstUsed);
      if (isWipedOut) this.mayBeRuined.add(name);
    }
    this.#prices.findBridge(names, converter, dateOf);
  }

  /** Gives up what has been found so far, for another thread to add. */
  take(): ValueFindings {
    const { longBridges, spikes } = this.#prices;
    const own = { surveys: this.#units.surveys, longBridges, spikes };
    const taken = structuredClone(own);
    for (const found of Object.values(own)) found.clear();
    return taken;
  }

  add({ surveys, longBridges, spikes }: ValueFindings): void {
    for (const [name, survey] of surveys) this.#units.surveys.set(name, survey);
    for (const [name, bridge] of longBridges) this.#prices.longBridges.set(name, bridge);
    for (const [name, spike] of spikes) this.#prices.spikes.set(name, spike);
  }

  /** `benchmark` is the name of one, if there is any. */
  report(benchmark?: string): void {
    const { names } = this.#data;
    this.#data.report?.(this.#warn);
    this.#units.report(names, benchmark);
    this.#prices.report(this.#warn, names);
  }
}
