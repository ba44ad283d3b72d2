/** assembly/risk/ documents each function. */
import { binary } from "../generated/risk.js";
import { companion } from "./companion.js";

export type RiskPass =
  | "spread"
  | "weightedSpread"
  | "shape"
  | "path"
  | "logPath"
  | "ulcers"
  | "tails"
  | "rangeRatios"
  | "coMoments"
  | "captures"
  | "downsideSlopes";

export const riskKernel = /* @__PURE__ */ companion<RiskPass | "falls" | "episodes">(binary);
