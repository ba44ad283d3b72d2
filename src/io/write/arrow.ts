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
import { nameOf, type ResultColumn, type ResultTable, rowsOf } from "./resultTable.js";
import { type KeyType, keyTypeOf, timeTypeOf } from "./typedKey.js";

const BATCH_VALUES = 2 ** 25;

const KEY_TYPES: Record<KeyType, DataType> = {
  name: utf8(),
  period: int32(),
  day: dateDay(),
  instant: timestamp(1, "UTC"),
};

function batchOf(type: DataType, rows: Float64Array, whole?: boolean) {
  const validity = new Uint8Array(Math.ceil(rows.length / 8));
  let nullCount = 0;
  for (let row = 0; row < rows.length; row++) {
    if (Number.isNaN(rows[row])) nullCount++;
    else validity[row >> 3] |= 1 << (row & 7);
  }
  const Batch = batchType(type);
  return new Batch({ type, length: rows.length, nullCount, validity, values: whole ? Int32Array.from(rows) : rows });
}

export function arrowPieces(result: ResultTable): Uint8Array[] {
  const { key, labels, times, columns } = result;
  const batchRows = Math.max(1, Math.floor(BATCH_VALUES / (1 + columns.length)));
  const blank = new Float64Array(Math.min(batchRows, labels.length)).fill(Number.NaN);

  function columnOf(column: ResultColumn): Column<unknown> {
    const { values, start = 0, whole } = column;
    if (column.moments === "dates") {
      const dates = Array.from(values, (time) => (Number.isNaN(time) ? null : new Date(time)));
      return columnFromArray(dates, KEY_TYPES[timeTypeOf(values)], { maxBatchRows: batchRows });
    }
    const type = whole ? int32() : float64();
    const batches = Array.from({ length: Math.ceil(labels.length / batchRows) }, (_, batch) => {
      const from = batch * batchRows;
      const to = Math.min((batch + 1) * batchRows, labels.length);
      const isBlank = to <= start || from >= start + values.length;
      return batchOf(type, isBlank ? blank.subarray(0, to - from) : rowsOf(column, from, to), whole);
    });
    return new Column(batches, type);
  }

  const keys = times ? Array.from(times, (time) => new Date(time)) : [...labels];
  const table = tableFromColumns([
    [key, columnFromArray(keys, KEY_TYPES[keyTypeOf(result)], { maxBatchRows: batchRows })],
    ...columns.map((column): [string, Column<unknown>] => [nameOf(column), columnOf(column)]),
  ]);
  // The pieces are views of the results, so the file is never in memory a second time.
  const pieces: Uint8Array[] = [];
  const sink = {
    write: (piece: Uint8Array) => pieces.push(piece),
    pad: (bytes: number) => pieces.push(new Uint8Array(bytes)),
    finish: () => null,
  };
  tableToIPC(table, { format: "file", sink });
  return pieces;
}
