/**
 * Σ |weight − from| bends where a weight passes its `from`. So each weight is cut there into segments, which are
 * variables of their own, and a limit becomes a plain row. Without limits, each weight is one segment.
 */
import type { Problem } from "./problem.js";

export interface Segments {
  /** The asset of each. Its weight is the sum of its segments. */
  owners: number[];
  lower: Float64Array;
  upper: Float64Array;
  /** For each limit: how its sum grows with each segment, and what it is before any of them moves. */
  sums: { slopes: Float64Array; start: number }[];
}

export function segmentsOf({ minWeights, maxWeights, limits }: Problem): Segments {
  if (limits.length === 0) return { owners: [...minWeights.keys()], lower: minWeights, upper: maxWeights, sums: [] };
  const all: { asset: number; lower: number; upper: number; middle?: number }[] = [];
  const anchors = minWeights.map((least, asset) => Math.min(Math.max(limits[0].from[asset], least), maxWeights[asset]));
  for (const [asset, anchor] of anchors.entries()) {
    const [least, most] = [minWeights[asset], maxWeights[asset]];
    const bends = limits.map(({ from }) => from[asset]).filter((bend) => bend > least && bend < most);
    const cuts = [...new Set([least, ...bends, most])].sort((a, b) => a - b);
    // One segment is fixed at the anchor. The others start at 0, and reach up or down from there.
    if (anchor !== 0 || cuts.length === 1) all.push({ asset, lower: anchor, upper: anchor });
    for (let i = 1; i < cuts.length; i++) {
      const [length, middle] = [cuts[i] - cuts[i - 1], (cuts[i] + cuts[i - 1]) / 2];
      all.push(
        middle > anchor ? { asset, lower: 0, upper: length, middle } : { asset, lower: -length, upper: 0, middle },
      );
    }
  }
  return {
    owners: all.map(({ asset }) => asset),
    lower: Float64Array.from(all, ({ lower }) => lower),
    upper: Float64Array.from(all, ({ upper }) => upper),
    sums: limits.map(({ from }) => ({
      slopes: Float64Array.from(all, ({ asset, middle }) =>
        middle === undefined ? 0 : Math.sign(middle - from[asset]),
      ),
      start: anchors.reduce((sum, anchor, asset) => sum + Math.abs(anchor - from[asset]), 0),
    })),
  };
}
