/** Some assets of a table, on their way to a worker. */

import { allocateValues } from "../allocate.js";
import { ColumnTable } from "../data/columnTable.js";
import { DenseTable } from "../data/denseTable.js";
import type { Frame, Table } from "../data/table.js";
import { allocateOrdinary, canShareMemory } from "../kernel/resident.js";
import { sumOf } from "../lists.js";
import type { AssetRange } from "../portfolio/blocks.js";

export interface TableSlice {
  frame: Frame;
  /** A view of shared memory, or a copy that the worker takes over. It is never the caller's own buffer. */
  data: Float64Array;
  /** The length of each column, where they differ. */
  lengths: number[] | undefined;
}

export function isShared(data: Float64Array): boolean {
  return canShareMemory() && data.buffer instanceof SharedArrayBuffer;
}

/** The table's data, if workers can view each of its assets without a copy. */
export function sharedData(table: Table): Float64Array | undefined {
  return table instanceof DenseTable && table.frame.layout === "asset-major" && isShared(table.data)
    ? table.data
    : undefined;
}

/** For work that reads each asset many times: one shared copy, where the runtime allows it. */
export function shareable(table: Table): Table {
  const { assets, periods } = table.frame;
  if (sharedData(table) || !canShareMemory() || assets * periods > 2 ** 27) return table;
  const data = table.copyAssets(0, assets, allocateOrdinary(assets * periods, true));
  return new DenseTable({ ...table.frame, layout: "asset-major" }, data);
}

/** The slice of some assets. It keeps the layout, which decides the order of additions and so the last bit. */
export function sliceOf(table: Table, { first, count }: AssetRange): TableSlice {
  const { layout, periods, names } = table.frame;
  const frame = {
    ...table.frame,
    assets: count,
    names: names?.slice(first, first + count),
    firstAsset: first,
    years: undefined,
  };
  const shared = sharedData(table);
  if (shared) return { frame, data: shared.subarray(first * periods, (first + count) * periods), lengths: undefined };

  const lengths = Array.from({ length: count }, (_, i) => table.lengthOf(first + i));
  const data = allocateValues(sumOf(lengths), "A worker's share");
  if (data.length === count * periods) {
    table.readTile(first, count, 0, periods, data, layout === "period-major" ? count : periods);
    return { frame, data, lengths: undefined };
  }
  for (let i = 0, at = 0; i < count; at += lengths[i++]) table.readColumn(first + i, 0, lengths[i], data, at);
  return { frame, data, lengths };
}

export function tableOfSlice({ frame, data, lengths }: TableSlice): Table {
  if (!lengths) return new DenseTable(frame, data);
  let end = 0;
  const columns = lengths.map((length) => {
    end += length;
    return data.subarray(end - length, end);
  });
  return new ColumnTable(frame, columns);
}
