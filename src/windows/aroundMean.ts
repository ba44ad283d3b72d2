/** A measure over every window, around that window's own mean. */
import { LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { BATCH } from "../kernel/constants.js";
import { openRolling } from "../kernel/rolling.js";
import { workspaceHolding } from "../kernel/workspace.js";
import { computeField, MEASURES, NEED, needOf } from "../measures/catalog.js";
import type { Sums } from "../measures/formulas.js";
import { MEAN_BANK, passesAroundMean } from "../measures/passes.js";
import type { RollingJob } from "./windowJob.js";

/** Up to this window, summing each one whole is as quick. */
const SHORT_WINDOW = 16;

/** Fills `count` results at `at`, the first of them for the window that ends at period `from`. */
function finish(
  { fields, minPeriods, missing, window }: RollingJob,
  sums: Sums,
  from: number,
  count: number,
  out: Float64Array,
  at: number,
): void {
  computeField(fields[0], sums, minPeriods, out, at, count);
  for (let i = 0; missing === "propagate" && i < count; i++) {
    if (sums.observations[i] < Math.min(from + i + 1, window)) out[at + i] = Number.NaN;
  }
}

/** O(window) a step. The sums kernel takes the windows for assets that lie one value apart. */
function openWholeWindows(table: Table, job: RollingJob, result: Float64Array): (asset: number) => void {
  const [{ window }, [field], { periods }] = [job, job.fields, table.frame];
  const { workspace, tile } = workspaceHolding(periods);
  const { kernel } = workspace;
  const bank = workspace.banks[MEAN_BANK];
  const passes = passesAroundMean(needOf(field));
  kernel.setOrder(field.order);

  return (asset) => {
    table.readColumn(asset, 0, periods, tile, 0);
    for (let from = 0; from < periods; from += BATCH) {
      const count = Math.min(BATCH, periods - from);
      for (let row = 0, windows = 0; row < count; row += windows) {
        const end = from + row + 1;
        const length = Math.min(end, window);
        // Windows that are still growing differ in length, so they go one at a time.
        windows = length < window ? 1 : count - row;
        kernel.setTile(0, bank.address + row * 8, tile.byteOffset + (end - length) * 8, 8, windows, length, 0, length);
        for (const { loop, ties } of passes) if (!kernel[loop](0, +ties)) throw table.notFinite(asset, 1);
      }
      finish(job, bank, from, count, result, asset * periods + from);
    }
  };
}

/** O(log window) a step, for the orders 0, 1 and 2. assembly/rolling/belowMeans.ts explains how. */
function openNarrowing(table: Table, job: RollingJob, result: Float64Array): (asset: number) => void {
  const { periods } = table.frame;
  const window = Math.min(job.window, periods);
  const run = Math.min(periods, 4096 * Math.ceil(window / 1024));
  const stack = Math.min(2 * (window + 2) * Math.ceil(Math.log2(run)), Math.max(8 * window, 2 ** 24));
  const perStep = {
    means: run,
    tolerances: run,
    observations: run,
    below: run,
    above: run,
    shortfall: run,
    squares: run,
  };
  const { kernel, arrays } = openRolling({ returns: periods, ...perStep, stack });
  const [returns, means, tolerances, observations, below, above, shortfall, squares, scratch] = Object.values(
    arrays,
  ).map(({ byteOffset }) => byteOffset);
  // Around the mean, the gains add up to what the shortfalls do.
  const sums = { ...arrays, gain: arrays.shortfall } as Partial<Sums> as Sums;
  const countsGains = job.fields[0].subset && MEASURES[job.fields[0].measure].gains;

  return (asset) => {
    table.readColumn(asset, 0, periods, arrays.returns, 0);
    for (let from = 0; from < periods; from += run) {
      const count = Math.min(run, periods - from);
      const peak = kernel.windowMeans(returns, from, count, window, scratch, means, tolerances, observations);
      if (peak > LARGEST_RETURN) throw table.notFinite(asset, 1);
      const sum = (sign: number, counts: number): number =>
        kernel.sumBelowMeans(
          returns,
          from,
          count,
          window,
          sign,
          means,
          tolerances,
          scratch,
          stack,
          counts,
          shortfall,
          squares,
        );
      if (countsGains) sum(-1, above);
      sum(1, below);
      finish(job, sums, from, count, result, asset * periods + from);
    }
  };
}

export function rollAroundMean(table: Table, job: RollingJob, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const narrows = Math.min(job.window, periods) > SHORT_WINDOW && needOf(job.fields[0]) < NEED.powers;
  const roll = (narrows ? openNarrowing : openWholeWindows)(table, job, result);
  for (let asset = 0; asset < assets; asset++) roll(asset);
}
