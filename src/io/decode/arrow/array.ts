/** Decodes slices of Arrow arrays. */
import { NULL_CODE } from "../../../kernel/constants.js";
import type { Dictionary, Heap } from "../../../kernel/read.js";
import type { Ranges } from "../ranges.js";
import { bytesPerRow, convert, type Destination, gather } from "../typed/valueTypes.js";
import { BufferReader } from "./buffers.js";
import type { ArrowArray } from "./recordBatch.js";
import type { Storage } from "./schema.js";

/** The arrays that make up each dictionary, by its id. A list grows with each delta, and is replaced as a whole. */
export type Dictionaries = Map<number, ArrowArray[]>;

/** The rows to decode. `validity` is the address of their bits, or 0 where none is null. */
interface Rows {
  array: ArrowArray;
  from: number;
  count: number;
  validity: number;
}

/** Arrays that were decoded whole, one after another. */
interface Decoded {
  source: unknown;
  dictionary: Dictionary | undefined;
  arrays: number;
  size: number;
  address: number;
}

function rowsAt(heap: Heap, { address, dictionary }: Destination, count: number): Int32Array | Float64Array {
  return dictionary ? heap.intsAt(address, count) : heap.doublesAt(address, count);
}

export class ArrayReader {
  readonly buffers: BufferReader;
  readonly #heap: Heap;
  readonly #file: Ranges;
  readonly #name: string;
  readonly #dictionaries: Dictionaries;
  readonly #inner = new Map<string, { reader: ArrayReader; decoded?: Decoded }>();

  readonly #decoders: Record<Storage, (rows: Rows, into: Destination) => Promise<void> | void> = {
    nulls: ({ count }, into) => void rowsAt(this.#heap, into, count).fill(into.dictionary ? NULL_CODE : Number.NaN),
    fixed: (rows, into) => this.#fixed(rows, into),
    offsets: (rows, into) => this.#offsets(rows, into, 4),
    "long offsets": (rows, into) => this.#offsets(rows, into, 8),
    views: (rows, into) => this.#views(rows, into),
    indices: (rows, into) => this.#indices(rows, into),
    runs: (rows, into) => this.#runs(rows, into),
    nested: () => {
      throw new Error("a column has an impossible type");
    },
  };

  constructor(heap: Heap, file: Ranges, name: string, dictionaries: Dictionaries) {
    this.buffers = new BufferReader(heap, file, name);
    this.#heap = heap;
    this.#file = file;
    this.#name = name;
    this.#dictionaries = dictionaries;
  }

  /** Decodes `count` rows from `from`, which must be a multiple of 8. */
  async read(array: ArrowArray, from: number, count: number, into: Destination): Promise<void> {
    if (count === 0) return;
    const { kernel } = this.#heap;
    const hasNulls = array.nulls !== 0 && array.buffers > 0;
    const validity = hasNulls ? await this.buffers.range(array, 0, from / 8, Math.ceil(count / 8)) : 0;
    await this.#decoders[array.field.storage]({ array, from, count, validity }, into);
    if (hasNulls) (into.dictionary ? kernel.maskCodes : kernel.maskNumbers)(into.address, validity, count);
  }

  async #fixed({ array, from, count }: Rows, into: Destination): Promise<void> {
    const { type } = array.field;
    const values = await this.buffers.range(array, 1, from * type.width, count * type.width);
    convert(this.#heap, type, values, values + count * type.width, count, into);
  }

  async #offsets({ array, from, count }: Rows, { address, dictionary }: Destination, width: number): Promise<void> {
    const heap = this.#heap;
    const offsets = await this.buffers.range(array, 1, from * width, (count + 1) * width);
    const offsetAt = (i: number): number =>
      width === 4 ? heap.int(offsets, i) : Number(heap.view.getBigInt64(offsets + 8 * i, true));
    const size = offsetAt(count) - offsetAt(0);
    const data = await this.buffers.range(array, 2, offsetAt(0), size);
    if (!dictionary || !heap.kernel.internOffsets(dictionary.address, offsets, width, data, size, count, address)) {
      throw new Error("a text lies outside its buffer");
    }
  }

  async #views({ array, from, count, validity }: Rows, { address, dictionary }: Destination): Promise<void> {
    const heap = this.#heap;
    const views = await this.buffers.range(array, 1, 16 * from, 16 * count);
    const places: number[] = [];
    for (let part = 2; part < array.buffers; part++) {
      const held = await this.buffers.all(array, part);
      places.push(held.address, held.size);
    }
    const buffers = heap.put("view buffers", Uint32Array.from(places));
    if (
      !dictionary ||
      !heap.kernel.internViews(dictionary.address, views, validity, buffers, places.length / 2, count, address)
    ) {
      throw new Error("a text lies outside its buffer");
    }
  }

  /** Decodes whole arrays into one, and keeps that for as long as `source` stays the same. */
  async #decodeAll(role: string, source: unknown, arrays: ArrowArray[], dictionary?: Dictionary): Promise<Decoded> {
    const name = `${this.#name} ${role}`;
    const inner = this.#inner.get(role) ?? {
      reader: new ArrayReader(this.#heap, this.#file, name, this.#dictionaries),
    };
    this.#inner.set(role, inner);
    if (!inner.decoded || inner.decoded.source !== source || inner.decoded.dictionary !== dictionary) {
      inner.decoded = { source, dictionary, arrays: 0, size: 0, address: this.#heap.region(name).reserve(0) };
    }
    const { decoded } = inner;
    const width = bytesPerRow(decoded);
    for (const array of arrays.slice(decoded.arrays)) {
      decoded.address = this.#heap.region(name).reserve(width * (decoded.size + array.length), width * decoded.size);
      await inner.reader.read(array, 0, array.length, { address: decoded.address + width * decoded.size, dictionary });
      decoded.size += array.length;
      decoded.arrays++;
    }
    return decoded;
  }

  async #indices({ array, from, count, validity }: Rows, into: Destination): Promise<void> {
    const heap = this.#heap;
    const { id, width } = array.field.dictionary as { id: number; width: number };
    // A column of nothing but nulls may come before its dictionary.
    const arrays = this.#dictionaries.get(id) ?? [];
    const table = await this.#decodeAll("dictionary", arrays, arrays, into.dictionary);
    const stored = await this.buffers.range(array, 1, from * width, count * width);
    const indices = heap.region("indices").reserve(4 * count);
    heap.kernel.toIndices(width, stored, count, indices);
    if (validity !== 0) heap.kernel.maskCodes(indices, validity, count);
    gather(heap, indices, count, table.address, table.size, into);
  }

  async #runs({ array, from, count }: Rows, into: Destination): Promise<void> {
    const heap = this.#heap;
    const runEnds = await this.#decodeAll("run ends", array, [array.children[0]]);
    const runValues = await this.#decodeAll("run values", array, [array.children[1]], into.dictionary);
    const ends = rowsAt(heap, runEnds, runEnds.size);
    const values = rowsAt(heap, runValues, runValues.size);
    const rows = rowsAt(heap, into, count);
    let row = 0;
    for (let run = 0; row < count && run < Math.min(ends.length, values.length); run++) {
      const end = Math.max(row, ends[run] - from);
      rows.fill(values[run], row, end);
      row = end;
    }
    if (!(row >= count)) throw new Error("a column has fewer values than it claims");
  }
}
