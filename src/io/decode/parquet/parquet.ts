/** Parquet, read by ranges. Only the chunks of the columns that are asked for are touched. */

import { sumOf } from "../../../lists.js";
import { checkLimit, decoding, encrypted } from "../../problems.js";
import type { Context, Decoder } from "../batch.js";
import { startsWith } from "../chunks.js";
import { type Ranges, rangeOf } from "../ranges.js";
import { type ColumnSlice, NARROW, typedDecoder } from "../typed/typedFile.js";
import { OPAQUE } from "../typed/valueTypes.js";
import { reachesOf } from "../typed/window.js";
import { ColumnReader } from "./column.js";
import { CODEC_NAMES, FOOTER, type Footer, REQUIRED, type RowGroup } from "./metadata.js";
import { type Chunk, unsupported } from "./pages.js";
import { columnsOf, type ParquetColumn } from "./schema.js";
import { ThriftReader } from "./thrift.js";

const rowsIn = ({ groups }: Footer): number => sumOf(groups, ({ rows }) => Math.abs(rows));

async function readFooter(file: Ranges): Promise<Footer> {
  const tail = await rangeOf(file, file.size - 8, 8);
  if (!startsWith(tail.subarray(4), "PAR1")) throw new Error("its end marker is missing");
  const length = new DataView(tail.buffer).getUint32(0, true);
  const footer = new ThriftReader(await rangeOf(file, file.size - 8 - length, length), 0, length).struct<Footer>(
    FOOTER,
  );
  const rows = rowsIn(footer);
  // Early versions of parquet-rs left the file's own count at 0.
  if (rows !== (footer.rows || rows)) throw new Error("its row counts disagree");
  checkLimit("rows", rows, "rows");
  return footer;
}

function chunkOf({ rows, chunks }: RowGroup, { type, element, leaf }: ParquetColumn): Chunk {
  if (type === OPAQUE) return { start: 0, end: 0, reach: 0, rows, codec: "UNCOMPRESSED", isOptional: false };
  const { details, encryption, path } = chunks[leaf];
  if (encryption) throw encrypted("Parquet");
  if (path) throw unsupported("only points to data in other files");
  if (!details || details.type !== element.type) throw new Error("its schema is inconsistent");
  if (details.values !== rows || rows < 0) throw new Error("its row counts disagree");
  const start = Math.min(details.dictionary || Infinity, details.data || Infinity);
  const end = start + details.size;
  const codec = CODEC_NAMES[details.codec] ?? "an unknown codec";
  return { start, end, reach: end, rows, codec, isOptional: element.repetition !== REQUIRED };
}

export function openParquet(file: Ranges, { heap }: Context): Promise<Decoder> {
  return decoding("Parquet", async () => {
    const footer = await readFooter(file);
    const columns = columnsOf(footer);
    const total = rowsIn(footer);

    function* slices(wanted: number[], mostRows: number, isWanted: (start: number) => boolean): Generator<ColumnSlice> {
      const isNarrow = wanted.length <= NARROW;
      const readers = (isNarrow ? wanted : [0]).map((_, i) => new ColumnReader(heap, file, `column ${i}`));
      let before = 0;
      for (const group of footer.groups.filter(({ rows }) => rows !== 0)) {
        before += Math.abs(group.rows);
        if (!isWanted((before - Math.abs(group.rows)) / total)) continue;
        const chunks = wanted.map((column) => chunkOf(group, columns[column]));
        if (!isNarrow) for (const [i, reach] of reachesOf(chunks).entries()) chunks[i].reach = reach;
        for (let from = 0; from < group.rows; from += mostRows) {
          const rows = Math.min(mostRows, group.rows - from);
          yield {
            rows,
            decode: (i, into) => readers[isNarrow ? i : 0].read(columns[wanted[i]], chunks[i], from, rows, into),
          };
        }
      }
    }
    return typedDecoder({ format: "Parquet", columns, slices, countRows: () => total, decodesInAnyOrder: true }, heap);
  });
}
