/**
 * flechette trusts the lengths in Arrow's FlatBuffers metadata, so a damaged one can make it loop for minutes or run
 * out of memory. This walks that metadata first. A DataView throws on any read out of bounds.
 */
import { startsWith } from "../bytes.js";
import { checkLimit } from "../problems.js";

const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3];
const UNION = 14;

/** Slots are numbered as in Arrow's Message.fbs, Schema.fbs and File.fbs. */
class FlatBuffer {
  readonly view: DataView;
  /** Sound metadata spends at least four bytes on each entry, so more entries than bytes means a cycle. */
  #budget: number;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.#budget = bytes.length;
  }

  follow(pointer: number): number {
    return pointer + this.view.getInt32(pointer, true);
  }

  /** The position of a table's field, or 0 where it is absent. */
  field(table: number, slot: number): number {
    const vtable = table - this.view.getInt32(table, true);
    const offset =
      4 + 2 * slot < this.view.getInt16(vtable, true) ? this.view.getInt16(vtable + 4 + 2 * slot, true) : 0;
    return offset && table + offset;
  }

  long(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }

  /** The positions of a vector's entries. */
  vector(table: number, slot: number, stride = 4): number[] {
    const pointer = this.field(table, slot);
    if (!pointer) return [];
    const start = this.follow(pointer);
    const length = this.view.getUint32(start, true);
    this.#budget -= length;
    if (this.#budget < 0 || start + 4 + length * stride > this.view.byteLength)
      throw new Error("a list in its metadata is too long");
    return Array.from({ length }, (_, i) => start + 4 + i * stride);
  }

  checkFields(table: number, slot: number): void {
    for (const field of this.vector(table, slot).map((entry) => this.follow(entry))) {
      if (this.field(field, 2) && this.view.getUint8(this.field(field, 2)) === UNION)
        this.vector(this.follow(this.field(field, 3)), 1);
      this.vector(field, 6);
      this.checkFields(field, 5);
    }
  }

  checkSchema(schema: number): void {
    this.checkFields(schema, 1);
    this.vector(schema, 2);
  }

  checkBatch(batch: number, bodyLength: number): void {
    const rows = this.field(batch, 0) && this.long(this.field(batch, 0));
    const compressed = this.field(batch, 3) !== 0;
    checkLimit("rows", rows, "rows");
    const lengths = this.vector(batch, 1, 16).map((node) => this.long(node));
    // Each value takes a bit at the least, and no real compression gains a hundred thousand times.
    if (lengths.some((length) => length > bodyLength * (compressed ? 1e5 : 8)) || (lengths[0] ?? rows) !== rows) {
      throw new Error("a column has an impossible length");
    }
    for (const region of this.vector(batch, 2, 16)) {
      if (this.long(region) + this.long(region + 8) > bodyLength) throw new Error("a buffer lies outside its batch");
    }
    for (const count of this.vector(batch, 4, 8))
      if (this.long(count) > this.view.byteLength) throw new Error("a column has too many buffers");
  }
}

/** Returns where the next message starts, or 0 at the end marker. */
function checkMessage(bytes: Uint8Array, start: number): number {
  const whole = new FlatBuffer(bytes);
  const length = whole.view.getUint32(start + 4, true);
  if (whole.view.getInt32(start, true) !== -1) throw new Error("a message has no marker");
  if (length === 0) return 0;
  const head = new FlatBuffer(bytes.subarray(start + 8, start + 8 + length));
  const message = head.follow(0);
  const type = head.view.getUint8(head.field(message, 1));
  const header = head.follow(head.field(message, 2));
  const bodyLength = head.field(message, 3) && head.long(head.field(message, 3));
  if (start + 8 + length + bodyLength > bytes.length) throw new Error("a message runs past the end");
  head.vector(message, 4);
  if (type === SCHEMA) head.checkSchema(header);
  else if (type === RECORD_BATCH) head.checkBatch(header, bodyLength);
  else if (type === DICTIONARY_BATCH) head.checkBatch(head.follow(head.field(header, 1)), bodyLength);
  else throw new Error("a message has an unknown type");
  return start + 8 + length + bodyLength;
}

export function checkMetadata(bytes: Uint8Array): void {
  const isFile = startsWith(bytes, "ARROW1");
  // A stream that is cut between two batches would otherwise read as a shorter table.
  const closing = isFile ? "ARROW1" : "\xff\xff\xff\xff\0\0\0\0";
  if (!startsWith(bytes.subarray(-closing.length), closing)) throw new Error("its end marker is missing");
  if (!isFile) {
    let last = 0;
    for (let next = checkMessage(bytes, 0); next > 0; next = checkMessage(bytes, next)) last = next;
    if (last + closing.length !== bytes.length) throw new Error("something follows its end marker");
    return;
  }
  const file = new FlatBuffer(bytes);
  const footer = file.follow(bytes.length - 10 - file.view.getUint32(bytes.length - 10, true));
  file.checkSchema(file.follow(file.field(footer, 1)));
  file.vector(footer, 4);
  for (const block of [...file.vector(footer, 2, 24), ...file.vector(footer, 3, 24)])
    checkMessage(bytes, file.long(block));
}
