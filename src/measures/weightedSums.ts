/** One asset's sums under weights. Each count in a divisor becomes a sum of weights. */
import { byColumns } from "../data/byColumns.js";
import { asDoubles } from "../data/series.js";
import type { Table } from "../data/table.js";
import { fixedTarget, type Target } from "../data/target.js";
import { openColumns } from "../kernel/columns.js";
import { NEED } from "./catalog.js";
import type { Sums } from "./formulas.js";
import type { Weights } from "./periodWeights.js";

const FIELDS = [
  "counts",
  "means",
  "tolerances",
  "observations",
  "below",
  "above",
  "shortfall",
  "squares",
  "gain",
  "deepest",
  "power",
  "reduced",
  "reducedBelow",
] as const;

export type WeightedSums = Sums & Record<(typeof FIELDS)[number], Float64Array>;

/** What to sum. `means` then holds the mean of the returns less any target per period. */
export interface Wanted {
  need: number;
  order: number;
  ddof: boolean;
  mean: boolean;
}

/** `dropped` is NaN in further periods that do not count. */
export function weightedSums(
  given: Table,
  weights: Weights,
  target: Target,
  wanted: Wanted,
  dropped?: Float64Array,
): WeightedSums {
  const table = byColumns(given);
  const { assets, periods } = table.frame;
  const all = Object.fromEntries(FIELDS.map((name) => [name, new Float64Array(assets)])) as Record<
    (typeof FIELDS)[number],
    Float64Array
  >;
  const room = periods + 1;
  const { kernel, arrays } = openColumns({
    returns: room,
    targets: room,
    factors: room,
    excess: room,
    kept: room,
    sums: 4,
  });
  const { returns, targets, factors, excess, kept, sums } = arrays;
  const series = target.kind === "perPeriod" ? asDoubles(target.values) : dropped;
  targets.set(weights.values.map((weight, period) => 0 * weight + (series?.[period] ?? 0)));
  factors.set(weights.values);
  const hasSeries = targets.subarray(0, periods).some((value) => value !== 0);

  const results = sums.byteOffset;

  /**
   * Sums `count` values from `values[from]` on, under the weights from `by[first]` on. Returns false if a return is
   * missing or not finite. It runs for each asset, so it makes no views and no closures.
   */
  function sum(
    asset: number,
    values: Float64Array,
    from: number,
    by: Float64Array,
    first: number,
    count: number,
  ): boolean {
    const after = by[first + count];
    const origin = values[from];
    const valuesAt = values.byteOffset + 8 * from;
    const weightsAt = by.byteOffset + 8 * first;
    values[from + count] = origin;
    by[first + count] = 0;
    let centre = fixedTarget(target, asset);
    let tolerance = 0;
    if (wanted.mean || target.kind === "mean") {
      sums.fill(0);
      const peak = kernel.addMean(valuesAt, weightsAt, count, origin, results);
      all.means[asset] = origin + sums[1] / sums[0];
      if (target.kind === "mean" && sums[0] > 0) [centre, tolerance] = [all.means[asset], 4 * Number.EPSILON * peak];
    }
    sums.fill(0);
    kernel.addSide(valuesAt, weightsAt, count, centre, tolerance, 1, results);
    const isSound = Number.isFinite(sums[3]);
    all.observations[asset] = sums[0];
    all.below[asset] = sums[1];
    all.shortfall[asset] = sums[2];
    all.squares[asset] = sums[3];
    all.counts[asset] = count;
    all.tolerances[asset] = tolerance;
    if (isSound && wanted.need >= NEED.gains) {
      sums.fill(0);
      kernel.addSide(valuesAt, weightsAt, count, centre, tolerance, -1, results);
      all.above[asset] = sums[1];
      // Around the mean, gains equal shortfalls by definition.
      all.gain[asset] = target.kind === "mean" ? all.shortfall[asset] : sums[2];
    }
    if (isSound && wanted.need === NEED.powers) {
      kernel.sumPowers(valuesAt, weightsAt, count, centre, tolerance, wanted.order, results);
      all.deepest[asset] = sums[0];
      all.power[asset] = sums[1];
    }
    if (isSound && wanted.ddof) {
      kernel.addPairs(valuesAt, weightsAt, count, centre, tolerance, results);
      all.reduced[asset] = sums[0] / all.observations[asset];
      all.reducedBelow[asset] = sums[1] / all.below[asset];
    }
    by[first + count] = after;
    return isSound;
  }

  for (let asset = 0; asset < assets; asset++) {
    const length = table.lengthOf(asset);
    table.readColumn(asset, 0, length, returns, 0);
    let end = length;
    while (end > 0 && Number.isNaN(returns[end - 1] + targets[end - 1])) end--;
    // Weights that fall with age keep their ratios when they move. An asset that ended long ago takes the latest.
    const shift = weights.decays ? periods - end : 0;
    const start = kernel.firstPresent(returns.byteOffset, end);
    if (!hasSeries && sum(asset, returns, start, factors, shift + start, end - start)) continue;
    table.readColumn(asset, 0, length, returns, 0);
    const count = kernel.closeGaps(
      returns.byteOffset,
      targets.byteOffset,
      factors.byteOffset + 8 * shift,
      length,
      excess.byteOffset,
      kept.byteOffset,
    );
    const hasTarget = !Number.isNaN(fixedTarget(target, asset));
    if (count < 0 || !sum(asset, excess, 0, kept, 0, hasTarget ? count : 0)) throw table.notFinite(asset, 1);
  }
  return all;
}
