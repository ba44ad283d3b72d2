import { binary } from "../generated/beta.js";
import { arenaFor } from "./arena.js";

/** Arrays are passed by address. assembly/beta/ documents the function. */
interface BetaKernel {
  crossSums(
    returns: number,
    benchmark: number,
    count: number,
    cut: number,
    shiftX: number,
    shiftY: number,
    cap: number,
    sums: number,
  ): number;
}

export const openBeta = /* @__PURE__ */ arenaFor<BetaKernel>(binary);
