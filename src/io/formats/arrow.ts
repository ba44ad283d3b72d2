import { CompressionType, getCompressionCodec, setCompressionCodec, Type, tableFromIPC } from "@uwdata/flechette";
import { arrowValues } from "../../data/arrow.js";
import type { Panel } from "../../data/panel.js";
import type { Settings } from "../options.js";
import { checkLimit, decoding } from "../problems.js";
import { checkMetadata } from "./arrowMetadata.js";
import { ColumnFeeder } from "./columnar.js";
import { unlz4 } from "./lz4.js";
import { unzstd } from "./zstd.js";

/** flechette keeps codecs in one global registry, so ours are there only while we decode. */
function decode(bytes: Uint8Array): ReturnType<typeof tableFromIPC> {
  let unpacked = 0;
  const restore = (
    [
      [CompressionType.LZ4_FRAME, unlz4],
      [CompressionType.ZSTD, unzstd],
    ] as const
  ).map(([type, unpack]) => {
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
    checkMetadata(bytes);
    const decoded = decode(bytes);
    const { fields } = decoded.schema;
    const opened = new ColumnFeeder(
      fields.length,
      decoded.numRows,
      settings,
      fields.map(({ name }) => name),
    );
    if (decoded.children.some(({ length }) => length !== decoded.numRows))
      throw new Error("its columns differ in length");
    for (const { length, values } of decoded.children.flatMap(({ data, type }) =>
      type.typeId === Type.Float ? data : [],
    )) {
      if (values.length < length) throw new Error("a column is short");
    }
    // Nested columns are not decoded, and read as text.
    const values = (i: number): ArrayLike<unknown> =>
      "children" in fields[i].type ? new Array(decoded.numRows).fill({}) : arrowValues(decoded, i);
    return { table: opened, columns: fields.map((_, i) => values(i)), rows: decoded.numRows };
  });
  table.add(columns, rows);
  return table.builder.finish();
}
