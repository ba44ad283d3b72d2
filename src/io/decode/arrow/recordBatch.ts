/** Where each array of a record batch lies. Slots are those of Arrow's Message.fbs. */
import { type Codec, lz4Frame, zstd } from "../typed/codecs.js";
import type { FlatTable } from "./flatBuffer.js";
import type { IpcMessage } from "./messages.js";
import type { ArrowField } from "./schema.js";

/** One field's part of a batch. */
export interface ArrowArray {
  field: ArrowField;
  batch: RecordBatch;
  length: number;
  nulls: number;
  /** The numbers of its buffers in the batch. */
  firstBuffer: number;
  buffers: number;
  children: ArrowArray[];
}

export class RecordBatch {
  readonly rows: number;
  readonly codec: Codec | undefined;
  readonly arrays: ArrowArray[];
  readonly #table: FlatTable;
  readonly #message: IpcMessage;
  readonly #buffers: number;

  constructor(table: FlatTable, message: IpcMessage, fields: ArrowField[]) {
    const nodes = table.vector(1, 16);
    const buffers = table.vector(2, 16);
    const viewCounts = table.vector(4, 8);
    const compression = table.table(3);
    this.rows = table.number(0, 8);
    this.codec = compression && (compression.number(0, 1) === 0 ? lz4Frame : zstd);
    this.#table = table;
    this.#message = message;
    this.#buffers = buffers.start;

    // A batch lists the arrays of all fields depth first.
    let node = 0;
    let buffer = 0;
    let view = 0;
    const arrayOf = (field: ArrowField): ArrowArray => {
      const position = nodes.start + 16 * node++;
      const further =
        field.storage === "views" && view < viewCounts.length ? table.longAt(viewCounts.start + 8 * view++) : 0;
      const firstBuffer = buffer;
      buffer += field.buffers + Math.abs(further);
      if (node > nodes.length || buffer > buffers.length) throw new Error("a batch does not fit its schema");
      return {
        field,
        batch: this,
        length: table.longAt(position),
        nulls: table.longAt(position + 8),
        firstBuffer,
        buffers: buffer - firstBuffer,
        children: field.children.length > 0 ? field.children.map(arrayOf) : [],
      };
    };
    this.arrays = fields.map(arrayOf);
    if (this.rows < 0 || this.arrays.some(({ length }) => length !== this.rows))
      throw new Error("its columns differ in length");
  }

  /** A buffer's offset in the file. */
  startOf(buffer: number): number {
    return this.#message.body + this.#table.longAt(this.#buffers + 16 * buffer);
  }

  /** A buffer's bytes as they are stored. */
  sizeOf(buffer: number): number {
    const start = this.startOf(buffer);
    const size = this.#table.longAt(this.#buffers + 16 * buffer + 8);
    const isInside = start >= this.#message.body && size >= 0 && start + size <= this.#message.end;
    if (size !== 0 && !isInside) throw new Error("a buffer lies outside its batch");
    return size;
  }

  /** The part of the file that an array's own buffers take. */
  spanOf({ firstBuffer, buffers }: ArrowArray): { start: number; end: number } {
    let start = Infinity;
    let end = 0;
    for (let buffer = firstBuffer; buffer < firstBuffer + buffers; buffer++) {
      const size = this.sizeOf(buffer);
      if (size > 0) start = Math.min(start, this.startOf(buffer));
      if (size > 0) end = Math.max(end, this.startOf(buffer) + size);
    }
    return { start: Math.min(start, end), end };
  }
}
