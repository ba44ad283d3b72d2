/** The decoder for a format that stores typed columns. The format itself only has to decode slices of them. */
import { CELL_EMPTY, CELL_OTHER, NULL_CODE } from "../../../kernel/constants.js";
import type { Dictionary, Heap } from "../../../kernel/read.js";
import { tidy } from "../../cells/numbers.js";
import { checkLimit, damaged, decoding } from "../../problems.js";
import type { Batch, Cells, Codes, Decoder, Selection, Share } from "../batch.js";
import { type Cell, type Row, rowOf } from "../row.js";
import { type Destination, NESTED, OPAQUE, type ValueType } from "./valueTypes.js";

export interface TypedColumn {
  name: string;
  type: ValueType;
}

/** Some consecutive rows. */
export interface ColumnSlice {
  rows: number;
  /** Decodes column number `position` of those that were asked for. */
  decode(position: number, into: Destination): Promise<void> | void;
}

export interface TypedFile extends Pick<Decoder, "decodesInAnyOrder"> {
  format: string;
  columns: TypedColumn[];
  countRows(): Promise<number> | number;
  /** Slices of up to `mostRows`, a multiple of 8. They are decoded in order. `isWanted` gets how far into the file a group of rows starts, from 0 to 1. */
  slices(
    columns: number[],
    mostRows: number,
    isWanted: (start: number) => boolean,
  ): AsyncIterable<ColumnSlice> | Iterable<ColumnSlice>;
}

/** Up to this many columns are read side by side, in slices that stay in cache. More are read one by one. */
export const NARROW = 16;
const SLICE_ROWS = 2 ** 16;
const SAMPLE_CELLS = 2 ** 15;

const isFraction = ({ toNumbers, spell }: ValueType): boolean => Boolean(toNumbers) && !spell;

function spellerOf(heap: Heap, type: ValueType, dictionary: Dictionary): (code: number) => string {
  if (type === OPAQUE) return () => NESTED;
  return (code) => {
    const spelled = (type.spell ?? type.spellWhole)?.(dictionary.bytesOf(code));
    if (spelled !== undefined) return spelled;
    const into = heap.region("one number").reserve(8);
    const bytes = dictionary.bytesOf(code);
    const prefix = type.width === 0 ? new Uint8Array(Uint32Array.of(bytes.length).buffer) : [];
    const stored = Uint8Array.of(...prefix, ...bytes);
    const from = heap.put("one value", stored);
    type.toNumbers?.(heap, from, from + stored.length, 1, into);
    return rowOf(0, [heap.view.getFloat64(into, true)]).text(0);
  };
}

/** One slice, with each column as codes or as numbers. */
class SliceReader {
  readonly rows: number;
  readonly #heap: Heap;
  readonly #file: TypedFile;
  readonly #columns: number[];
  readonly #slice: ColumnSlice;

  constructor(heap: Heap, file: TypedFile, columns: number[], slice: ColumnSlice) {
    this.rows = slice.rows;
    this.#heap = heap;
    this.#file = file;
    this.#columns = columns;
    this.#slice = slice;
  }

  typeAt(position: number): ValueType {
    return this.#file.columns[this.#columns[position]].type;
  }

  /** Decodes one column. It returns a promise only if it must wait for the file, which saves time on wide tables. */
  #decode<Result>(position: number, into: Destination, result: Result): Result | Promise<Result> {
    const refuse = (cause: unknown): never => {
      throw damaged(this.#file.format, cause);
    };
    try {
      return this.#slice.decode(position, into)?.then(() => result, refuse) ?? result;
    } catch (cause) {
      return refuse(cause);
    }
  }

  numbers(position: number): Cells | Promise<Cells> {
    const heap = this.#heap;
    const values = heap.region("values").reserve(8 * this.rows);
    const text = (row: number): string => String(heap.view.getFloat64(values + 8 * row, true));
    const halves = this.typeAt(position).id === "float2";
    return this.#decode(position, { address: values }, { values, kinds: 0, halves, text });
  }

  async codes(position: number, role: string): Promise<Codes> {
    const heap = this.#heap;
    const type = this.typeAt(position);
    const dictionary = heap.dictionary(`${role}: ${type.id}`);
    const address = heap.region(role).reserve(4 * this.rows);
    const { timeOf } = type;
    const time = timeOf && ((code: number): number => timeOf(dictionary.bytesOf(code)));
    const codes = { address, dictionary, text: spellerOf(heap, type, dictionary), time };
    if (type !== OPAQUE) return this.#decode(position, codes, codes);
    heap.kernel.internFixed(dictionary.address, address, 0, this.rows, address);
    return codes;
  }

  /** A copy of a column, cell by cell. Whole numbers are exact as text, where doubles would round them. */
  async copy(position: number, asNumbers: boolean): Promise<(row: number) => Cell> {
    if (!asNumbers) return cellsOf(this.#heap, await this.codes(position, "cells"), this.rows);
    const values = this.#heap.doublesAt((await this.numbers(position)).values, this.rows).slice();
    return (row) => values[row];
  }
}

function cellsOf(heap: Heap, { address, text }: Codes, rows: number): (row: number) => string {
  const codes = heap.intsAt(address, rows).slice();
  const known = new Map([[NULL_CODE, ""]]);
  return (row) => known.get(codes[row]) ?? (known.set(codes[row], text(codes[row])).get(codes[row]) as string);
}

async function* readersOf(
  heap: Heap,
  file: TypedFile,
  columns: number[],
  mostRows: number,
  share?: Share,
): AsyncGenerator<SliceReader> {
  const isWanted = (start: number): boolean => !share || Math.floor(start * share.count) === share.index;
  try {
    for await (const slice of file.slices(columns, mostRows, isWanted))
      yield new SliceReader(heap, file, columns, slice);
  } catch (cause) {
    throw damaged(file.format, cause);
  }
}

async function batchOf(
  heap: Heap,
  reader: SliceReader,
  { width, coded, values }: Selection,
  first: number,
): Promise<Batch> {
  const { rows } = reader;
  const codes: Codes[] = [];
  for (const [position, { role }] of coded.entries()) codes.push(await reader.codes(position, role));
  const holdsNumbers = (position: number): boolean => Boolean(reader.typeAt(coded.length + position).toNumbers);
  /** All columns, once some row has been asked for. */
  let copies: ((row: number) => Cell)[] | undefined;

  async function rowAt(row: number): Promise<Row> {
    if (!copies) {
      copies = codes.map((each) => cellsOf(heap, each, rows));
      for (const position of values.keys())
        copies.push(await reader.copy(coded.length + position, holdsNumbers(position)));
    }
    const cells = new Array<Cell>(width);
    for (const [i, cellAt] of copies.entries()) cells[coded[i]?.column ?? values[i - coded.length]] = cellAt(row);
    return rowOf(first + row + 1, cells);
  }

  async function copiedCells(position: number): Promise<Cells> {
    const cellAt = copies?.[coded.length + position] ?? (await reader.copy(coded.length + position, false));
    const text = (row: number): string => String(cellAt(row));
    const halves = reader.typeAt(coded.length + position).id === "float2";
    if (holdsNumbers(position)) {
      return {
        values: heap.put(
          "values",
          new Float64Array(rows).map((_, row) => cellAt(row) as number),
        ),
        kinds: 0,
        halves,
        text,
      };
    }
    const kinds = new Uint8Array(rows).map((_, row) => (cellAt(row) === "" ? CELL_EMPTY : CELL_OTHER));
    return { values: heap.region("values").reserve(8 * rows), kinds: heap.put("kinds", kinds), text };
  }

  return {
    rows,
    irregular: 0,
    codes,
    rowAt,
    lineOf: (row) => first + row + 1,
    cells: (position) =>
      holdsNumbers(position) && !copies ? reader.numbers(coded.length + position) : copiedCells(position),
  };
}

export function typedDecoder(file: TypedFile, heap: Heap): Decoder {
  const { columns } = file;
  checkLimit("columns", columns.length, "columns");
  const names = columns.map(({ name }) => tidy(name));
  let first = 0;
  return {
    names,
    usualMark: ".",
    decodesInAnyOrder: file.decodesInAnyOrder,
    countRows: () => decoding(file.format, file.countRows),

    async *firstRows(matters) {
      const sampled = [...columns.keys()].filter((i) => !isFraction(columns[i].type) || matters(names[i], i));
      const mostRows = 8 * Math.min(Math.ceil(SAMPLE_CELLS / 8 / (columns.length || 1)), 128);
      let line = 0;
      for await (const reader of readersOf(heap, file, sampled, mostRows)) {
        const copies: ((row: number) => Cell)[] = [];
        for (const position of sampled.keys())
          copies.push(await reader.copy(position, isFraction(reader.typeAt(position))));
        for (let row = 0; row < reader.rows; row++) {
          const cells: Cell[] = [];
          for (const [position, column] of sampled.entries()) cells[column] = copies[position](row);
          yield rowOf(++line, cells);
        }
      }
    },

    lastLine: () => first,

    async *batches(selection, share) {
      const wanted = [...selection.coded.map(({ column }) => column), ...selection.values];
      first = share?.index ? share.lineBefore : 0;
      for await (const reader of readersOf(
        heap,
        file,
        wanted,
        wanted.length <= NARROW ? SLICE_ROWS : Infinity,
        share,
      )) {
        checkLimit("rows", first + reader.rows, "rows");
        yield await batchOf(heap, reader, selection, first);
        first += reader.rows;
      }
    },
  };
}
