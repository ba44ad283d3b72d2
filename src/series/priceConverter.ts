/** Turns one asset's prices into returns at a time, for the library and for the reader. */
import { DAY } from "../data/dates.js";
import { DownsideRiskError } from "../errors.js";
import { openSeries } from "../kernel/series.js";

export const GAPS = ["missing", "bridge"] as const;

export interface PriceRules {
  /** Logarithmic returns. */
  log: boolean;
  /** Across a period without a price, "missing" gives no return, and "bridge" takes it from the previous price. */
  gaps: (typeof GAPS)[number];
  /** A price of 0 that no positive price follows is a return of −100%, and the asset ends there. */
  totalLoss: boolean;
}

/** A bridge is long at this many times the asset's median spacing. */
const LONG_BRIDGE = 10;
/** A night or a long weekend between intraday prices is no hole in the data. */
const CLOSURE = 4.1 * DAY;

const isBad = (price: number): boolean => price <= 0 || price === Infinity;

export class PriceConverter {
  /** Fill this, and then call `convert`. It lasts until the series kernel is opened again. */
  readonly prices: Float64Array;
  readonly #rules: PriceRules;
  readonly #arena: ReturnType<typeof openSeries<"prices" | "returns" | "times">>;

  constructor(periods: number, rules: PriceRules) {
    this.#rules = rules;
    this.#arena = openSeries({ prices: periods, returns: Math.max(periods - 1, 0), times: periods });
    this.prices = this.#arena.arrays.prices;
  }

  #run(): boolean {
    const { kernel, arrays } = this.#arena;
    const { gaps, log } = this.#rules;
    const { byteOffset, length } = this.prices;
    return (
      length === 0 ||
      Boolean(kernel.toReturns(byteOffset, length, arrays.returns.byteOffset, +(gaps === "bridge"), +log))
    );
  }

  /** The returns, which last until the next call. `placeOf` describes a period of this asset. */
  convert(placeOf: (period: number) => string): Float64Array {
    const { prices, returns } = this.#arena.arrays;
    if (this.#run()) return returns;
    const end = prices.findIndex(isBad);
    const isFinal = prices.subarray(end).every((price) => !price);
    const { totalLoss, log } = this.#rules;
    if (!isFinal || !totalLoss) {
      const ifLost = isFinal
        ? "If the asset was wiped out, use totalLoss (--total-loss)."
        : "It is no total loss (totalLoss), which is a price of 0 that no other follows.";
      throw new DownsideRiskError(
        "INVALID_VALUE",
        `A price must be finite and above 0, not ${prices[end]}: ${placeOf(end)}. ${ifLost} If it stands for a missing price, use NaN, or in a file, na (--na=${prices[end]}).`,
      );
    }
    const wasHeld = prices.subarray(0, end).some((price) => price > 0);
    if (log && wasHeld) {
      throw new DownsideRiskError(
        "INVALID_VALUE",
        `A total loss has no logarithmic return: ${placeOf(end)}. Leave out log (--log).`,
      );
    }
    prices.fill(Number.NaN, end);
    this.#run();
    if (wasHeld) returns[end - 1] = -1;
    return returns;
  }

  /** For `longBridge`. Without dates, the periods count as days. */
  setTimes(given: Float64Array | undefined): void {
    const { times } = this.#arena.arrays;
    times.set(given ?? times.map((_, period) => period * DAY));
  }

  /** The two periods that the longest return spans, if that is out of all proportion. */
  longBridge(): [from: number, to: number] | undefined {
    const { kernel, arrays } = this.#arena;
    const { prices, times } = arrays;
    const to = kernel.longestBridge(prices.byteOffset, times.byteOffset, prices.length, CLOSURE);
    if (to === 0) return undefined;
    const from = prices.subarray(0, to).findLastIndex((price) => price > 0);
    const limit = (times[to] - times[from]) / LONG_BRIDGE;
    return kernel.leadOfShorter(prices.byteOffset, times.byteOffset, prices.length, limit) >= 0
      ? [from, to]
      : undefined;
  }
}
