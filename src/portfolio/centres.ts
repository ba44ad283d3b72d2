/** Settles what is subtracted from each return before assets are combined, and which periods count. */
import { asDoubles, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget, type Target } from "../data/target.js";
import { openPortfolio } from "../kernel/portfolio.js";
import { MEAN_BANK, pass } from "../measures/passes.js";
import { scan } from "../measures/scan.js";

/** The target of asset i in period t is `targets[i] + series[t]`. It is plain data, so it can be sent to a worker. */
export interface Centres {
  targets: Float64Array;
  /** How near to its target a return is a tie. */
  tolerances: Float64Array;
  /** NaN for a period that is dropped. */
  series: Float64Array;
}

/** Σ weight·(return − target) for each period, NaN where an asset with a weight lacks one. */
export function weightedExcess(table: Table, centres: Centres, weights: Float64Array): Float64Array {
  const { periods } = table.frame;
  const { kernel, arrays } = openPortfolio({ returns: periods, series: periods, portfolio: periods });
  const { returns, series, portfolio } = arrays;
  series.set(centres.series);
  portfolio.set(centres.series.map((value) => value - value));
  for (const [asset, weight] of weights.entries()) {
    if (weight === 0) continue;
    table.readColumn(asset, 0, periods, returns, 0);
    const [target, tolerance] = [centres.targets[asset], centres.tolerances[asset]];
    kernel.addWeighted(returns.byteOffset, series.byteOffset, periods, target, tolerance, weight, portfolio.byteOffset);
  }
  return portfolio.slice();
}

/** With `required`, periods that an asset with a nonzero entry lacks are dropped, also from the means. */
export function findCentres(table: Table, target: Target, required?: Float64Array): Centres {
  const { assets, periods } = table.frame;
  const centres = {
    targets: new Float64Array(assets).map((_, asset) => fixedTarget(target, asset)),
    tolerances: new Float64Array(assets),
    series: target.kind === "perPeriod" ? asDoubles(target.values) : new Float64Array(periods),
  };
  if (exceeds(target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  if (required) {
    const gaps = weightedExcess(table, centres, required.map(Math.sign));
    centres.series = centres.series.map((value, period) => (Number.isNaN(gaps[period]) ? Number.NaN : value));
  }
  // This pass also refuses infinite returns, so it runs for every target.
  const passes = [required ? pass("meanBesideSeries", MEAN_BANK, true) : pass("mean", MEAN_BANK)];
  scan(table, { passes, targets: 0, series: centres.series, order: 1 }, (banks, first, count) => {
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
