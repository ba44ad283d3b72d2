/** Memory for the kernels whose needs depend on the call. */
import { compile, createMemory, instantiate, PAGE_BYTES } from "./instantiate.js";

/** An instance up to this size is kept for the next call. A larger one is left to the garbage collector. */
const KEPT_BYTES = 8 << 20;
/** Doubles after each array that a vector loop may touch. */
const SLACK = 16;

export interface Arena<Kernel, Name extends string> {
  kernel: Kernel;
  /** Uninitialised arrays. An array's `byteOffset` is its address in the kernel. */
  arrays: Record<Name, Float64Array>;
}

export type OpenArena<Kernel> = <Name extends string>(lengths: Record<Name, number>) => Arena<Kernel, Name>;

/** Places arrays of doubles one after another. */
export function layOut<Name extends string>(
  lengths: Record<Name, number>,
): { bytes: number; viewsOf(memory: WebAssembly.Memory): Record<Name, Float64Array> } {
  // The first page holds the kernel's static data.
  let bytes = PAGE_BYTES;
  const addresses = {} as Record<Name, number>;
  for (const name in lengths) {
    addresses[name] = bytes;
    bytes += Math.ceil((lengths[name] + SLACK) / 8) * 64;
  }
  function viewsOf({ buffer }: WebAssembly.Memory): Record<Name, Float64Array> {
    const views = {} as Record<Name, Float64Array>;
    for (const name in lengths) views[name] = new Float64Array(buffer, addresses[name], lengths[name]);
    return views;
  }
  return { bytes, viewsOf };
}

/** Returns a function that lays out arrays of doubles for a kernel. They are valid until its next call. */
export function arenaFor<Kernel>(binary: string): OpenArena<Kernel> {
  let module: WebAssembly.Module | undefined;
  let kept: { kernel: Kernel; memory: WebAssembly.Memory } | undefined;

  function instanceWith(bytes: number): { kernel: Kernel; memory: WebAssembly.Memory } {
    if (kept && bytes <= KEPT_BYTES) return kept;
    module ??= compile(binary);
    const memory = createMemory(Math.max(bytes, KEPT_BYTES));
    const instance = { kernel: instantiate<Kernel>(module, memory), memory };
    if (bytes <= KEPT_BYTES) kept = instance;
    return instance;
  }

  return <Name extends string>(lengths: Record<Name, number>) => {
    const { bytes, viewsOf } = layOut(lengths);
    const { kernel, memory } = instanceWith(bytes);
    return { kernel, arrays: viewsOf(memory) };
  };
}
