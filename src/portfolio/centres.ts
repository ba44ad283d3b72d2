/** Settles what is subtracted from each return before assets are combined, and which periods count. */
import { asDoubles, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, type Target } from "../data/target.js";
import { loop, MEAN_BANK, scan } from "../measures/scan.js";
import { type Centres, exposureOf } from "./exposure.js";

/** For the target "mean" they are all 0. */
export function fixedCentres(table: Table, target: Target): Centres {
  const { assets, periods } = table.frame;
  if (exceeds(target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  return {
    targets: new Float64Array(assets).map((_, asset) => fixedTarget(target, asset)),
    tolerances: new Float64Array(assets),
    series: target.kind === "perPeriod" ? asDoubles(target.values) : new Float64Array(periods),
  };
}

/** With `required`, periods that an asset with a nonzero entry lacks are dropped, also from the means. */
export function findCentres(table: Table, target: Target, required?: Float64Array): Centres {
  const centres = fixedCentres(table, target);
  if (required) {
    const gaps = exposureOf(table, centres, required.map(Math.sign)).excess;
    centres.series = centres.series.map((value, period) => (Number.isNaN(gaps[period]) ? Number.NaN : value));
  }
  // This pass also refuses infinite returns, so it runs for every target.
  const passes = [required ? loop("meanBesideSeries", MEAN_BANK, centres.series) : loop("mean", MEAN_BANK)];
  scan(table, passes, 0, (banks, first, count) => {
    const { target: means, tolerance, lowest, highest } = banks[MEAN_BANK];
    for (let i = 0; i < count; i++) {
      if (Math.max(-lowest[i], highest[i]) > LARGEST_RETURN) throw table.notFinite(first + i, 1);
      if (target.kind !== "mean") continue;
      centres.targets[first + i] = means[i];
      centres.tolerances[first + i] = tolerance[i];
    }
  });
  return centres;
}
