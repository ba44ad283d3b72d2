import { type ColumnMetaData, type Compressors, parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";
import type { Panel } from "../../input/panel.js";
import type { Settings } from "../options.js";
import { checkLimit, decoding } from "../problems.js";
import { columnarTable } from "./columnar.js";
import { unzstd } from "./zstd.js";

/** hyparquet's own Snappy decoder checks its bounds, so that one stays. */
const CODECS: Compressors = { ...compressors, SNAPPY: undefined, ZSTD: unzstd };

/** hyparquet trusts the sizes in page headers. A damaged one would make it allocate or loop without end. */
function checkPages(file: ArrayBuffer, column: ColumnMetaData): void {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const reader = { view: new DataView(file, start, Number(column.total_compressed_size)), offset: 0 };
  const within = (value: unknown, most: bigint): boolean => typeof value === "number" && value >= 0 && value <= most;
  while (reader.offset < reader.view.byteLength - 1) {
    // The field numbers of PageHeader in Parquet's Thrift definition.
    const { field_2: unpacked, field_3: packed, field_5: data, field_7: dictionary, field_8: dataV2 } = deserializeTCompactProtocol(reader);
    const sound =
      within(packed, column.total_compressed_size) &&
      within(unpacked, column.total_uncompressed_size + 2n ** 24n) &&
      within((data ?? dictionary ?? dataV2)?.field_1, dictionary ? BigInt(unpacked) * 8n : column.num_values);
    if (!sound) throw new Error("a page header has impossible sizes");
    reader.offset += packed;
  }
}

export async function readParquet({ buffer: file }: Uint8Array<ArrayBuffer>, settings: Settings): Promise<Panel> {
  const metadata = await decoding("Parquet", () => parquetMetadata(file));
  const table = await decoding("Parquet", () => {
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data as ColumnMetaData));
    const total = (sizes: bigint[]): number => sizes.reduce((sum, size) => sum + Math.abs(Number(size)), 0);
    const opened = columnarTable(names, total(metadata.row_groups.map((group) => group.num_rows)), settings);
    checkLimit("unpackedBytes", total(chunks.map((chunk) => chunk.total_uncompressed_size)), "bytes once unpacked");
    checkLimit("values", total(chunks.map((chunk) => chunk.num_values)), "cells");
    if (total(metadata.row_groups.map((group) => group.num_rows)) !== Number(metadata.num_rows)) throw new Error("its row counts disagree");
    for (const chunk of chunks) checkPages(file, chunk);
    return { ...opened, names };
  });

  // A row group at a time, which bounds the memory that decoding takes.
  for (const group of metadata.row_groups) {
    const columns = await decoding("Parquet", async () => {
      const pieces = new Map(table.names.map((name): [string, ArrayLike<unknown>[]] => [name, []]));
      await parquetRead({
        file,
        metadata: { ...metadata, num_rows: group.num_rows, row_groups: [group] },
        compressors: CODECS,
        onChunk: ({ columnName, columnData }) => pieces.get(columnName)?.push(columnData),
      });
      return table.names.map((name) => pieces.get(name) ?? []).map((parts) => (parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part))));
    });
    table.add(columns, Number(group.num_rows));
  }
  return table.builder.finish();
}
