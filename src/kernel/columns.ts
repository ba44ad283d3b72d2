import { binary } from "../generated/sums.js";
import { arenaFor } from "./arena.js";

type Export = "addMean" | "addPairs" | "addSide" | "closeGaps" | "firstPresent" | "sumPowers" | "tallySpacing";

/** The sums kernel's loops over one whole column: assembly/sums/weighted.ts and spacing.ts. Arrays are passed by address. */
export const openColumns = /* @__PURE__ */ arenaFor<Record<Export, (...parameters: number[]) => number>>(binary);
