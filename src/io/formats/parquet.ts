import {
  type ColumnMetaData,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type RowGroup,
} from "hyparquet";
import type { Panel } from "../../data/panel.js";
import type { Settings } from "../options.js";
import { checkLimit, decoding } from "../problems.js";
import { ColumnFeeder } from "./columnar.js";
import { CODECS, checkPages } from "./parquetPages.js";

/** The columns of one row group. A nested column is not decoded, and reads as text. */
async function readGroup(file: ArrayBuffer, metadata: FileMetaData, group: RowGroup): Promise<ArrayLike<unknown>[]> {
  const fields = parquetSchema(metadata).children;
  const flat = new Map(
    fields
      .filter(({ element, children }) => children.length === 0 && element.repetition_type !== "REPEATED")
      .map(({ element }) => [element.name, element]),
  );
  if (new Set(fields.map(({ element }) => element.name)).size < fields.length)
    throw new Error("two columns have the same name");
  const chunks = group.columns.filter(({ meta_data: column }) => flat.has(column?.path_in_schema[0] ?? ""));
  for (const column of chunks.map(({ meta_data }) => meta_data as ColumnMetaData)) {
    if (column.num_values !== group.num_rows) throw new Error("its row counts disagree");
    checkPages(file, column, flat.get(column.path_in_schema[0])?.repetition_type !== "REQUIRED");
  }

  const pieces = new Map([...flat.keys()].map((name): [string, ArrayLike<unknown>[]] => [name, []]));
  await parquetRead({
    file,
    metadata: { ...metadata, num_rows: group.num_rows, row_groups: [{ ...group, columns: chunks }] },
    compressors: CODECS,
    onChunk: ({ columnName, columnData }) => pieces.get(columnName)?.push(columnData),
  });
  return fields.map(({ element }) => {
    const parts = pieces.get(element.name) ?? [new Array(Number(group.num_rows)).fill({})];
    return parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part));
  });
}

export async function readParquet({ buffer: file }: Uint8Array<ArrayBuffer>, settings: Settings): Promise<Panel> {
  const { metadata, table } = await decoding("Parquet", () => {
    const found = parquetMetadata(file);
    const total = (sizes: (bigint | undefined)[]): number =>
      sizes.reduce((sum, size) => sum + Math.abs(Number(size)), 0);
    const rows = total(found.row_groups.map((group) => group.num_rows));
    if (rows !== Number(found.num_rows)) throw new Error("its row counts disagree");
    const unpacked = total(
      found.row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data?.total_uncompressed_size)),
    );
    checkLimit("unpackedBytes", unpacked, "bytes once unpacked");
    const names = parquetSchema(found).children.map(({ element }) => element.name);
    return { metadata: found, table: new ColumnFeeder(names.length, rows, settings, names) };
  });
  // A row group at a time, which bounds the memory that decoding takes.
  for (const group of metadata.row_groups) {
    table.add(await decoding("Parquet", () => readGroup(file, metadata, group)), Number(group.num_rows));
  }
  return table.builder.finish();
}
