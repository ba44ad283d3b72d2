/** A measure over every window, around that window's own mean. */
import { LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { BATCH } from "../kernel/bank.js";
import { openRolling } from "../kernel/rolling.js";
import { tiledWorkspace } from "../kernel/workspace.js";
import { computeField, passPlanOf } from "../measures/evaluate.js";
import { MEAN_BANK, passRunner } from "../measures/scan.js";
import { wantsOf } from "../measures/sources/shortfalls.js";
import type { Statistics } from "../measures/statistics.js";
import type { RollingJob } from "./windowJob.js";

/** Up to this window, summing each one whole is as quick. */
const SHORT_WINDOW = 16;

/** Fills `count` results at `at`, the first of them for the window that ends at period `from`. */
function finish(
  { fields, minPeriods, missing, window }: RollingJob,
  sums: Statistics,
  from: number,
  count: number,
  out: Float64Array,
  at: number,
): void {
  computeField(fields[0], sums, minPeriods, out.subarray(at), count);
  for (let i = 0; missing === "propagate" && i < count; i++) {
    if (sums.observations[i] < Math.min(from + i + 1, window)) out[at + i] = Number.NaN;
  }
}

/** Sums each window whole, in O(window) a step. The sums kernel sees the windows as assets that lie one value apart. */
function openWholeWindows(table: Table, job: RollingJob, result: Float64Array): (asset: number) => void {
  const { window } = job;
  const { periods } = table.frame;
  const { workspace, tile } = tiledWorkspace(periods);
  const plan = passPlanOf(job);
  const run = passRunner(workspace);

  return (asset) => {
    table.readColumn(asset, 0, periods, tile, 0);
    for (let from = 0; from < periods; from += BATCH) {
      const count = Math.min(BATCH, periods - from);
      for (let row = 0, windows = 0; row < count; row += windows) {
        const end = from + row + 1;
        const length = Math.min(end, window);
        // Windows that are still growing differ in length, so they go one at a time.
        windows = length < window ? 1 : count - row;
        const address = tile.byteOffset + (end - length) * 8;
        const overlapping = {
          address,
          isRows: false,
          stride: 1,
          assets: windows,
          from: 0,
          count: length,
          done: 0,
          total: length,
          row,
        };
        for (const pass of plan.passes) if (!run(pass, overlapping)) throw table.notFinite(asset, 1);
      }
      plan.finish(workspace.banks, count);
      finish(job, workspace.banks[MEAN_BANK], from, count, result, asset * periods + from);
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
    gainSquares: run,
    excess: run,
  };
  const { kernel, arrays } = openRolling({ returns: periods, stack, ...perStep });
  const [returns, scratch, means, tolerances, observations, below, above, shortfall, squares, gainSquares] =
    Object.values(arrays).map(({ byteOffset }) => byteOffset);
  // Around the mean, the gains add up to what the shortfalls do.
  const sums = {
    ...arrays,
    mean: arrays.means,
    gain: arrays.shortfall,
    excess: arrays.excess.fill(0),
  } as Partial<Statistics> as Statistics;
  const wants = wantsOf(job.fields);

  return (asset) => {
    table.readColumn(asset, 0, periods, arrays.returns, 0);
    for (let from = 0; from < periods; from += run) {
      const count = Math.min(run, periods - from);
      const peak = kernel.windowMeans(returns, from, count, window, scratch, means, tolerances, observations);
      if (peak > LARGEST_RETURN) throw table.notFinite(asset, 1);
      const windows = [returns, from, count, window] as const;
      const sum = (sign: number, counts: number, sizes: number): void =>
        kernel.sumBelowMeans(...windows, sign, means, tolerances, scratch, stack, counts, shortfall, sizes);
      if (wants("above", "gainSquares")) sum(-1, above, gainSquares);
      if (!wants("gainSquares")) sum(1, below, squares);
      finish(job, sums, from, count, result, asset * periods + from);
    }
  };
}

export function rollAroundMean(table: Table, job: RollingJob, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const narrows = Math.min(job.window, periods) > SHORT_WINDOW && !job.fields[0].statistics.includes("power");
  const roll = (narrows ? openNarrowing : openWholeWindows)(table, job, result);
  for (let asset = 0; asset < assets; asset++) roll(asset);
}
