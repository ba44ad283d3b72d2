import type { RollingKernel } from "../generated/kernels.js";
import { binary } from "../generated/rolling.js";
import { arenaFor } from "./arena.js";

export const openRolling = /* @__PURE__ */ arenaFor<RollingKernel>(binary);
