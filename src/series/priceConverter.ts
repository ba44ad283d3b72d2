/** Turns one asset's prices into returns at a time, for the library, the reader and the analysis. */

import { DAY } from "../data/dates.js";
import { invalidValue } from "../errors.js";
import { openSeries } from "../kernel/series.js";
import { asFlag, asOption, msg, type Wording } from "../message.js";

export const GAPS = ["missing", "bridge", "shared", "carry"] as const;

export type Gaps = (typeof GAPS)[number];

export interface PriceRules {
  /** Logarithmic returns. */
  log: boolean;
  /**
   * Across a period without a price, "missing" gives no return, "bridge" takes it from the previous price, and "carry"
   * also gives that period a return of 0. With "shared", a period ends once every asset has a new price.
   */
  gaps: Gaps;
  /** A price of 0 or less that no positive price follows is a return of −100%, and the asset ends there. */
  totalLoss: boolean;
}

/** A bridge is long at this many times the asset's median spacing. */
const LONG_BRIDGE = 10;
/** Gaps up to this long, such as a night or a long weekend between intraday prices, are no hole in the data. */
const CLOSURE = 4.1 * DAY;

const isBad = (price: number): boolean => price <= 0 || price === Infinity;

/** The ways out of a bad price, the likeliest first. `isFinal` says that no positive price follows it. */
function adviceOn(prices: Float64Array, bad: number, isFinal: boolean): Wording {
  const ifMissing = msg`If it stands for a missing price, use NaN, or in a file, ${asFlag("na")}=${prices[bad]}.`;
  const present = prices.filter((price) => !Number.isNaN(price));
  const zeros = present.filter((price) => price === 0).length;
  const comesBackToZero = present.lastIndexOf(0) > present.findIndex((price) => price !== 0);
  if (isFinal && present[0] > 0) return msg`If the asset was wiped out, use ${asOption("totalLoss")}. ${ifMissing}`;
  if (2 * zeros > present.length && comesBackToZero)
    return msg`The column is mostly 0. If it holds deposits and withdrawals, name it in ${asFlag("flowColumn")}, in place of ${asFlag("prices")}. If not, leave it out with ${asFlag("columns")}.`;
  return msg`${ifMissing} It is no total loss, which is a price of 0 or less that no other follows.`;
}

export class PriceConverter {
  /** Fill this, and then call `convert`. It lasts until the series kernel is opened again. */
  readonly prices: Float64Array;
  readonly #rules: PriceRules;
  readonly #arena: ReturnType<typeof openSeries<"prices" | "times" | "rows" | "taken" | "returns">>;
  readonly #takesRows: boolean;

  /** With `rows`, the returns run between the latest prices at those periods. */
  constructor(periods: number, rules: PriceRules, rows?: Float64Array) {
    const count = rows?.length ?? 0;
    const returns = Math.max((rows ? count : periods) - 1, 0);
    this.#rules = rules;
    this.#takesRows = rows !== undefined;
    this.#arena = openSeries({ prices: periods, times: periods, rows: count, taken: count, returns });
    this.prices = this.#arena.arrays.prices;
    if (rows) this.#arena.arrays.rows.set(rows);
  }

  /** Returns false if a price is infinite, or not above 0. */
  #run(prices: Float64Array, into: Float64Array): boolean {
    const { gaps, log } = this.#rules;
    const { byteOffset, length } = prices;
    return (
      length === 0 ||
      Boolean(this.#arena.kernel.toReturns(byteOffset, length, into.byteOffset, gaps !== "missing", log))
    );
  }

  /** The returns, which last until the next call. `placeOf` describes a period of this asset. */
  convert(placeOf: (period: number) => string): Float64Array {
    const { kernel, arrays } = this.#arena;
    const { rows, taken, returns } = arrays;
    let { prices } = arrays;
    if (this.#takesRows) {
      // A bad price is refused even if no period takes it.
      this.requireSound(placeOf);
      kernel.takeLatest(prices.byteOffset, rows.byteOffset, rows.length, taken.byteOffset);
      prices = taken;
    } else if (this.#rules.gaps === "carry") kernel.carryForward(prices.byteOffset, prices.length);
    if (this.#run(prices, returns)) return returns;

    this.#requireTotalLoss(placeOf);
    const end = prices.findIndex(isBad);
    const wasHeld = prices.subarray(0, end).some((price) => price > 0);
    this.#run(prices.fill(Number.NaN, end), returns);
    if (wasHeld) returns[end - 1] = -1;
    return returns;
  }

  /** Refuses a price that is infinite or not above 0, unless it is a total loss that the rules allow. */
  requireSound(placeOf: (period: number) => string): void {
    if (!this.#arena.kernel.areSound(this.prices.byteOffset, this.prices.length)) this.#requireTotalLoss(placeOf);
  }

  /** Throws unless the bad price is a total loss that the rules allow. */
  #requireTotalLoss(placeOf: (period: number) => string): void {
    const { prices } = this;
    const end = prices.findIndex(isBad);
    const isFinal = prices.subarray(end).every((price) => !(price > 0));
    const { totalLoss, log } = this.#rules;
    if (!isFinal || !totalLoss)
      throw invalidValue(
        msg`A price must be finite and above 0, not ${prices[end]}: ${placeOf(end)}. ${adviceOn(prices, end, isFinal)}`,
      );
    if (log && prices.subarray(0, end).some((price) => price > 0)) {
      throw invalidValue(msg`A total loss has no logarithmic return: ${placeOf(end)}. Leave out ${asOption("log")}.`);
    }
  }

  /** Sets the dates that `longBridge` uses. Without dates, the periods count as days. */
  setTimes(given: Float64Array | undefined): void {
    const { times } = this.#arena.arrays;
    times.set(given ?? times.map((_, period) => period * DAY));
  }

  /** The two periods that the longest return spans, if that is out of all proportion. Ask before converting. */
  longBridge(): [from: number, to: number] | undefined {
    const { kernel, arrays } = this.#arena;
    const { prices, times } = arrays;
    if (this.#rules.gaps === "missing") return undefined;
    const to = kernel.longestBridge(prices.byteOffset, times.byteOffset, prices.length, CLOSURE);
    if (to === 0) return undefined;
    const from = prices.subarray(0, to).findLastIndex((price) => price > 0);
    const limit = (times[to] - times[from]) / LONG_BRIDGE;
    return kernel.leadOfShorter(prices.byteOffset, times.byteOffset, prices.length, limit) >= 0
      ? [from, to]
      : undefined;
  }

  /** The first period, from `from` on, whose price jumps tenfold or more and soon comes back. Ask before converting. */
  spike(from = 0): number | undefined {
    const period = this.#arena.kernel.firstSpike(this.prices.byteOffset, from, this.prices.length);
    return period < 0 ? undefined : period;
  }
}
