import { type Distribution, expectedShortfalls, mirrored } from "../distributions/fitted.js";
import type { Bank } from "../kernel/workspace.js";
import { NEED } from "./catalog.js";
import { distributionOf, type Model } from "./fitModel.js";
import { MEAN_BANK, TARGET_BANK } from "./passes.js";

function write(bank: Bank, i: number, n: number, distribution: Distribution, target: number, withGains: boolean): void {
  const [chance, first, second] = expectedShortfalls(distribution, target);
  bank.below[i] = n * chance;
  bank.shortfall[i] = n * first;
  bank.squares[i] = n * second;
  if (!withGains) return;
  const [chanceAbove, gain] = expectedShortfalls(mirrored(distribution), -target);
  const excess = distribution.mean - target;
  bank.above[i] = n * chanceAbove;
  // Gain minus shortfall is the mean excess. Where the gain is the smaller, that difference would cancel.
  bank.gain[i] = n * (excess >= 0 ? first + excess : gain);
}

/**
 * Replaces sums over observations by what the fitted distribution expects them to be, so that every measure keeps its
 * formula. `needs` holds the NEED of each bank, or 0.
 */
export function expectSums(model: Model, banks: readonly Bank[], assets: number, needs: readonly number[]): void {
  const [againstTarget, aroundMean] = [needs[TARGET_BANK], needs[MEAN_BANK]];
  for (let i = 0; i < assets; i++) {
    const distribution = distributionOf(model, banks, i);
    const n = banks[MEAN_BANK].observations[i];
    const target = banks[TARGET_BANK].target[i];
    banks[TARGET_BANK].observations[i] = Number.isNaN(target) ? 0 : n;
    if (againstTarget) write(banks[TARGET_BANK], i, n, distribution, target, againstTarget >= NEED.gains);
    if (aroundMean) write(banks[MEAN_BANK], i, n, distribution, distribution.mean, aroundMean >= NEED.gains);
  }
}
