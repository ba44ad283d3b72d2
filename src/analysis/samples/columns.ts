/** Steps on columns of values. Each runs in the kernel. */

import { allocateValues } from "../../allocate.js";
import { ColumnTable } from "../../data/columnTable.js";
import { countBefore } from "../../data/dates.js";
import { Panel } from "../../data/panel.js";
import type { Table } from "../../data/table.js";
import { checkPanelSize } from "../../io/values/panels.js";
import { openSeries } from "../../kernel/series.js";
import { concatenated } from "../../lists.js";
import { type Columns, newColumns } from "../input/cohort.js";
import { exactRows, isRunOf } from "../schedule/dates.js";

/** The columns on other dates, with `filler` where they have no value. A run of their own dates is not copied. */
export function columnsOn(
  { times, columns }: Pick<Columns, "times" | "columns">,
  wanted: Float64Array,
  filler = Number.NaN,
): Float64Array[] {
  if (isRunOf(times, wanted)) {
    const first = countBefore(times, wanted[0]);
    return columns.map((column) => column.subarray(first, first + wanted.length));
  }
  const found = exactRows(times, wanted);
  const { kernel, arrays } = openSeries({ values: times.length, rows: wanted.length, taken: wanted.length });
  const { values, rows, taken } = arrays;
  const moved = newColumns(columns.length, wanted.length).columns;
  rows.set(found);
  for (const [asset, column] of columns.entries()) {
    values.set(column);
    kernel.takeRows(values.byteOffset, rows.byteOffset, wanted.length, filler, taken.byteOffset);
    moved[asset].set(taken);
  }
  return moved;
}

/** Logarithmic returns as simple ones, or the other way round. */
export function converted(returns: Float64Array, step: "toSimple" | "toLogarithmic"): Float64Array {
  const { kernel, arrays } = openSeries({ values: returns.length });
  arrays.values.set(returns);
  kernel[step](arrays.values.byteOffset, returns.length);
  return arrays.values.slice();
}

/** Some columns as a table, which the functions of the main entry take. */
export function tableOfColumns({ names, times, columns }: Columns, isDated: boolean): Table {
  const size = { assets: names.length, periods: times.length };
  return new ColumnTable(
    { shape: "panel", layout: "asset-major", ...size, names, times: isDated ? times : undefined, isSorted: true },
    columns,
  );
}

/** One dense panel of some columns on these dates, with its assets in the order of `names`. */
export function panelOf(
  parts: Iterable<Columns>,
  names: readonly string[],
  times: Float64Array,
  isDated: boolean,
  filler = Number.NaN,
): Panel {
  checkPanelSize(names.length, times.length);
  const { data, columns } = newColumns(names.length, times.length);
  const byName = new Map(names.map((name, asset) => [name, columns[asset]]));
  for (const part of parts)
    for (const [i, column] of columnsOn(part, times, filler).entries()) byName.get(part.names[i])?.set(column);
  return Panel.of({ assets: names.length, periods: times.length, names, times: isDated ? times : undefined }, data);
}

export const endToEnd = (arrays: Float64Array[]): Float64Array =>
  concatenated(arrays, (length) => allocateValues(length, "The result"));
