/** The formulas that the measures of shortfalls share, and the sums that they read. */
import type { Formula, Variant } from "./measure.js";
import type { Statistic, Statistics } from "./statistics.js";

/** An empty sum gives 0, whatever its divisor. Any other needs one above 0. */
export function average(total: number, count: number): number {
  return total === 0 ? 0 : count > 0 ? total / count : Number.NaN;
}

/** The counts that `method` picks on one side of the target, and what comes off them. Under weights that is off already. */
export function divisors(
  statistics: Statistics,
  { subset, ddof, weighted }: Variant,
  side: "below" | "above",
): { counts: Float64Array; lost: number } {
  if (!weighted || !ddof) return { counts: subset ? statistics[side] : statistics.observations, lost: ddof };
  const { reduced, reducedBelow, reducedAbove } = statistics;
  return { counts: !subset ? reduced : side === "below" ? reducedBelow : reducedAbove, lost: 0 };
}

export function divisorSums({ subset, ddof, weighted }: Variant, side: "below" | "above"): Statistic[] {
  const sums: Statistic[] = subset ? [side] : [];
  if (weighted && ddof) sums.push("reduced");
  return sums;
}

/** The orders 0, 1 and 2 have sums of their own. */
function totalOf(order: number): Statistic {
  return order === 2 ? "squares" : order === 1 ? "shortfall" : order === 0 ? "below" : "power";
}

/** What `lowerMoment` and `lowerRoot` read. */
export function lowerSums(variant: Variant): Statistic[] {
  return [totalOf(variant.order), ...divisorSums(variant, "below")];
}

/** The mean of the shortfalls raised to the order. */
export const lowerMoment: Formula = (statistics, out, count, variant) => {
  const { order } = variant;
  const { deepest, power } = statistics;
  const { counts, lost } = divisors(statistics, variant, "below");
  const totals = statistics[totalOf(order)];
  for (let i = 0; i < count; i++) out[i] = average(totals[i], counts[i] - lost);
  if (totals === power) for (let i = 0; i < count; i++) if (deepest[i] !== 1) out[i] *= deepest[i] ** order;
};

/** That moment to the power 1 / order. */
export const lowerRoot: Formula = (statistics, out, count, variant) => {
  const { order } = variant;
  const { squares, deepest, power } = statistics;
  const { counts, lost } = divisors(statistics, variant, "below");
  if (order === 1) lowerMoment(statistics, out, count, variant);
  else if (order === 2) for (let i = 0; i < count; i++) out[i] = Math.sqrt(average(squares[i], counts[i] - lost));
  // This takes half the time of `**`, which shows in a rolling window.
  else for (let i = 0; i < count; i++) out[i] = deepest[i] * Math.exp(Math.log(average(power[i], counts[i])) / order);
};

/** The mean return above the target, over that root. */
export const kappa: Formula = (statistics, out, count, variant) => {
  const { excess, observations } = statistics;
  lowerRoot(statistics, out, count, variant);
  for (let i = 0; i < count; i++) out[i] = excess[i] / observations[i] / out[i];
};
