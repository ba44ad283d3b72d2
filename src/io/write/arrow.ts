/** An Arrow IPC file through flechette. NaN becomes null. */

import {
  batchType,
  Column,
  columnFromArray,
  type DataType,
  dateDay,
  float64,
  int32,
  tableFromColumns,
  tableToIPC,
  timestamp,
  utf8,
} from "@uwdata/flechette";
import { openWriting } from "../../kernel/write.js";
import { pacer } from "../../pacer.js";
import type { ResultTable } from "./resultTable.js";
import { type NumberColumn, type NumberType, type StoredColumn, storedColumns, storedRows } from "./storedColumns.js";

const BATCH_VALUES = 2 ** 25;

const TYPES: Record<NumberType, [DataType, new (buffer: ArrayBuffer) => Float64Array | Int32Array | BigInt64Array]> = {
  double: [float64(), Float64Array],
  integer: [int32(), Int32Array],
  day: [dateDay(), Int32Array],
  instant: [timestamp(1, "UTC"), BigInt64Array],
  wallClock: [timestamp(1), BigInt64Array],
};

/** Returns what turns a column into batches of so many rows. */
function columnMaker(rows: number, batchRows: number): (column: StoredColumn) => Column<unknown> {
  const heap = openWriting();
  const blank = new Float64Array(Math.min(batchRows, rows));

  /** Doubles that need no copy: those of a column that holds all the rows, or none of them. */
  function viewOf({ type, values, start = 0 }: NumberColumn, from: number, to: number): Float64Array | undefined {
    if (type !== "double") return undefined;
    if (to <= start || from >= start + values.length) return blank.subarray(0, to - from);
    return from >= start && to <= start + values.length ? values.subarray(from - start, to - start) : undefined;
  }

  return (column) => {
    if (column.type === "text") return columnFromArray([...column.cells], utf8(), { maxBatchRows: batchRows });
    const [type, Values] = TYPES[column.type];
    const Batch = batchType(type);
    const batches = Array.from({ length: Math.ceil(rows / batchRows) }, (_, batch) => {
      const from = batch * batchRows;
      const to = Math.min(from + batchRows, rows);
      const stored = storedRows(heap, column, from, to, true);
      const values = viewOf(column, from, to) ?? new Values(stored.values.slice().buffer);
      return new Batch({ type, length: to - from, nullCount: stored.nulls, validity: stored.validity.slice(), values });
    });
    return new Column(batches, type);
  };
}

export async function arrowPieces(result: ResultTable): Promise<Uint8Array[]> {
  const columns = storedColumns(result);
  const columnOf = columnMaker(result.labels.length, Math.max(1, Math.floor(BATCH_VALUES / columns.length)));
  const pace = pacer();
  const named: [string, Column<unknown>][] = [];
  for (const column of columns) {
    named.push([column.name, columnOf(column)]);
    await pace();
  }
  // The pieces are views of the results, so the file is never in memory a second time.
  const pieces: Uint8Array[] = [];
  const sink = {
    write: (piece: Uint8Array) => pieces.push(piece),
    pad: (bytes: number) => pieces.push(new Uint8Array(bytes)),
    finish: () => null,
  };
  tableToIPC(tableFromColumns(named), { format: "file", sink });
  return pieces;
}
