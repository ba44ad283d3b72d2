import { tidy } from "../cells/numbers.js";
import { TypedRow } from "../cells/row.js";
import type { Settings } from "../options.js";
import { checkLimit, unreadable } from "../problems.js";
import { TableBuilder } from "../table/builder.js";

/** Feeds groups of typed columns to the table builder. It refuses a table past the limits before anything is decoded. */
export function columnarTable(
  names: string[],
  rows: number,
  settings: Settings,
): { builder: TableBuilder; add(columns: ArrayLike<unknown>[], count: number): void } {
  checkLimit("columns", names.length, "columns");
  checkLimit("rows", rows, "rows");
  checkLimit("values", rows * names.length, "cells");
  const builder = new TableBuilder(settings, { names: names.map(tidy), usualMark: "." });
  const row = new TypedRow(names.length, settings.percent);
  let line = 0;
  return {
    builder,
    add(columns, count) {
      const short = columns.findIndex((column) => column.length !== count);
      if (short >= 0)
        throw unreadable(
          `The file is damaged: column ${short + 1} has ${columns[short].length} values for ${count} rows.`,
        );
      let index = 0;
      const cellAt = (cell: number): unknown => columns[cell][index];
      for (; index < count; index++) builder.add(row.load(++line, cellAt));
    },
  };
}
