/** Feeds a table to the kernel, a batch of assets at a time, in memory that does not grow with the table. */

import { byColumns } from "../data/byColumns.js";
import { DenseTable } from "../data/denseTable.js";
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import type { Series } from "../guards.js";
import { BATCH, COLUMN_TILE, ROW_BLOCK } from "../kernel/bank.js";
import { residentWorkspace } from "../kernel/resident.js";
import { type Bank, type Loop, tiledWorkspace, type Workspace } from "../kernel/workspace.js";

// The banks: sums against `mar`, sums around each asset's mean, and means over the periods that a series has too.
// sources/samples.ts has the others.
export const TARGET_BANK = 0;
export const MEAN_BANK = 1;
export const COMMON_BANK = 2;

/** One loop over a tile. */
export interface Pass {
  /** Two passes with one name and one bank do the same. */
  name: string;
  /** The bank that the pass reads its inputs from and writes its results to. */
  bank: number;
  /** Checked values, one per period, that it finds in the workspace's arrays of the same names. */
  series?: Series;
  beside?: Series;
  /** Whether each asset takes the last values of `beside`, as it does of weights that fall with age. */
  takesLatest?: boolean;
  /** Whether it needs each asset's whole column in one tile. */
  isWhole?: boolean;
  /** The kernel that walks the tile, if it is not the workspace's own. */
  kernelOf?(workspace: Workspace): Pick<Workspace["kernel"], "setTile">;
  /** `row` is the address of the first asset's row in the bank. It gives 0 if a return is infinite or a sum overflowed. */
  run(workspace: Workspace, row: number, assets: number): number;
  /** For a pass that can fail on good returns: the slower ones that then do its work. */
  fallback?: readonly Pass[];
}

/** With `ties`, a return within rounding of the target counts as equal to it. */
export function loop(name: Loop, bank: number, series?: Series, ties = false): Pass {
  return { name, bank, series, run: ({ kernel }) => kernel[name](series !== undefined, ties) };
}

/** Makes each asset's sample: its returns less `series`, without gaps, and with `beside` in step. */
export function sample(bank: number, series?: Series, beside?: Series, takesLatest = false): Pass {
  const run: Pass["run"] = (workspace) =>
    workspace.kernel.sample(
      series ? workspace.series.byteOffset : 0,
      beside ? workspace.beside.byteOffset : 0,
      takesLatest ? (beside as Series).length : 0,
      workspace.spare.byteOffset,
      workspace.spareBeside.byteOffset,
    );
  return { name: "sample", bank, series, beside, takesLatest, isWhole: true, run };
}

/** Some periods of some assets, as they lie in kernel memory. */
export interface Tile {
  address: number;
  /** Whether it is period-major, and the doubles from one of its rows, or else its columns, to the next. */
  isRows: boolean;
  stride: number;
  assets: number;
  /** Its first period in the series, and the count of its periods. */
  from: number;
  count: number;
  /** Of the `total` periods that a pass adds up, how many came before. */
  done: number;
  total: number;
  /** Where its first asset lies in the banks. */
  row: number;
}

/** Returns what runs a pass over a tile, and says whether that succeeded. It copies a series only when that changes. */
export function passRunner(workspace: Workspace): (pass: Pass, tile: Tile) => boolean {
  let series: Series | undefined;
  let beside: Series | undefined;
  let holdsLatest = false;
  let from = 0;
  let count = 0;
  return (pass, tile) => {
    const hasMoved = tile.from !== from || tile.count !== count;
    if (hasMoved) series = undefined;
    if (hasMoved && !holdsLatest) beside = undefined;
    ({ from, count } = tile);
    if (pass.series && pass.series !== series) {
      series = pass.series;
      copySeries(series, from, count, workspace.series, 0);
      workspace.series.fill(0, count, count + 8);
    }
    if (pass.beside && pass.beside !== beside) {
      beside = pass.beside;
      holdsLatest = pass.takesLatest === true;
      copySeries(beside, holdsLatest ? 0 : from, holdsLatest ? beside.length : count, workspace.beside, 0);
    }
    const row = workspace.banks[pass.bank].address + tile.row * 8;
    (pass.kernelOf?.(workspace) ?? workspace.kernel).setTile(
      tile.isRows,
      row,
      tile.address,
      tile.stride * 8,
      tile.assets,
      count,
      tile.done,
      tile.total,
    );
    return pass.run(workspace, row, tile.assets) !== 0;
  };
}

/** Receives the results for `assets` assets from `first` on. */
export type Consumer = (banks: readonly Bank[], first: number, assets: number) => void;

/** Rows a multiple of 4 KiB apart would all compete for one cache set. */
function paddedRow(assets: number): number {
  return assets % 64 === 0 ? assets + 8 : assets;
}

/** `targets` is what the first bank holds as its targets: one number for all assets, or one each. */
export function scan(given: Table, all: readonly Pass[], targets: number | Float64Array, consume: Consumer): void {
  const isWhole = all.some((pass) => pass.isWhole);
  const table = isWhole ? byColumns(given) : given;
  const isRows = table.frame.layout === "period-major";
  const longest = isWhole ? Math.max(table.frame.periods, COLUMN_TILE) : COLUMN_TILE;
  const dense = table instanceof DenseTable && table.frame.layout === "asset-major" ? table.data : undefined;
  const resident = dense && longest === COLUMN_TILE ? residentWorkspace(dense) : undefined;
  const { tile, workspace } = tiledWorkspace(longest);
  const { banks } = resident ?? workspace;
  const run = passRunner(resident ?? workspace);

  /** Runs every pass over `assets` assets from `first`, which lie at `row` of the banks. */
  function sumAssets(passes: readonly Pass[], first: number, assets: number, total: number, row: number): void {
    const span = isRows ? Math.min(COLUMN_TILE, Math.floor(BATCH / assets) * ROW_BLOCK) : longest;
    const stride = isRows ? paddedRow(assets) : total;
    const start = table.frame.seriesStarts?.[first] ?? 0;
    let isLoaded = false;
    for (const pass of passes) {
      let isSound = true;
      for (let from = 0; isSound && (from === 0 || from < total); from += span) {
        const count = Math.min(span, total - from);
        if (!resident && !isLoaded) table.readTile(first, assets, from, count, tile, stride);
        isLoaded = total <= span;
        const address = dense && resident ? dense.byteOffset + (first * total + from) * 8 : tile.byteOffset;
        isSound = run(pass, { address, isRows, stride, assets, from: start + from, count, done: from, total, row });
      }
      if (isSound) continue;
      if (!pass.fallback) throw table.notFinite(first, assets);
      // Only an asset that fails takes the slower way, so that no result depends on its neighbours.
      for (let i = 0; i < assets; i++) sumAssets(assets > 1 ? [pass] : pass.fallback, first + i, 1, total, row + i);
      isLoaded = false;
    }
  }

  /** The same for assets that are equally long, a tile at a time. */
  function sumEvenRun(first: number, assets: number, row: number): void {
    const periods = table.lengthOf(first);
    // Data that is read in place and only once gains nothing from tiles that fit the cache.
    const isReadOnce = all.length === 1 && !isWhole && periods <= COLUMN_TILE;
    const inOneGo = isRows || (resident && isReadOnce);
    const perTile = inOneGo ? assets : Math.max(Math.floor(COLUMN_TILE / periods), 1);
    for (let done = 0; done < assets; done += perTile)
      sumAssets(all, first + done, Math.min(perTile, assets - done), periods, row + done);
  }

  for (let first = 0; first < table.frame.assets; first += BATCH) {
    const assets = Math.min(BATCH, table.frame.assets - first);
    const { target } = banks[TARGET_BANK];
    if (typeof targets === "number") for (let i = 0; i < assets; i++) target[i] = targets;
    else copySeries(targets, first, assets, target, 0);
    for (let row = 0; row < assets; ) {
      const even = table.evenRun(first + row, assets - row);
      sumEvenRun(first + row, even, row);
      row += even;
    }
    consume(banks, first, assets);
  }
}
