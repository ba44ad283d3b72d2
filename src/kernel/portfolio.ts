import type { PortfolioKernel } from "../generated/kernels.js";
import { binary } from "../generated/portfolio.js";
import { arenaFor } from "./arena.js";

export const openPortfolio = /* @__PURE__ */ arenaFor<PortfolioKernel>(binary);
