import { binary } from "../generated/rolling.js";
import { arenaFor } from "./arena.js";

type Export =
  | "closeLanes"
  | "finish"
  | "pairUp"
  | "reopenLane"
  | "rollMoments"
  | "rollTails"
  | "rollTroughs"
  | "toLogarithms"
  | "hasTinyShortfall"
  | "rollDeviations"
  | "rollPowers"
  | "rollTerm"
  | "sumBelowMeans"
  | "toExcess"
  | "windowMeans";

/** Arrays are passed by address. assembly/rolling/ documents each function. */
export const openRolling = /* @__PURE__ */ arenaFor<Record<Export, (...parameters: number[]) => number>>(binary);
