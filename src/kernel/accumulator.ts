import { binary } from "../generated/accumulator.js";
import type { AccumulatorKernel } from "../generated/kernels.js";
import { arenaFor } from "./arena.js";

export const openAccumulator = /* @__PURE__ */ arenaFor<AccumulatorKernel>(binary);
