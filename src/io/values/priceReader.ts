/** Turns the prices of a file into returns, and warns of holes and spikes among them. */

import { DownsideRiskError } from "../../errors.js";
import { asFlag, msg, wordingOf } from "../../message.js";
import type { PriceConverter } from "../../series/priceConverter.js";
import { quote } from "../../text.js";
import { some, type Warn } from "../problems.js";
import { inOrderOf } from "./units.js";

/** Does some work on the prices that the converter holds. If that refuses a negative one, they may well be returns. */
export function withAdviceOnReturns<Result>(converter: PriceConverter, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const firstLoss = converter.prices.findIndex((price) => price < 0);
    // An equity that ends below 0 is no series of returns.
    const endsInDebt = firstLoss > 1 && !converter.prices.subarray(firstLoss).some((price) => price > 0);
    if (!(error instanceof DownsideRiskError) || firstLoss < 0 || endsInDebt) throw error;
    const wayOut = msg`If the whole file holds returns, leave out ${asFlag("prices")}. If only some columns hold prices, pick those with ${asFlag("columns")}.`;
    throw new DownsideRiskError(error.code, msg`${wordingOf(error)} ${wayOut}`);
  }
}

export class PriceCheck {
  /** By the name of the asset: where it has a long bridge, and where a spike. */
  readonly longBridges = new Map<string, string>();
  readonly spikes = new Map<string, string>();

  /** Looks at the dates of the prices that the converter holds, which all these assets have. */
  findBridge(names: string[], converter: PriceConverter, dateOf: (period: number) => string): void {
    const dates = converter.longBridge()?.map(dateOf).join(" to ");
    for (const name of dates ? names : []) this.longBridges.set(name, `${quote(name)} from ${dates}`);
  }

  /** Looks at the prices that the converter holds, from the period `from` on. */
  findSpike(name: string, converter: PriceConverter, dateOf: (period: number) => string, from = 0): void {
    const spike = converter.spike(from);
    if (spike !== undefined) this.spikes.set(name, `${quote(name)} at ${dateOf(spike)}`);
  }

  /** `names` are all assets, in the order in which to name them. */
  report(warn: Warn, names: readonly string[]): void {
    const bridges = inOrderOf(names, this.longBridges);
    const spikes = inOrderOf(names, this.spikes);
    if (bridges.size > 0) {
      warn(
        "DATES",
        `One return spans over ten times the usual time between prices, and counts as one period: ${some([...bridges.values()])}. Fill in the prices, or leave out that time.`,
        [...bridges.keys()],
      );
    }
    if (spikes.size > 0) {
      warn(
        "PRICE_SPIKE",
        `A price jumps tenfold or more and comes back: ${some([...spikes.values()])}. If its decimal point has slipped, correct it.`,
        [...spikes.keys()],
      );
    }
  }
}
