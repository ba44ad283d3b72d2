import { binary } from "../generated/rolling.js";
import { arenaFor } from "./arena.js";

type Export =
  | "average"
  | "averageOver"
  | "root"
  | "unlog"
  | "closeLanes"
  | "finish"
  | "pairUp"
  | "reopenLane"
  | "rollMoments"
  | "rollTails"
  | "rollTroughs"
  | "rollLogTroughs"
  | "toLogarithms"
  | "hasTinyShortfall"
  | "rollDeviations"
  | "rollPowers"
  | "rollTerm"
  | "sumBelowMeans"
  | "toExcess"
  | "windowMeans";

export type RollingKernel = Record<Export, (...parameters: number[]) => number>;

/** Arrays are passed by address. assembly/rolling/ documents each function. */
export const openRolling = /* @__PURE__ */ arenaFor<RollingKernel>(binary);
