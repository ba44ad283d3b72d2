import { binary } from "../generated/spacing.js";
import { arenaFor } from "./arena.js";

/** A kernel of its own, because every measure needs it and a bundle of one measure must stay small. */
interface SpacingKernel {
  tallySpacing(returns: number, times: number, weekdays: number, count: number, edges: number, tally: number): void;
}

export const openSpacing = /* @__PURE__ */ arenaFor<SpacingKernel>(binary);
