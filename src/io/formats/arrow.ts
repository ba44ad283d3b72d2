import { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import { arrowValues } from "../../input/arrow.js";
import type { Panel } from "../../input/panel.js";
import { startsWith } from "../bytes.js";
import type { Settings } from "../options.js";
import { checkLimit, decoding } from "../problems.js";
import { columnarTable } from "./columnar.js";
import { unlz4 } from "./lz4.js";
import { unzstd } from "./zstd.js";

/** flechette keeps codecs in one global registry, so ours are there only while we decode. */
function decode(bytes: Uint8Array): ReturnType<typeof tableFromIPC> {
  let unpacked = 0;
  const restore = ([[CompressionType.LZ4_FRAME, unlz4], [CompressionType.ZSTD, unzstd]] as const).map(([type, unpack]) => {
    const previous = getCompressionCodec(type);
    const counted = (packed: Uint8Array, length = 0): Uint8Array => {
      unpacked += length;
      checkLimit("unpackedBytes", unpacked, "bytes once unpacked");
      return unpack(packed, length);
    };
    setCompressionCodec(type, { decode: counted, encode: (raw) => raw });
    return () => setCompressionCodec(type, previous as never);
  });
  try {
    return tableFromIPC(bytes);
  } finally {
    for (const undo of restore) undo();
  }
}

export async function readArrow(bytes: Uint8Array, settings: Settings): Promise<Panel> {
  const { table, columns, rows } = await decoding("Arrow", () => {
    // A stream that is cut between two batches would otherwise read as a shorter table.
    const closing = startsWith(bytes, "ARROW1") ? "ARROW1" : "\xff\xff\xff\xff\0\0\0\0";
    if (!startsWith(bytes.subarray(-closing.length), closing)) throw new Error("its end marker is missing");
    const decoded = decode(bytes);
    const { fields } = decoded.schema;
    const opened = columnarTable(fields.map(({ name }) => name), decoded.numRows, settings);
    for (const { length, values, type } of decoded.children.flatMap(({ data }) => data)) {
      if (!(length >= 0 && length <= decoded.numRows) || (values && values.length < length && type.typeId === 3)) throw new Error("a column is short");
    }
    return { table: opened, columns: fields.map((_, i) => arrowValues(decoded, i)), rows: decoded.numRows };
  });
  table.add(columns, rows);
  return table.builder.finish();
}
