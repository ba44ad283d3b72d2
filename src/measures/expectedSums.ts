import { type Distribution, expectedShortfalls, mirrored } from "../distributions/fitted.js";
import type { Bank } from "../kernel/workspace.js";
import { distributionOf, type Model } from "./fitModel.js";
import { MEAN_BANK } from "./scan.js";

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
  bank.excess[i] = bank.gain[i] - bank.shortfall[i];
}

/** Replaces a bank's sums over observations by what the fitted distribution expects them to be, so that every measure keeps its formula. */
export function expectSums(
  model: Model,
  banks: readonly Bank[],
  index: number,
  assets: number,
  withGains: boolean,
): void {
  const bank = banks[index];
  for (let i = 0; i < assets; i++) {
    const distribution = distributionOf(model, banks, i);
    const n = banks[MEAN_BANK].observations[i];
    const target = index === MEAN_BANK ? distribution.mean : bank.target[i];
    if (index !== MEAN_BANK) bank.observations[i] = Number.isNaN(target) ? 0 : n;
    bank.centre[i] = distribution.mean;
    write(bank, i, n, distribution, target, withGains);
  }
}
