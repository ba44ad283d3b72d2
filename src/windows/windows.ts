/** A measure over every window of every asset, computed a run of windows at a time. */
import { copySeries, LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { exceeds, fixedTarget } from "../data/target.js";
import { BATCH, PAIR_COUNTS, PAIR_SIZES, PAIR_SQUARES, TRACK_HEADER } from "../kernel/constants.js";
import { openRolling } from "../kernel/rolling.js";
import { workspaceHolding } from "../kernel/workspace.js";
import { computeField, NEED, needOf } from "../measures/catalog.js";
import type { MeasureJob } from "../measures/evaluate.js";
import type { Sums } from "../measures/formulas.js";
import { MEAN_BANK, passesAroundMean } from "../measures/passes.js";

export interface RollingJob extends MeasureJob {
  window: number;
  minPeriods: number;
  skipMissing: boolean;
}

/** Periods per kernel call. The returns, targets and sums of one run stay in cache. */
const RUN = 1024;

/** Under `missing: "propagate"`, spoils those of `count` windows, the first ending at period `from`, that have a gap. */
function propagate(
  { missing, window }: RollingJob,
  { observations }: Sums,
  from: number,
  count: number,
  out: Float64Array,
  at: number,
): void {
  for (let i = 0; missing === "propagate" && i < count; i++) {
    if (observations[i] < Math.min(from + i + 1, window)) out[at + i] = Number.NaN;
  }
}

/** A window that covers all periods expands, and needs no ring. */
function trackFor(window: number, periods: number): { ring: number; track: number } {
  const ring = window < periods ? window : 0;
  return { ring, track: TRACK_HEADER + 2 * ring + 4 };
}

/** The full downside deviation, two assets at a time. It runs once per return, so its formula is in the kernel too. */
function rollDeviations(table: Table, { target, window, minPeriods, fields }: RollingJob, result: Float64Array): void {
  const { assets, periods } = table.frame;
  const { ring, track } = trackFor(window, periods);
  const { kernel, arrays } = openRolling({ first: RUN, second: RUN, series: RUN, squares: track, counts: track });
  const { first, second, series, squares, counts } = arrays;
  series.fill(0);
  for (let a = 0; a < assets; a += 2) {
    // An odd last asset fills both lanes.
    const b = Math.min(a + 1, assets - 1);
    squares.fill(0);
    counts.fill(0);
    for (let from = 0; from < periods; from += RUN) {
      const count = Math.min(RUN, periods - from);
      table.readColumn(a, from, count, first, 0);
      table.readColumn(b, from, count, second, 0);
      if (target.kind === "perPeriod") copySeries(target.values, from, count, series, 0);
      const peak = kernel.rollDeviations(
        first.byteOffset,
        second.byteOffset,
        fixedTarget(target, a),
        fixedTarget(target, b),
        series.byteOffset,
        count,
        ring,
        minPeriods,
        fields[0].scale,
        squares.byteOffset,
        counts.byteOffset,
      );
      if (peak > LARGEST_RETURN) throw table.notFinite(a, b - a + 1);
      copySeries(first, 0, count, result, a * periods + from);
      copySeries(second, 0, count, result, b * periods + from);
    }
  }
}

/** Any measure: the kernel makes the sums, and the measure's formula does the rest. */
function rollSums(table: Table, job: RollingJob, result: Float64Array): void {
  const { target, window, minPeriods } = job;
  const [field] = job.fields;
  const { assets, periods } = table.frame;
  const need = needOf(field);
  const { ring, track } = trackFor(window, periods);
  const sums = {
    observations: RUN,
    squares: RUN,
    below: RUN,
    above: RUN,
    shortfall: RUN,
    gain: RUN,
    deepest: RUN,
    power: RUN,
  };
  const trackCount = need === NEED.powers ? 4 : Math.min(need, 3);
  const { kernel, arrays } = openRolling({
    ...sums,
    returns: RUN,
    targets: RUN,
    terms: 2 * RUN,
    tracks: trackCount * track,
  });
  const { returns, targets, tracks } = arrays;
  const at = Object.fromEntries(Object.entries(arrays).map(([name, { byteOffset }]) => [name, byteOffset])) as Record<
    keyof typeof arrays,
    number
  >;

  const roll = (index: number, kind: number, count: number, firsts: number, seconds: number): number =>
    kernel.rollPair(
      kind,
      at.returns,
      at.targets,
      count,
      ring,
      at.tracks + index * track * 8,
      firsts,
      seconds,
      at.terms,
    );

  for (let asset = 0; asset < assets; asset++) {
    tracks.fill(0);
    if (asset === 0 || target.kind === "perAsset") targets.fill(fixedTarget(target, asset));
    for (let from = 0; from < periods; from += RUN) {
      const count = Math.min(RUN, periods - from);
      table.readColumn(asset, from, count, returns, 0);
      if (target.kind === "perPeriod") copySeries(target.values, from, count, targets, 0);
      if (roll(0, PAIR_SQUARES, count, at.observations, at.squares) > LARGEST_RETURN) throw table.notFinite(asset, 1);
      if (trackCount > 1) roll(1, PAIR_COUNTS, count, at.below, at.above);
      if (trackCount > 2) roll(2, PAIR_SIZES, count, at.shortfall, at.gain);
      if (trackCount > 3)
        kernel.rollPowers(
          field.order,
          at.returns,
          at.targets,
          count,
          ring,
          at.tracks + 3 * track * 8,
          at.deepest,
          at.power,
        );

      const start = asset * periods + from;
      computeField(field, arrays, minPeriods, result, start, count);
      propagate(job, arrays, from, count, result, start);
    }
  }
}

/** O(1) a step. */
export function rollAgainstTarget(table: Table, job: RollingJob, result: Float64Array): void {
  if (exceeds(job.target, LARGEST_RETURN)) throw table.notFinite(0, 0);
  const [{ measure, subset }] = job.fields;
  const isUsual = measure === "downsideDeviation" && !subset && job.missing !== "propagate";
  (isUsual ? rollDeviations : rollSums)(table, job, result);
}

/** O(window) a step. The sums kernel takes the windows for assets that lie one value apart. */
export function rollAroundMean(table: Table, job: RollingJob, result: Float64Array): void {
  const { window, minPeriods } = job;
  const [field] = job.fields;
  const { assets, periods } = table.frame;
  const { workspace, tile } = workspaceHolding(periods);
  const { kernel } = workspace;
  const bank = workspace.banks[MEAN_BANK];
  const passes = passesAroundMean(needOf(field));
  kernel.setOrder(field.order);

  for (let asset = 0; asset < assets; asset++) {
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
      computeField(field, bank, minPeriods, result, asset * periods + from, count);
      propagate(job, bank, from, count, result, asset * periods + from);
    }
  }
}
