import type { RollingKernel } from "../generated/kernels.js";
import type { Arithmetic } from "../measures/arithmetic.js";

/** For arrays in the kernel's memory, and an even count. */
export function arithmeticOf(kernel: RollingKernel): Arithmetic {
  return {
    average: (out, count, totals, counts, lost) =>
      kernel.average(out.byteOffset, count, totals.byteOffset, counts.byteOffset, lost),
    averageOver: (out, count, totals, counts) =>
      kernel.averageOver(out.byteOffset, count, totals.byteOffset, counts.byteOffset),
    root: (out, count, order) => kernel.root(out.byteOffset, count, order),
    unlog: (out, count, logarithms) => kernel.unlog(out.byteOffset, count, logarithms.byteOffset),
  };
}
