/** Tables that lie side by side. Each becomes a narrow table of its own, and they are joined as files are. */
import { CELL_NUMBER } from "../../kernel/constants.js";
import { isNumeric, kindOf } from "../cells/kinds.js";
import type { Decoder } from "../decode/batch.js";
import { gridDecoder } from "../decode/grid.js";
import type { Cell } from "../decode/row.js";
import type { Detected } from "../detect/detect.js";
import type { ReadPlan } from "../detect/plan.js";
import type { ReadSettings } from "../options.js";
import { checkLimit, tooManyCells } from "../problems.js";
import type { Collection } from "./collection.js";
import { fillRows } from "./fill.js";
import type { Filling } from "./form.js";
import { distinctNames } from "./repeats.js";

/** The cells of the plan's columns, from its first line of data on. */
async function readCells(
  decoder: Decoder,
  { dates, values, width, firstLine }: ReadPlan,
  { na }: ReadSettings,
): Promise<{ lines: number[]; cells: Map<number, Cell[]> }> {
  const used = [...dates, ...values].sort((a, b) => a - b);
  const cells = new Map(used.map((column): [number, Cell[]] => [column, []]));
  const lines: number[] = [];
  // Without a decimal mark, a cell counts as a number only where the format stores one, or it has digits alone.
  for await (const batch of decoder.batches({
    width,
    coded: [],
    values: used,
    watchesText: false,
    mark: () => undefined,
  })) {
    for (let i = 0; i < batch.rows; i++) {
      const row = await batch.rowAt(i);
      if (row.line < firstLine) continue;
      if (row.count > width && isNumeric(kindOf(row.text(width), na))) throw tooManyCells(row.line, row.count, width);
      checkLimit("workbookCells", lines.push(row.line) * used.length, "cells in tables side by side");
      for (const [column, own] of cells)
        own.push(
          row.kind(column) === CELL_NUMBER && !dates.includes(column) ? Number(row.text(column)) : row.text(column),
        );
    }
  }
  return { lines, cells };
}

export async function fillPairs(
  { decoder, plan }: Detected,
  collection: Collection,
  given: ReadSettings,
  file?: Filling["file"],
): Promise<void> {
  const { heap, labels } = collection;
  const { lines, cells } = await readCells(decoder, plan, given);
  const columnOf = (column: number): Cell[] => cells.get(column) as Cell[];
  // The dates of all tables together settle the order of day and month.
  labels.startFile(plan);
  for (const column of plan.dates)
    for (const [row, text] of columnOf(column).entries()) labels.labelOf(String(text), lines[row]);
  labels.endFile();

  const names = distinctNames(plan.assets ?? [], given);
  const settings = { ...given, joins: true };
  for (const [position, column] of plan.values.entries()) {
    const name = names[position];
    if (name === undefined) continue;
    const source = [plan.dates.findLast((dates) => dates < column) as number, column];
    const own = source.map(columnOf);
    const grid = {
      rows: lines.length,
      width: 2,
      cell: (row: number, i: number) => own[i][row],
      lineOf: (row: number) => lines[row],
    };
    const headings = source.map((each) => plan.headings[each]);
    const narrow: ReadPlan = {
      ...plan,
      form: "wide",
      dates: [0],
      values: [1],
      candidates: [1],
      assets: [name],
      headings,
      width: 2,
      source,
    };
    // What holds for the whole file is said once.
    const warn: ReadSettings["warn"] = (code, message) =>
      position > 0 && /^(DATES|SKIPPED_COLUMNS)$/.test(code) ? undefined : given.warn(code, message);
    await fillRows(
      { decoder: gridDecoder(grid, { heap, settings }), plan: narrow },
      collection,
      { ...settings, warn },
      file,
    );
  }
}
