/** Parquet, read by ranges. hyparquet reads the footer, and the kernel decodes the pages. */
import type { FileMetaData, RowGroup } from "hyparquet";
import { parquetMetadata } from "hyparquet/src/metadata.js";
import { checkLimit, decoding, encrypted } from "../../problems.js";
import type { Context, Decoder } from "../batch.js";
import { startsWith } from "../chunks.js";
import { type Ranges, rangeOf } from "../ranges.js";
import { NARROW, type Slice, typedDecoder } from "../typed/typedFile.js";
import { OPAQUE } from "../typed/valueTypes.js";
import { reachesOf } from "../typed/window.js";
import { ColumnReader } from "./column.js";
import { type Chunk, unsupported } from "./pages.js";
import { columnsOf, type ParquetColumn } from "./schema.js";

async function readFooter(file: Ranges): Promise<FileMetaData> {
  const tail = await rangeOf(file, file.size - 8, 8);
  if (!startsWith(tail.subarray(4), "PAR1")) throw new Error("its end marker is missing");
  const length = new DataView(tail.buffer).getUint32(0, true) + 8;
  const metadata = parquetMetadata((await rangeOf(file, file.size - length, length)).buffer, { geoparquet: false });
  const rows = metadata.row_groups.reduce((sum, { num_rows }) => sum + Math.abs(Number(num_rows)), 0);
  // Early versions of parquet-rs left the file's own count at 0.
  if (rows !== (Number(metadata.num_rows) || rows)) throw new Error("its row counts disagree");
  checkLimit("rows", rows, "rows");
  return metadata;
}

function chunkOf(group: RowGroup, { type, element, leaf, name }: ParquetColumn): Chunk {
  const rows = Number(group.num_rows);
  if (type === OPAQUE) return { start: 0, end: 0, reach: 0, rows, codec: "UNCOMPRESSED", isOptional: false };
  const { meta_data: stored, crypto_metadata: key, file_path: path } = group.columns[leaf];
  if (key) throw encrypted("Parquet");
  if (path) throw unsupported("only points to data in other files");
  if (!stored || stored.type !== element.type || stored.path_in_schema[0] !== name)
    throw new Error("its schema is inconsistent");
  if (stored.num_values !== group.num_rows || rows < 0) throw new Error("its row counts disagree");
  const data = Number(stored.data_page_offset);
  const start = Math.min(Number(stored.dictionary_page_offset) || data, data || Infinity);
  const end = start + Number(stored.total_compressed_size);
  return { start, end, reach: end, rows, codec: stored.codec, isOptional: element.repetition_type !== "REQUIRED" };
}

export function openParquet(file: Ranges, { heap }: Context): Promise<Decoder> {
  return decoding("Parquet", async () => {
    const metadata = await readFooter(file);
    const columns = columnsOf(metadata);

    function* slices(wanted: number[], mostRows: number): Generator<Slice> {
      const isNarrow = wanted.length <= NARROW;
      const readers = (isNarrow ? wanted : [0]).map((_, i) => new ColumnReader(heap, file, `column ${i}`));
      for (const group of metadata.row_groups.filter(({ num_rows }) => num_rows !== 0n)) {
        const chunks = wanted.map((column) => chunkOf(group, columns[column]));
        if (!isNarrow) for (const [i, reach] of reachesOf(chunks).entries()) chunks[i].reach = reach;
        for (let from = 0; from < Number(group.num_rows); from += mostRows) {
          const rows = Math.min(mostRows, Number(group.num_rows) - from);
          yield {
            rows,
            decode: (i, into) => readers[isNarrow ? i : 0].read(columns[wanted[i]], chunks[i], from, rows, into),
          };
        }
      }
    }
    return typedDecoder({ format: "Parquet", columns, slices }, heap);
  });
}
