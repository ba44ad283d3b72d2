import type { RollingKernel } from "../generated/kernels.js";
import type { Arithmetic } from "../measures/arithmetic.js";

/** The steps of formulas as the kernel's loops. Arrays must lie in its memory, and counts must be even. */
export function arithmeticOf(kernel: RollingKernel): Arithmetic {
  return {
    average: (out, count, totals, counts, lost) =>
      kernel.average(out.byteOffset, count, totals.byteOffset, counts.byteOffset, lost),
    averageOver: (out, count, totals, counts) =>
      kernel.averageOver(out.byteOffset, count, totals.byteOffset, counts.byteOffset),
    deviation: (out, count, squares, counts, lost) =>
      kernel.deviation(out.byteOffset, count, squares.byteOffset, counts.byteOffset, lost),
    excessOver: (out, count, means, less) =>
      kernel.excessOver(out.byteOffset, count, means.byteOffset, less.byteOffset),
    root: (out, count, order) => kernel.root(out.byteOffset, count, order),
    unlog: (out, count, logarithms) => kernel.unlog(out.byteOffset, count, logarithms.byteOffset),
  };
}
