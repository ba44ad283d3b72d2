const utf8 = new TextDecoder();

/** A table of FlatBuffers, in which Arrow keeps its metadata. A DataView throws on any read out of bounds. */
export class FlatTable {
  readonly view: DataView;
  readonly #position: number;

  private constructor(view: DataView, pointer: number) {
    this.view = view;
    this.#position = pointer + view.getInt32(pointer, true);
  }

  static root(bytes: Uint8Array): FlatTable {
    return new FlatTable(new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength), 0);
  }

  /** The position of a field, or 0 where it is absent. */
  #field(slot: number): number {
    const { view } = this;
    const slots = this.#position - view.getInt32(this.#position, true);
    const offset = 4 + 2 * slot < view.getUint16(slots, true) ? view.getUint16(slots + 4 + 2 * slot, true) : 0;
    return offset && this.#position + offset;
  }

  /** The 64-bit integer at a position. */
  longAt(position: number): number {
    return this.view.getUint32(position, true) + 2 ** 32 * this.view.getInt32(position + 4, true);
  }

  /** An integer field of 1, 2, 4 or 8 bytes. */
  number(slot: number, bytes: number, absent = 0): number {
    const position = this.#field(slot);
    if (!position) return absent;
    if (bytes === 8) return this.longAt(position);
    if (bytes === 4) return this.view.getInt32(position, true);
    return bytes === 2 ? this.view.getInt16(position, true) : this.view.getUint8(position);
  }

  table(slot: number): FlatTable | undefined {
    const position = this.#field(slot);
    return position ? new FlatTable(this.view, position) : undefined;
  }

  /** Where the entries of a vector start, and how many there are. */
  vector(slot: number, stride: number): { start: number; length: number } {
    const position = this.#field(slot);
    if (!position) return { start: 0, length: 0 };
    const start = position + this.view.getInt32(position, true) + 4;
    const length = this.view.getUint32(start - 4, true);
    if (start + length * stride > this.view.byteLength) throw new Error("a list in its metadata is too long");
    return { start, length };
  }

  tables(slot: number): FlatTable[] {
    const { start, length } = this.vector(slot, 4);
    const tables: FlatTable[] = [];
    for (let i = 0; i < length; i++) tables.push(new FlatTable(this.view, start + 4 * i));
    return tables;
  }

  text(slot: number): string {
    const { start, length } = this.vector(slot, 1);
    return utf8.decode(new Uint8Array(this.view.buffer, this.view.byteOffset + start, length));
  }
}
