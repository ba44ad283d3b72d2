/** An instance of the writing kernel. Each file has its own, because several may be under way. */
import type { WriteKernel } from "../generated/kernels.js";
import { binary } from "../generated/write.js";
import { HIGHEST_POWER_OF_TEN, LOWEST_POWER_OF_TEN } from "./constants.js";
import { KernelHeap } from "./heap.js";
import { compile } from "./instantiate.js";

export type WriteHeap = KernelHeap<WriteKernel>;

let compiled: WebAssembly.Module | undefined;
let powersOfTen: BigUint64Array | undefined;

/** The leading 128 bits of each power of ten, rounded up, with the low half first. */
function computePowersOfTen(): BigUint64Array {
  const table = new BigUint64Array(2 * (HIGHEST_POWER_OF_TEN - LOWEST_POWER_OF_TEN + 1));
  for (let power = LOWEST_POWER_OF_TEN; power <= HIGHEST_POWER_OF_TEN; power++) {
    const shift = 127 - Math.floor(power * Math.log2(10));
    const dividend = (10n ** BigInt(Math.max(power, 0))) << BigInt(Math.max(shift, 0));
    const divisor = (10n ** BigInt(Math.max(-power, 0))) << BigInt(Math.max(-shift, 0));
    const leading = (dividend + divisor - 1n) / divisor;
    table[2 * (power - LOWEST_POWER_OF_TEN)] = leading;
    table[2 * (power - LOWEST_POWER_OF_TEN) + 1] = leading >> 64n;
  }
  return table;
}

export function openWriting(): WriteHeap {
  compiled ??= compile(binary);
  return new KernelHeap<WriteKernel>(compiled);
}

/** The same, ready to spell numbers. */
export function openSpelling(): WriteHeap {
  const heap = openWriting();
  powersOfTen ??= computePowersOfTen();
  heap.kernel.setPowersOfTen(heap.put("powers of ten", powersOfTen));
  return heap;
}
