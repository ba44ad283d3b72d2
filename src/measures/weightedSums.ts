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

  /** Returns false if a return is missing or not finite. */
  function sum(asset: number, values: Float64Array, by: Float64Array, count: number): boolean {
    const [after, first] = [by[count], values[0]];
    [values[count], by[count]] = [first, 0];
    const run = (pass: typeof kernel.addSide, ...more: number[]): number =>
      pass(values.byteOffset, by.byteOffset, count, ...more, sums.fill(0).byteOffset);
    let [centre, tolerance] = [fixedTarget(target, asset), 0];
    if (wanted.mean || target.kind === "mean") {
      const peak = run(kernel.addMean, first);
      all.means[asset] = first + sums[1] / sums[0];
      if (target.kind === "mean" && sums[0] > 0) [centre, tolerance] = [all.means[asset], 4 * Number.EPSILON * peak];
    }
    run(kernel.addSide, centre, tolerance, 1);
    const isSound = Number.isFinite(sums[3]);
    [all.observations[asset], all.below[asset], all.shortfall[asset], all.squares[asset]] = sums;
    [all.counts[asset], all.tolerances[asset]] = [count, tolerance];
    if (isSound && wanted.need >= NEED.gains) {
      run(kernel.addSide, centre, tolerance, -1);
      // Around the mean, gains equal shortfalls by definition.
      [all.above[asset], all.gain[asset]] = [sums[1], target.kind === "mean" ? all.shortfall[asset] : sums[2]];
    }
    if (isSound && wanted.need === NEED.powers) {
      run(kernel.sumPowers, centre, tolerance, wanted.order);
      [all.deepest[asset], all.power[asset]] = sums;
    }
    if (isSound && wanted.ddof) {
      run(kernel.addPairs, centre, tolerance);
      [all.reduced[asset], all.reducedBelow[asset]] = [sums[0] / all.observations[asset], sums[1] / all.below[asset]];
    }
    by[count] = after;
    return isSound;
  }

  for (let asset = 0; asset < assets; asset++) {
    const length = table.lengthOf(asset);
    table.readColumn(asset, 0, length, returns, 0);
    let end = length;
    while (end > 0 && Number.isNaN(returns[end - 1] + targets[end - 1])) end--;
    // Weights that fall with age keep their ratios when they move. An asset that ended long ago takes the latest.
    const by = weights.decays ? factors.subarray(periods - end) : factors;
    const start = kernel.firstPresent(returns.byteOffset, end);
    if (!hasSeries && sum(asset, returns.subarray(start), by.subarray(start), end - start)) continue;
    table.readColumn(asset, 0, length, returns, 0);
    const count = kernel.closeGaps(
      returns.byteOffset,
      targets.byteOffset,
      by.byteOffset,
      length,
      excess.byteOffset,
      kept.byteOffset,
    );
    const hasTarget = !Number.isNaN(fixedTarget(target, asset));
    if (count < 0 || !sum(asset, excess, kept, hasTarget ? count : 0)) throw table.notFinite(asset, 1);
  }
  return all;
}
