/** Parquet through hyparquet-writer. NaN becomes null. */
import { ByteWriter, type ColumnSource, ParquetWriter } from "hyparquet-writer";
import { nameOf, type ResultColumn, type ResultTable, valueAt } from "./resultTable.js";
import { type KeyType, keyTypeOf, timeTypeOf } from "./typedKey.js";

type SchemaElement = ParquetWriter["schema"][number];

/** A row group is held in memory until it is written. */
const GROUP_VALUES = 2 ** 25;

const KEY_TYPES: Record<KeyType, Omit<SchemaElement, "name">> = {
  name: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  period: { type: "INT32" },
  day: { type: "INT32", converted_type: "DATE" },
  instant: {
    type: "INT64",
    converted_type: "TIMESTAMP_MILLIS",
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" },
  },
};

/** The rows are made when the writer asks for them, so that only one column's exist at a time. */
function sourceOf(column: ResultColumn, from: number, to: number): ColumnSource {
  return {
    name: nameOf(column),
    encoding: "PLAIN",
    get data() {
      const rows = new Array<number | Date | null>(to - from);
      for (let row = from; row < to; row++) {
        const value = valueAt(column, row);
        if (Number.isNaN(value)) rows[row - from] = null;
        else rows[row - from] = column.moments === "dates" ? new Date(value) : value;
      }
      return rows;
    },
  };
}

export function* parquetPieces(result: ResultTable): Generator<Uint8Array> {
  const { key, labels, times, columns } = result;
  const schema: SchemaElement[] = [
    { name: "root", num_children: 1 + columns.length },
    { name: key, repetition_type: "REQUIRED", ...KEY_TYPES[keyTypeOf(result)] },
    ...columns.map(
      (column): SchemaElement => ({
        name: nameOf(column),
        repetition_type: "OPTIONAL",
        ...(column.moments === "dates"
          ? KEY_TYPES[timeTypeOf(column.values)]
          : { type: column.whole ? "INT32" : "DOUBLE" }),
      }),
    ),
  ];
  const groupRows = Math.max(1, Math.min(Math.floor(GROUP_VALUES / schema.length), labels.length));
  const writer = new ByteWriter(1024 + schema.length * (8 * groupRows + 128));
  // Doubles at full precision do not compress, so trying would only cost time.
  const parquet = new ParquetWriter({ writer, schema, codec: "UNCOMPRESSED", statistics: false });
  const keys = times ? Array.from(times, (time) => new Date(time)) : labels;
  for (let from = 0; from < labels.length; from += groupRows) {
    const to = Math.min(from + groupRows, labels.length);
    const columnData = [
      { name: key, data: keys.slice(from, to) },
      ...columns.map((column) => sourceOf(column, from, to)),
    ];
    parquet.write({ columnData, rowGroupSize: groupRows, pageSize: groupRows > 2 ** 17 ? 2 ** 20 : 0 });
    yield writer.getBytes();
    writer.index = 0;
  }
  parquet.finish();
  yield writer.getBytes();
}
