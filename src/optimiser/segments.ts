/**
 * Σ |weight − from| bends where a weight passes its `from`. So each weight is cut there into segments, which are
 * variables of their own, and a limit becomes a plain row. Without limits, each weight is one segment.
 *
 * Each weight is also cut at 0, and its segments reach outwards from there. So a small weight is never the difference of
 * two large segments, whose rounding would swamp it.
 */
import type { Polytope } from "./polytope.js";
import type { Problem } from "./problem.js";
import { clamped } from "./vectors.js";

export interface Segments {
  /** The asset of each. Its weight is the sum of its segments, which are neighbours. */
  owners: number[];
  lower: Float64Array;
  upper: Float64Array;
  /** The segments of the portfolio from which the first limit is measured. */
  origin?: Float64Array;
  /** For each limit: how its sum grows with each segment, and what it would be if all were 0. */
  sums: { slopes: Float64Array; start: number }[];
}

export function segmentsOf({ minWeights, maxWeights, limits }: Problem): Segments {
  if (limits.length === 0) return { owners: [...minWeights.keys()], lower: minWeights, upper: maxWeights, sums: [] };
  const nearest = minWeights.map((least, asset) => clamped(0, least, maxWeights[asset]));
  const all = [...minWeights].flatMap((least, asset) => {
    const most = maxWeights[asset];
    const bends = [0, ...limits.map(({ from }) => from[asset])].filter((bend) => bend > least && bend < most);
    const cuts = [least, ...[...new Set(bends)].sort((a, b) => a - b), most];
    return cuts.slice(1).map((high, i) => {
      const low = cuts[i];
      const inner = clamped(0, cuts[i], high);
      // The segments beside 0 hold the weight itself, and a further one holds what lies beyond its inner end.
      const base = inner === nearest[asset] ? 0 : inner;
      const signs = limits.map(({ from }) => (low >= from[asset] ? 1 : -1));
      const origin = clamped(limits[0].from[asset], low, high) - base;
      return { asset, lower: low - base, upper: high - base, origin, signs };
    });
  });
  return {
    owners: all.map(({ asset }) => asset),
    lower: Float64Array.from(all, ({ lower }) => lower),
    upper: Float64Array.from(all, ({ upper }) => upper),
    origin: Float64Array.from(all, ({ origin }) => origin),
    sums: limits.map(({ from }, k) => {
      const slopes = Float64Array.from(all, ({ signs }) => signs[k]);
      const atNearest = nearest.reduce((sum, weight, asset) => sum + Math.abs(weight - from[asset]), 0);
      const start = all.reduce((sum, { lower, upper }, j) => sum - slopes[j] * clamped(0, lower, upper), atNearest);
      return { slopes, start };
    }),
  };
}

/** Cancels each short segment against the long ones of its asset. That keeps the weights, and uses no more of any limit. */
export function netSegments(polytope: Polytope, owners: number[]): void {
  const { values } = polytope;
  for (let short = 0; short < owners.length; short++) {
    for (let long = short + 1; values[short] < 0 && owners[long] === owners[short]; long++)
      if (values[long] > 0) polytope.transfer(long, short, Math.min(values[long], -values[short]));
  }
}
