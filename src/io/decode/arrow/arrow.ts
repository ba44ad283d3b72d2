/** Arrow IPC files and streams, read by ranges. Only the buffers of the columns that are asked for are touched. */
import { decoding } from "../../problems.js";
import type { Context, Decoder } from "../batch.js";
import type { Ranges } from "../ranges.js";
import { type ColumnSlice, NARROW, typedDecoder } from "../typed/typedFile.js";
import { reachesOf } from "../typed/window.js";
import { ArrayReader, type Dictionaries } from "./array.js";
import { contentsOf, DICTIONARY_BATCH, type IpcMessage, RECORD_BATCH } from "./messages.js";
import { RecordBatch } from "./recordBatch.js";
import { type ArrowField, fieldsOf } from "./schema.js";

/** The field of each dictionary's values, by its id. */
function dictionaryFields(fields: ArrowField[]): [number, ArrowField][] {
  return fields.flatMap(({ dictionary, children }) =>
    dictionary
      ? [[dictionary.id, dictionary.values], ...dictionaryFields([dictionary.values])]
      : dictionaryFields(children),
  );
}

function addDictionary(message: IpcMessage, fields: Map<number, ArrowField>, dictionaries: Dictionaries): void {
  const { header } = message;
  const id = header.number(0, 8);
  const table = header.table(1);
  const isDelta = header.number(2, 1) === 1;
  const field = fields.get(id);
  if (!field || !table) throw new Error("a dictionary belongs to no column");
  const arrays = (isDelta && dictionaries.get(id)) || [];
  arrays.push(new RecordBatch(table, message, [field]).arrays[0]);
  dictionaries.set(id, arrays);
}

export function openArrow(file: Ranges, { heap, settings }: Context): Promise<Decoder> {
  return decoding("Arrow", async () => {
    let hasWarned = false;
    const { schema, version, messages } = await contentsOf(file, () => {
      if (hasWarned) return;
      hasWarned = true;
      settings.warn(
        "SKIPPED_LINES",
        "The Arrow stream has no end marker. If it was cut off, its last rows are missing.",
      );
    });
    const columns = fieldsOf(schema, version);
    const valueFields = new Map(dictionaryFields(columns));

    async function* slices(
      wanted: number[],
      mostRows: number,
      isWanted: (start: number) => boolean,
    ): AsyncGenerator<ColumnSlice> {
      const dictionaries: Dictionaries = new Map();
      const isNarrow = wanted.length <= NARROW;
      const readers = (isNarrow ? wanted : [0]).map((_, i) => new ArrayReader(heap, file, `column ${i}`, dictionaries));
      let firstBody: number | undefined;
      for await (const message of messages()) {
        if (message.type === DICTIONARY_BATCH) {
          addDictionary(message, valueFields, dictionaries);
          continue;
        }
        if (message.type !== RECORD_BATCH) throw new Error("a message has an unknown type");
        firstBody ??= message.body;
        if (!isWanted(Math.max(message.body - firstBody, 0) / file.size)) continue;
        const batch = new RecordBatch(message.header, message, columns);
        const arrays = wanted.map((column) => batch.arrays[column]);
        const spans = batch.rows <= mostRows ? arrays.map((array) => batch.spanOf(array)) : [];
        const reaches = isNarrow ? [] : reachesOf(spans);
        for (let from = 0; from < batch.rows; from += mostRows) {
          const rows = Math.min(mostRows, batch.rows - from);
          const decode: ColumnSlice["decode"] = async (i, into) => {
            const reader = readers[isNarrow ? i : 0];
            const { start = 0, end = 0 } = spans[i] ?? {};
            if (end > start && !reader.buffers.whole.holds(start, end - start))
              await reader.buffers.whole.load(start, end - start, reaches[i]);
            await reader.read(arrays[i], from, rows, into);
          };
          yield { rows, decode };
        }
      }
    }

    async function countRows(): Promise<number> {
      let rows = 0;
      for await (const { type, header } of messages()) if (type === RECORD_BATCH) rows += header.number(0, 8);
      return rows;
    }
    return typedDecoder({ format: "Arrow", columns, slices, countRows }, heap);
  });
}
