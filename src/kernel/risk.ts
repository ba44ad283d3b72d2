import type { RiskKernel } from "../generated/kernels.js";
import { binary } from "../generated/risk.js";
import { companion } from "./companion.js";

export const riskKernel = /* @__PURE__ */ companion<RiskKernel>(binary);
