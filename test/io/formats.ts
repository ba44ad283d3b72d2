/** Writes one table in each binary format, with libraries other than the ones that read it where there is a choice. */
import { brotliCompressSync } from "node:zlib";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import { parquetWriteBuffer } from "hyparquet-writer";
import { compress } from "lz4js";
import writeXlsx from "write-excel-file/node";

/** A Zstandard frame of one stored block. Real compression is covered by a fixture. */
function zstdFrame(bytes) {
  const header = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0xa0, 0, 0, 0, 0, 0, 0, 0]);
  header.writeUInt32LE(bytes.length, 5);
  header.writeUIntLE((bytes.length << 3) | 1, 9, 3);
  return Buffer.concat([header, bytes]);
}

const parquet = (options) => (columns) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({
        name,
        data,
        type: typeof data.find((x) => x !== null) === "number" ? "DOUBLE" : undefined,
      })),
      ...options,
    }),
  );

function lz4Arrow(columns) {
  const codec = flechette.CompressionType.LZ4_FRAME;
  flechette.setCompressionCodec(codec, { encode: (bytes) => Uint8Array.from(compress(bytes)) });
  const bytes = flechette.tableToIPC(flechette.tableFromArrays(columns, { maxBatchRows: 2000 }), {
    format: "file",
    codec,
  });
  flechette.setCompressionCodec(codec, null);
  return bytes;
}

export const sheetOf = (rows) =>
  rows.map((row) => row.map((value) => (value instanceof Date ? { value, format: "yyyy-mm-dd" } : value)));

export const workbook = (sheets) =>
  writeXlsx(Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: sheetOf(rows) }))).toBuffer();

export const WRITERS = {
  "Parquet, Snappy": parquet({}),
  "Parquet, Zstandard": parquet({ codec: "ZSTD", compressors: { ZSTD: zstdFrame }, rowGroupSize: 500 }),
  "Parquet, Brotli": parquet({ codec: "BROTLI", compressors: { BROTLI: brotliCompressSync } }),
  "Arrow file": (columns) => arrow.tableToIPC(arrow.tableFromArrays(columns), "file"),
  "Arrow stream": (columns) => arrow.tableToIPC(arrow.tableFromArrays(columns), "stream"),
  "Arrow, LZ4": lz4Arrow,
  xlsx: (columns) => {
    const values = Object.values(columns);
    return workbook({
      Returns: [Object.keys(columns), ...values[0].map((_, row) => values.map((column) => column[row]))],
    });
  },
};
