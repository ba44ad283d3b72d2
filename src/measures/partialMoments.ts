/** The formulas that the measures of shortfalls share, and the sums that they read. */
import type { Formula } from "./measure.js";
import type { Statistic, Statistics } from "./statistics.js";
import type { Variant } from "./variant.js";

/** The counts that `method` picks on one side of the target, and the `ddof` still to subtract from them. */
export function divisors(
  statistics: Statistics,
  { subset, ddof, weighted }: Variant,
  side: "below" | "above",
): { counts: Float64Array; lost: number } {
  if (!weighted || !ddof) return { counts: subset ? statistics[side] : statistics.observations, lost: ddof };
  const { reduced, reducedBelow, reducedAbove } = statistics;
  const ofSide = side === "below" ? reducedBelow : reducedAbove;
  return { counts: subset ? ofSide : reduced, lost: 0 };
}

export function divisorSums({ subset, ddof, weighted }: Variant, side: "below" | "above"): Statistic[] {
  const sums: Statistic[] = subset ? [side] : [];
  if (weighted && ddof) sums.push("reduced");
  return sums;
}

/** The orders 0, 1 and 2 have sums of their own. */
const OWN_SUMS: readonly Statistic[] = ["below", "shortfall", "squares"];
const totalOf = (order: number): Statistic => OWN_SUMS[order] ?? "power";

/** What `lowerMoment` and `lowerRoot` read. */
export function lowerSums(variant: Variant): Statistic[] {
  return [totalOf(variant.order), ...divisorSums(variant, "below")];
}

/** The mean of the shortfalls raised to the order. That of a general order is still over the deepest one's power. */
const scaledMoment: Formula = (statistics, out, count, variant, math) => {
  const { counts, lost } = divisors(statistics, variant, "below");
  math.average(out, count, statistics[totalOf(variant.order)], counts, lost);
};

export const lowerMoment: Formula = (statistics, out, count, variant, math) => {
  const { order } = variant;
  const { deepest } = statistics;
  scaledMoment(statistics, out, count, variant, math);
  if (totalOf(order) === "power") for (let i = 0; i < count; i++) if (deepest[i] !== 1) out[i] *= deepest[i] ** order;
};

/** That moment to the power 1 / order. */
export const lowerRoot: Formula = (statistics, out, count, variant, math) => {
  const { order } = variant;
  const { deepest } = statistics;
  scaledMoment(statistics, out, count, variant, math);
  if (order !== 1) math.root(out, count, order);
  if (totalOf(order) === "power") for (let i = 0; i < count; i++) out[i] *= deepest[i];
};

/** The mean return above the target, over that root. */
export const kappa: Formula = (statistics, out, count, variant, math) => {
  lowerRoot(statistics, out, count, variant, math);
  math.averageOver(out, count, statistics.excess, statistics.observations);
};
