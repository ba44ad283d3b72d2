import type { SeriesKernel } from "../generated/kernels.js";
import { binary } from "../generated/series.js";
import { arenaFor } from "./arena.js";

export const openSeries = /* @__PURE__ */ arenaFor<SeriesKernel>(binary);

/** Some values less a series of the same length. */
export function difference(values: Float64Array, series: Float64Array): Float64Array {
  const { kernel, arrays } = openSeries({ values: values.length, less: values.length });
  arrays.values.set(values);
  arrays.less.set(series);
  kernel.subtract(arrays.values.byteOffset, arrays.less.byteOffset, values.length);
  return arrays.values.slice();
}
