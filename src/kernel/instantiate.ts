/** The one place that compiles and instantiates WebAssembly. */
import { instantiateSync } from "@assemblyscript/loader";
import { DownsideRiskError } from "../errors.js";

export const PAGE_BYTES = 65536;

/** A module with one function that has a 128-bit local. Only a runtime with SIMD accepts it. */
const SIMD_PROBE = "0061736d01000000010401600000030201000a06010401017b0b";

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  // Decodes with Node's own routine where there is one, which saves a command 20 ms.
  const native = globalThis.Buffer?.from(hex, "hex");
  if (native) return native;
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

/** The import of "memory" up to its flags. One bit there is all that tells a kernel for shared memory from another. */
const MEMORY_IMPORT = "066d656d6f727902";

/** In hex, or for Cloudflare Workers, which forbid compiling, as the module itself. */
export type Binary = string | object;

export function compile(binary: Binary, shared = false): WebAssembly.Module {
  if (typeof binary !== "string") return binary;
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(fromHex(SIMD_PROBE))) {
    throw new DownsideRiskError(
      "NO_SIMD",
      "WebAssembly SIMD is not available in this runtime. Use Node 20 or later, or a current browser with WebAssembly switched on.",
    );
  }
  try {
    return new WebAssembly.Module(
      fromHex(shared ? binary.replace(`${MEMORY_IMPORT}01`, `${MEMORY_IMPORT}03`) : binary),
    );
  } catch (cause) {
    const message = `The WebAssembly SIMD kernel could not be compiled. A Content-Security-Policy must allow 'wasm-unsafe-eval'. ${cause}`;
    throw new DownsideRiskError("NO_SIMD", message, { cause });
  }
}

const NO_ADDRESSES =
  "WebAssembly reserves about 10 GB of addresses for each memory, however small, and this process may not. Under a limit such as ulimit -v, run Node with --disable-wasm-trap-handler, or put that in NODE_OPTIONS.";

function canReserveMemory(): boolean {
  try {
    return Boolean(new WebAssembly.Memory({ initial: 1, maximum: 1 }));
  } catch {
    return false;
  }
}

/** Creates a kernel's memory. Unless it `grows`, its views never detach. */
export function createMemory(bytes: number, { shared = false, grows = false } = {}): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: grows ? 65536 : pages, shared });
  } catch (cause) {
    const isAboutSize = pages > 1 && canReserveMemory();
    const message = isAboutSize
      ? `This call needs ${Math.ceil(bytes / 1e6)} MB of kernel memory, and the runtime refused it. Pass fewer periods.`
      : NO_ADDRESSES;
    throw new DownsideRiskError("TOO_LARGE", message, { cause });
  }
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  try {
    if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
  } catch (cause) {
    const message = `This call needs ${Math.ceil(bytes / 1e6)} MB of kernel memory, and the runtime refused it. Pass fewer assets or periods.`;
    throw new DownsideRiskError("TOO_LARGE", message, { cause });
  }
}

export function instantiate<Exports>(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  // Engines keep the exports as a hash table. A plain copy is quicker to call through.
  return { ...instantiateSync(module, { env: { memory } }).instance.exports } as Exports;
}
