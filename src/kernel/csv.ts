import { binary } from "../generated/csv.js";
import { compile, createMemory, instantiate, PAGE_BYTES } from "./instantiate.js";

/** Positions are addresses. assembly/csv/ documents each function. */
interface CsvKernel {
  setDialect(
    delimiter: number,
    mark: number,
    shift: number,
    values: number,
    kinds: number,
    ends: number,
    cells: number,
  ): void;
  lineEnd(start: number, end: number): number;
  splitLine(start: number, end: number): number;
}

export interface CsvWorkspace {
  kernel: CsvKernel;
  values: Float64Array;
  ends: Uint32Array;
  kinds: Uint8Array;
  /** The whole memory, indexed by address. Text goes from `textAt` on. */
  bytes: Uint8Array;
  textAt: number;
}

let module: WebAssembly.Module | undefined;

/** Each reader has its own instance, because several files may stream at once. Untouched memory costs nothing. */
export function openCsv(cells: number, textBytes: number): CsvWorkspace {
  module ??= compile(binary);
  const textAt = PAGE_BYTES + 13 * cells;
  const memory = createMemory(textAt + textBytes + 64);
  const { buffer } = memory;
  return {
    kernel: instantiate<CsvKernel>(module, memory),
    values: new Float64Array(buffer, PAGE_BYTES, cells),
    ends: new Uint32Array(buffer, PAGE_BYTES + 8 * cells, cells),
    kinds: new Uint8Array(buffer, PAGE_BYTES + 12 * cells, cells),
    bytes: new Uint8Array(buffer),
    textAt,
  };
}
