/** The first step: each asset's values up to `to`, checked for what looks wrong, and gathered into cohorts. */
import { countBefore, DAY, formatTime } from "../../data/dates.js";
import { unknownAsset } from "../../data/names.js";
import type { Warn } from "../../io/problems.js";
import { PriceCheck } from "../../io/values/priceReader.js";
import { UnitCheck } from "../../io/values/units.js";
import { Heap } from "../../kernel/read.js";
import { Calendars } from "../../series/ownDates.js";
import { PriceConverter } from "../../series/priceConverter.js";
import type { Settings } from "../options/settings.js";
import { type Cohort, cut, PIECE_VALUES } from "./cohort.js";
import type { Data } from "./data.js";
import { Room } from "./scratchMemory.js";

/** A total loss ends a history, however many prices of 0 follow it. */
function livedCount(prices: Float64Array): number {
  let count = prices.length;
  while (prices[count - 1] === 0 && prices[count - 2] === 0) count--;
  return count;
}

/** The objects around an asset take as much memory as this many values. */
const ASSET_VALUES = 256;

/** Each is made once, because a program may start thousands of small studies. */
let heap: Heap | undefined;
const POSITIONS = new WeakMap<Data, Map<string, number>>();

export class Histories {
  readonly #data: Data;
  readonly #settings: Settings;
  readonly #warn: Warn;
  readonly #positions: Map<string, number>;
  readonly #heap: Heap;
  readonly #units: UnitCheck;
  readonly #prices = new PriceCheck();

  constructor(data: Data, settings: Settings, warn: Warn) {
    this.#data = data;
    this.#settings = settings;
    this.#warn = warn;
    this.#positions = POSITIONS.get(data) ?? new Map(data.names.map((name, asset) => [name, asset]));
    POSITIONS.set(data, this.#positions);
    heap ??= new Heap();
    this.#heap = heap;
    this.#units = new UnitCheck(this.#heap, { percent: settings.percent, warn });
  }

  positionOf(name: string): number {
    const asset = this.#positions.get(name);
    if (asset === undefined) throw unknownAsset(name, this.#data.names);
    return asset;
  }

  /** One column as it was read. */
  whole(name: string): Cohort {
    const { times, values } = this.#data.history(
      this.positionOf(name),
      new Calendars(this.#data.times),
      (count) => new Float64Array(count),
    );
    return { names: [name], times, columns: [values], isPriced: Boolean(this.#settings.prices) };
  }

  /** The cohorts of a few assets at a time. With `reuses`, what comes of one piece lasts only until the next is asked for. */
  *pieces(names: readonly string[], reuses = false): Generator<Cohort[]> {
    const { prices = false, totalLoss, to } = this.#settings;
    const room = reuses ? new Room(4 * PIECE_VALUES) : undefined;
    const allocate = (count: number): Float64Array => room?.take(count) ?? new Float64Array(count);
    for (let next = 0; next < names.length; ) {
      const [calendars, cohorts] = [new Calendars(this.#data.times), new Map<Float64Array, Cohort>()];
      room?.clear();
      for (let held = 0; next < names.length && held < PIECE_VALUES; next++) {
        let { times, values } = this.#data.history(this.positionOf(names[next]), calendars, allocate);
        const count = totalLoss ? livedCount(values) : values.length;
        if (count < values.length) [times, values] = [times.subarray(0, count), values.subarray(0, count)];
        const cohort = cohorts.get(times);
        cohort?.names.push(names[next]);
        cohort?.columns.push(values);
        if (!cohort) cohorts.set(times, { names: [names[next]], times, columns: [values], isPriced: prices, room });
        held += values.length + ASSET_VALUES;
      }
      yield Array.from(cohorts.values(), (cohort) => cut(cohort, undefined, to));
    }
  }

  /** Returns the cohort. */
  check(cohort: Cohort): Cohort {
    const { names, times, columns, isPriced } = cohort;
    if (!isPriced) {
      const address = this.#heap.region("values").reserve(8 * times.length);
      for (let i = 0; i < names.length; i++) {
        this.#heap.doubles.set(columns[i], address / 8);
        this.#units.add(names[i], address, times.length);
      }
      return cohort;
    }
    const [{ isDated }, { gaps = "bridge", from = -Infinity }] = [this.#data, this.#settings];
    const converter = new PriceConverter(times.length, { gaps, log: false, totalLoss: false });
    converter.setTimes(isDated ? times : times.map((period) => period * DAY));
    for (const [i, column] of columns.entries()) {
      converter.prices.set(column);
      // A spike at the last price before `from` still moves the first return.
      this.#prices.add(names[i], converter, (row) => describeTime(times[row], isDated), countBefore(times, from) - 1);
    }
    return cohort;
  }

  report(): void {
    this.#data.report?.(this.#warn);
    this.#units.report();
    this.#prices.report(this.#warn);
  }
}

export const describeTime = (time: number, isDated: boolean): string => (isDated ? formatTime(time) : `period ${time}`);
