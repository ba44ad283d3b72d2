import fc from "fast-check";
import { LAYOUTS, randomColumns, valuesFor } from "./helpers.js";

export const anyLayout = fc.constantFrom(...Object.keys(LAYOUTS));

export const anyTargetKind = fc.constantFrom("default", "fixed", "mean", "perAsset", "perPeriod", "perPeriodWithGaps");

export const anyOptions = fc.record({
  method: fc.constantFrom(undefined, "full", "subset"),
  periodsPerYear: fc.constantFrom(undefined, 12),
  ddof: fc.constantFrom(undefined, 0, 1),
  order: fc.constantFrom(0.5, 1, 2, 3, 2.7),
  missing: fc.constantFrom(undefined, "omit", "propagate"),
});

/** A `mar` for the library, and what it means for each asset's plain twin. */
export function makeTarget(kind, layout, assets, periods) {
  if (kind === "perAsset") {
    const values = Array.from({ length: assets }, (_, i) => 0.001 * (i % 7));
    return { mar: { perAsset: valuesFor(layout, values) }, marOf: (asset) => values[asset] };
  }
  const series = () =>
    randomColumns(5, 1, periods, [kind === "perPeriod" ? "none" : "scattered"])[0].map((r) => r / 10);
  const mar = kind.startsWith("perPeriod") ? series() : { fixed: 0.004, mean: "mean" }[kind];
  return { mar, marOf: () => mar };
}
