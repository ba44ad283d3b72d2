import type { OptimiserKernel } from "../generated/kernels.js";
import { binary } from "../generated/optimiser.js";
import { layOut } from "./arena.js";
import { compile, createMemory, growTo, instantiate, PAGE_BYTES } from "./instantiate.js";

/** A memory up to this size is kept for the next call, which then follows a slider without waiting for fresh pages. */
const KEPT_BYTES = 64 << 20;

let compiled: WebAssembly.Module | undefined;
let kept: { kernel: OptimiserKernel; memory: WebAssembly.Memory } | undefined;

export interface OptimiserMemory {
  kernel: OptimiserKernel;
  /** Lays out arrays from the start. The memory may grow, so only the latest views count, but what they hold stays. */
  arrays<Name extends string>(lengths: Record<Name, number>): Record<Name, Float64Array>;
}

export function openOptimiser(): OptimiserMemory {
  compiled ??= compile(binary);
  if (!kept) {
    const memory = createMemory(PAGE_BYTES, { grows: true });
    kept = { memory, kernel: instantiate<OptimiserKernel>(compiled, memory) };
  }
  const { kernel, memory } = kept;
  return {
    kernel,
    arrays(lengths) {
      const { bytes, viewsOf } = layOut(lengths);
      if (bytes > KEPT_BYTES) kept = undefined;
      growTo(memory, bytes);
      return viewsOf(memory);
    },
  };
}
