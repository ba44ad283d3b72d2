import { copySeries, LARGEST_RETURN } from "../data/series.js";
import { fixedTarget, type Target } from "../data/target.js";
import { openAccumulator } from "../kernel/accumulator.js";
import { COLUMNS, type SumColumns } from "./format.js";

/** Assets per kernel call. The padding of a column keeps the nine of them in different cache sets. */
const RUN = 4096;
const STRIDE = RUN + 8;

let arena: ReturnType<typeof openAccumulator<"returns" | "targets" | "sums">> | undefined;

/** Adds one return for each asset. Returns false, and changes nothing, if one of them is infinite or too large. */
export function addPeriod(state: SumColumns<Float64Array>, row: Float64Array, target: Target): boolean {
  arena ??= openAccumulator({ returns: RUN, targets: RUN, sums: COLUMNS.length * STRIDE });
  const { kernel } = arena;
  const { returns, targets, sums } = arena.arrays;
  for (let first = 0; first < row.length; first += RUN) {
    const count = Math.min(RUN, row.length - first);
    copySeries(row, first, count, returns, 0);
    if (kernel.peakOf(returns.byteOffset, count) > LARGEST_RETURN) return false;
  }
  for (let first = 0; first < row.length; first += RUN) {
    const count = Math.min(RUN, row.length - first);
    if (row.length > RUN) copySeries(row, first, count, returns, 0);
    if (target.kind === "perAsset") copySeries(target.values, first, count, targets, 0);
    else if (first === 0) targets.fill(fixedTarget(target, 0), 0, count);
    for (const [i, name] of COLUMNS.entries()) copySeries(state[name], first, count, sums, i * STRIDE);
    kernel.addPeriod(returns.byteOffset, targets.byteOffset, count, sums.byteOffset, 8 * STRIDE);
    for (const [i, name] of COLUMNS.entries()) copySeries(sums, i * STRIDE, count, state[name], first);
  }
  return true;
}
