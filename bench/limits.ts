/** What this machine allows: reading memory, copying it, and arithmetic in registers. */
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import type { Size } from "./data.js";

async function openLimits(data: Float64Array): Promise<Record<string, (...parameters: number[]) => number>> {
  const { error } = await asc.main(["bench/assembly/limits.ts", "-o", "build/limits.wasm"]);
  if (error) throw error;
  const pages = Math.ceil(data.byteLength / 65536) + 1;
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  new Float64Array(memory.buffer).set(data);
  const { instance } = await WebAssembly.instantiate(readFileSync("build/limits.wasm"), { env: { memory } });
  return instance.exports as Record<string, () => number>;
}

// The loops run in pieces, so that the engine's optimised code takes over as it does for the kernel.

export async function readOnlyPass(data: Float64Array): Promise<() => unknown> {
  const { read } = await openLimits(data);
  return () => {
    for (let from = 0; from < data.byteLength; from += 1 << 22) read(from, Math.min(from + (1 << 22), data.byteLength));
  };
}

export async function oneStreamLoop(
  data: Float64Array,
  { assets, periods }: Size,
  mar: number,
): Promise<() => unknown> {
  const { oneStream } = await openLimits(data);
  return () => {
    for (let first = 0; first < assets; first += 1024)
      oneStream(8 * first * periods, Math.min(1024, assets - first), periods, mar, data.byteLength);
  };
}

export async function registerLoop(multiplies: number): Promise<() => unknown> {
  const { multiplyAdd } = await openLimits(new Float64Array(0));
  return () => {
    for (let left = multiplies / 16; left > 0; left -= 1e5) multiplyAdd(Math.min(left, 1e5), 0.5);
  };
}

const tile = new Float64Array(16384);

/** What a caller's array costs before the kernel sees it: WebAssembly can read only its own memory. */
export function copyOnlyPass(data: Float64Array): void {
  for (let from = 0; from < data.length; from += tile.length) tile.set(data.subarray(from, from + tile.length));
}
