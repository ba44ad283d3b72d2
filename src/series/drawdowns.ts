/** The drawdown of every period, and the worst episodes. */

import { allocateValues } from "../allocate.js";
import { byColumns } from "../data/byColumns.js";
import { readOut } from "../data/out.js";
import type { Input } from "../data/panel.js";
import { type EachAsset, eachAsset, type TimeSeries, timeSeries } from "../data/results.js";
import { LARGEST_RETURN } from "../data/series.js";
import type { Table } from "../data/table.js";
import { riskKernel } from "../kernel/risk.js";
import { tiledWorkspace, type Workspace } from "../kernel/workspace.js";
import { byAsset } from "../operation.js";
import { flag, numberIn, readOptions, wholeNumber } from "../options.js";

export interface DrawdownsOptions {
  /** The returns are logarithmic. The result is simple all the same. */
  log?: boolean;
  /** The array for the result. It must not overlap the returns. */
  out?: Float64Array;
}

export interface WorstDrawdownsOptions extends Pick<DrawdownsOptions, "log"> {
  /** The most episodes for each asset. The default is 5. */
  top?: number;
  /** Adds `peak` and `length` to each. */
  durations?: boolean;
}

/** One fall from a peak. Periods count from 0. */
export interface Drawdown {
  /** A positive share. */
  depth: number;
  /** The first period below the peak, the lowest, and the first back at the peak, or null if none is. */
  start: number;
  trough: number;
  recovery: number | null;
  /** With `durations`: the last period at the peak, or null where that is the starting value. */
  peak?: number | null;
  /** With `durations`: the count of observations below the peak. */
  length?: number;
}

/** Calls `use` with each asset's drawdowns, which lie in the workspace's array `spare`. */
function forEachAsset(
  given: Table,
  log: boolean,
  use: (asset: number, count: number, workspace: Workspace) => void,
): void {
  const table = byColumns(given);
  const { tile, workspace } = tiledWorkspace(table.frame.periods);
  for (let asset = 0; asset < table.frame.assets; asset++) {
    const count = table.lengthOf(asset);
    table.readColumn(asset, 0, count, tile, 0);
    if (riskKernel(workspace).falls(tile.byteOffset, count, log, workspace.spare.byteOffset) > LARGEST_RETURN)
      throw table.notFinite(asset, 1);
    use(asset, count, workspace);
  }
}

/**
 * The value over its peak, less 1, in each period. The starting value is a peak, and a missing return gives NaN.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example drawdowns([0.1, -0.2, 0.05]); // Float64Array [0, -0.2, -0.16]
 */
export const drawdowns: <T>(returns: Input<T>, options?: DrawdownsOptions) => TimeSeries<T> = /* @__PURE__ */ byAsset<{
  log: boolean;
}>({
  name: "drawdowns",
  read(table, given) {
    const log = flag("log", readOptions(given, ["log", "out"], "drawdowns").log);
    table.requireAligned("drawdowns");
    table.requireAscending("drawdowns");
    return { log };
  },
  allocate: (table, _job, options) => [
    readOut(Object(options).out, table.frame.assets * table.frame.periods, table.arrays(), "The drawdowns"),
  ],
  fill: (table, { log }, [result]) =>
    forEachAsset(table, log, (asset, count, { spare }) => result.set(spare.subarray(0, count), asset * count)),
  cost: () => 4,
  shape: (table, _job, [values]) => timeSeries(table, values),
});

interface WorstJob {
  log: boolean;
  top: number;
  durations: boolean;
}

/** Each of the six results has `top` places for each asset. Those left over have a depth of 0. */
function findWorst(table: Table, { log, top }: WorstJob, results: Float64Array[]): void {
  forEachAsset(table, log, (asset, count, workspace) => {
    const { spare: falls, series: starts, beside: troughs, spareBeside: recoveries } = workspace;
    const found = riskKernel(workspace).episodes(
      falls.byteOffset,
      count,
      starts.byteOffset,
      troughs.byteOffset,
      recoveries.byteOffset,
    );
    const depthOf = (episode: number): number => -falls[troughs[2 * episode]];
    const order = Array.from({ length: found }, (_, episode) => episode).sort((a, b) => depthOf(b) - depthOf(a));
    for (const [rank, episode] of order.slice(0, top).entries()) {
      const [start, peak] = starts.subarray(2 * episode);
      const [trough, length] = troughs.subarray(2 * episode);
      const fields = [depthOf(episode), start, trough, recoveries[episode], peak, length];
      for (const [i, value] of fields.entries()) results[i][asset * top + rank] = value;
    }
  });
}

/**
 * Each asset's deepest falls from a peak, deepest first.
 * @throws {DownsideRiskError} INVALID_INPUT, INVALID_VALUE or INVALID_OPTION for a bad argument.
 * @example worstDrawdowns([0.1, -0.2, 0.25, -0.1]).map(({ recovery }) => recovery); // [2, null]
 */
export const worstDrawdowns: <T>(returns: Input<T>, options?: WorstDrawdownsOptions) => EachAsset<T, Drawdown[]> =
  /* @__PURE__ */ byAsset<WorstJob>({
    name: "worstDrawdowns",
    read(table, given) {
      const options = readOptions(given, ["top", "log", "durations"], "worstDrawdowns");
      table.requireAscending("drawdowns");
      const top = options.top === Infinity ? Infinity : numberIn("top", options.top, wholeNumber(1), 5);
      return {
        log: flag("log", options.log),
        durations: flag("durations", options.durations),
        top: Math.min(top, Math.ceil(table.frame.periods / 2)),
      };
    },
    allocate: ({ frame }, { top }) => Array.from({ length: 6 }, () => allocateValues(frame.assets * top, "The result")),
    fill: findWorst,
    cost: () => 8,
    shape(table, { top, durations }, [depths, starts, troughs, recoveries, peaks, lengths]) {
      const orNull = (period: number): number | null => (Number.isNaN(period) ? null : period);
      const lists = Array.from({ length: table.frame.assets }, (): Drawdown[] => []);
      for (const [i, depth] of depths.entries())
        if (depth > 0)
          lists[Math.floor(i / top)].push({
            depth,
            start: starts[i],
            trough: troughs[i],
            recovery: orNull(recoveries[i]),
            ...(durations && { peak: orNull(peaks[i]), length: lengths[i] }),
          });
      return eachAsset(table, lists);
    },
  });
