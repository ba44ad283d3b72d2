/** The one place that compiles and instantiates WebAssembly. */
import { instantiateSync } from "@assemblyscript/loader";
import { DownsideRiskError } from "../errors.js";

export const PAGE_BYTES = 65536;
const MAX_PAGES = 65536;

/** A module with one function that has a 128-bit local. Only a runtime with SIMD accepts it. */
const SIMD_PROBE = "0061736d01000000010401600000030201000a06010401017b0b";

export function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

export function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(fromHex(SIMD_PROBE))) {
    throw new DownsideRiskError(
      "NO_SIMD",
      "WebAssembly SIMD is not available in this runtime. Use Node 20 or later, or a current browser with WebAssembly switched on.",
    );
  }
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const message = `The WebAssembly SIMD kernel could not be compiled. A Content-Security-Policy must allow 'wasm-unsafe-eval'. ${cause}`;
    throw new DownsideRiskError("NO_SIMD", message, { cause });
  }
}

/** A memory that never grows, so that its views never detach. */
export function createMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  if (pages > MAX_PAGES) throw new RangeError("A WebAssembly memory holds at most 4 GiB");
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  // Engines keep the exports as a hash table. A plain copy is quicker to call through.
  return { ...instantiateSync(module, { env: { memory } }).instance.exports } as Exports;
}
