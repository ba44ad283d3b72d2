/** The messages of an Arrow file or stream. Slots are those of Arrow's Message.fbs and File.fbs. */
import { startsWith } from "../chunks.js";
import { checkRange, type Ranges, rangeOf } from "../ranges.js";
import { FlatTable } from "./flatBuffer.js";

export const SCHEMA = 1;
export const DICTIONARY_BATCH = 2;
export const RECORD_BATCH = 3;

export interface IpcMessage {
  type: number;
  version: number;
  header: FlatTable;
  /** The offsets of its body in the file. */
  body: number;
  end: number;
}

export interface ArrowContents {
  schema: FlatTable;
  version: number;
  /** Each dictionary comes before the batches that use it. */
  messages(): AsyncGenerator<IpcMessage>;
}

/** The message at an offset, or for an end marker, the offset after it. */
async function readMessage(file: Ranges, offset: number): Promise<IpcMessage | number> {
  const prefix = new DataView((await rangeOf(file, offset, Math.min(8, file.size - offset))).buffer);
  // The marker of −1 in front of the length came with version 0.15.
  const start = offset + (prefix.getInt32(0, true) === -1 ? 8 : 4);
  const length = prefix.getInt32(start - offset - 4, true);
  if (length === 0) return start;
  const message = FlatTable.root(await rangeOf(file, start, length));
  const header = message.table(2);
  const body = start + length;
  const bodyLength = message.number(3, 8);
  if (!header) throw new Error("a message is empty");
  checkRange(file, body, bodyLength);
  return { type: message.number(1, 1), version: message.number(0, 2), header, body, end: body + bodyLength };
}

async function streamContents(file: Ranges, onOpenEnd: () => void): Promise<ArrowContents> {
  const first = await readMessage(file, 0);
  if (typeof first === "number" || first.type !== SCHEMA) throw new Error("it has no schema");
  const { header: schema, version, end } = first;

  async function* messages(): AsyncGenerator<IpcMessage> {
    for (let offset = end; offset < file.size; ) {
      const message = await readMessage(file, offset);
      if (message === file.size) return;
      if (typeof message === "number") throw new Error("it goes on after its end marker");
      yield message;
      offset = message.end;
    }
    onOpenEnd();
  }
  return { schema, version, messages };
}

async function fileContents(file: Ranges): Promise<ArrowContents> {
  const tail = await rangeOf(file, file.size - 10, 10);
  if (!startsWith(tail.subarray(4), "ARROW1")) throw new Error("its end marker is missing");
  const length = new DataView(tail.buffer).getInt32(0, true);
  const footer = FlatTable.root(await rangeOf(file, file.size - 10 - length, length));
  const schema = footer.table(1);
  if (!schema) throw new Error("it has no schema");

  async function* messages(): AsyncGenerator<IpcMessage> {
    for (const { start, length: blocks } of [footer.vector(2, 24), footer.vector(3, 24)]) {
      for (let block = 0; block < blocks; block++) {
        const message = await readMessage(file, footer.longAt(start + 24 * block));
        if (typeof message === "number") throw new Error("a batch is missing");
        yield message;
      }
    }
  }
  return { schema, version: footer.number(0, 2), messages };
}

/** `onOpenEnd` hears of a stream that stops without its end marker. */
export async function contentsOf(file: Ranges, onOpenEnd: () => void): Promise<ArrowContents> {
  return startsWith(await rangeOf(file, 0, Math.min(6, file.size)), "ARROW1")
    ? fileContents(file)
    : streamContents(file, onOpenEnd);
}
