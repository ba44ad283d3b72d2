/** The sums of every window of every asset, handed over a run of windows at a time. */
import { copySeries, LARGEST_RETURN } from "../input/series.js";
import type { Table } from "../input/table.js";
import { fixedTarget, type Target } from "../input/target.js";
import { BATCH, PAIR_COUNTS, PAIR_SIZES, PAIR_SQUARES, TRACK_HEADER } from "../kernel/layout.js";
import { openRolling } from "../kernel/rolling.js";
import { workspaceHolding } from "../kernel/workspace.js";
import { type Field, NEED, needOf } from "./catalog.js";
import type { Sums } from "./formulas.js";
import { MEAN_BANK, passesAroundMean } from "./passes.js";

/** Receives the sums of the `count` windows of one asset that end at period `from` and after. */
export type WindowConsumer = (sums: Sums, asset: number, from: number, count: number) => void;

/** Periods per kernel call. The returns, targets and sums of one run stay in the L1 cache. */
const RUN = 512;

/** O(1) a step. */
export function windowsAgainst(
  table: Table,
  target: Target,
  field: Field,
  window: number,
  consume: WindowConsumer,
): void {
  const { assets, periods } = table.frame;
  const need = needOf(field);
  const ring = window < periods ? window : 0;
  const track = TRACK_HEADER + 2 * ring + 4;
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
  const tracks = need === NEED.powers ? 4 : Math.min(need, 3);
  const { kernel, arrays } = openRolling({ ...sums, returns: RUN, targets: RUN, tracks: tracks * track });
  const { returns, targets } = arrays;
  const steps = (
    [
      [kernel.rollPair, PAIR_SQUARES, arrays.observations, arrays.squares],
      [kernel.rollPair, PAIR_COUNTS, arrays.below, arrays.above],
      [kernel.rollPair, PAIR_SIZES, arrays.shortfall, arrays.gain],
      [kernel.rollPowers, field.order, arrays.deepest, arrays.power],
    ] as const
  ).slice(0, tracks);

  for (let asset = 0; asset < assets; asset++) {
    arrays.tracks.fill(0);
    if (asset === 0 || target.kind === "perAsset") targets.fill(fixedTarget(target, asset));
    for (let from = 0; from < periods; from += RUN) {
      const count = Math.min(RUN, periods - from);
      table.readColumn(asset, from, count, returns, 0);
      if (target.kind === "perPeriod") copySeries(target.values, from, count, targets, 0);
      for (let i = 0; i < tracks; i++) {
        const [roll, parameter, firsts, seconds] = steps[i];
        const state = arrays.tracks.byteOffset + i * track * 8;
        const peak = roll(
          parameter,
          returns.byteOffset,
          targets.byteOffset,
          count,
          ring,
          state,
          firsts.byteOffset,
          seconds.byteOffset,
        );
        if (typeof peak === "number" && peak > LARGEST_RETURN) throw table.notFinite(asset, 1);
      }
      consume(arrays, asset, from, count);
    }
  }
}

/** O(window) a step. The sums kernel takes the windows for assets that lie one value apart. */
export function windowsAroundMean(table: Table, field: Field, window: number, consume: WindowConsumer): void {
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
      consume(bank, asset, from, count);
    }
  }
}
