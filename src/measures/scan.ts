/** Feeds a table to the sums kernel, a batch of assets at a time, in memory that does not grow with the table. */

import { DenseTable } from "../data/denseTable.js";
import { copySeries } from "../data/series.js";
import type { Table } from "../data/table.js";
import type { Series } from "../guards.js";
import { BATCH, ROW_BLOCK } from "../kernel/constants.js";
import { residentWorkspace } from "../kernel/resident.js";
import { type Bank, COLUMN_TILE, type Loop, tiledWorkspace } from "../kernel/workspace.js";

export interface Pass {
  loop: Loop;
  /** The bank that the pass reads its target from and writes its results to. */
  bank: number;
  withSeries: boolean;
  /** Whether a return within rounding of the target counts as equal to it. */
  ties: boolean;
  /** For a pass that can fail on good returns: the slower ones that then do its work. */
  fallback?: readonly Pass[];
}

export interface Scan {
  passes: readonly Pass[];
  /** What bank 0 holds as its targets: one number for all assets, or one each. */
  targets: number | Float64Array;
  /** One checked value per period, for the passes that read a series. */
  series: Series | undefined;
  order: number;
}

/** Receives the results for `assets` assets from `first` on, each `periods` long. */
export type Consumer = (banks: readonly Bank[], first: number, assets: number, periods: number) => void;

/** Rows a multiple of 4 KiB apart would all compete for one cache set. */
function paddedRow(assets: number): number {
  return assets % 64 === 0 ? assets + 8 : assets;
}

export function scan(table: Table, { passes, targets, series, order }: Scan, consume: Consumer): void {
  const rows = table.frame.layout === "period-major";
  const dense = !rows && table instanceof DenseTable ? table.data : undefined;
  const resident = dense && residentWorkspace(dense);
  const { tile, workspace } = tiledWorkspace();
  const { kernel, banks, series: seriesTile } = resident ?? workspace;
  const { target } = banks[0];
  kernel.setOrder(order);
  // Whether the series tile holds the whole series, and not just the last piece of it.
  let seriesLoaded = false;

  /** Runs every pass over `assets` assets from `first`, which lie at `row` of the banks. */
  function sumAssets(passes: readonly Pass[], first: number, assets: number, periods: number, row: number): void {
    const span = rows ? Math.min(COLUMN_TILE, Math.floor(BATCH / assets) * ROW_BLOCK) : COLUMN_TILE;
    const stride = rows ? paddedRow(assets) : periods;
    const oneTile = periods <= span;
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i];
      for (let from = 0; from === 0 || from < periods; from += span) {
        const count = Math.min(span, periods - from);
        if (!resident && (i === 0 || !oneTile)) table.readTile(first, assets, from, count, tile, stride);
        if (series && pass.withSeries && !(seriesLoaded && oneTile)) {
          copySeries(series, from, count, seriesTile, 0);
          seriesTile.fill(0, count, count + 8);
          seriesLoaded = oneTile;
        }
        const address = dense && resident ? dense.byteOffset + (first * periods + from) * 8 : tile.byteOffset;
        kernel.setTile(+rows, banks[pass.bank].address + row * 8, address, stride * 8, assets, count, from, periods);
        if (kernel[pass.loop](+pass.withSeries, +pass.ties)) continue;
        if (!pass.fallback) throw table.notFinite(first, assets);
        sumAssets(pass.fallback, first, assets, periods, row);
      }
    }
  }

  for (let first = 0, assets = 0; first < table.frame.assets; first += assets) {
    const periods = table.lengthOf(first);
    assets = table.evenRun(first, BATCH);
    if (typeof targets === "number") for (let i = 0; i < assets; i++) target[i] = targets;
    else copySeries(targets, first, assets, target, 0);
    // Data that is read in place and only once gains nothing from tiles that fit the cache.
    const inOneGo = rows || (resident && passes.length === 1 && periods <= COLUMN_TILE);
    const perTile = inOneGo ? assets : Math.max(Math.floor(COLUMN_TILE / periods), 1);
    for (let row = 0; row < assets; row += perTile)
      sumAssets(passes, first + row, Math.min(perTile, assets - row), periods, row);
    consume(banks, first, assets, periods);
  }
}
