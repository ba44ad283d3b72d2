import { binary } from "../generated/portfolio.js";
import { arenaFor } from "./arena.js";

type Export =
  "addDrifting" | "addRows" | "addWeighted" | "divide" | "multiply" | "pack" | "shortfallProduct" | "toShortfalls";

/** Arrays are passed by address. assembly/portfolio/ documents each function. */
export const openPortfolio = /* @__PURE__ */ arenaFor<Record<Export, (...parameters: number[]) => number>>(binary);
