import { binary } from "../generated/accumulator.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/accumulator/ documents each function. */
interface AccumulatorKernel {
  peakOf(returns: number, assets: number): number;
  addPeriod(returns: number, targets: number, assets: number, sums: number, stride: number): void;
}

export const openAccumulator = /* @__PURE__ */ arenaFor<AccumulatorKernel>(binary);
